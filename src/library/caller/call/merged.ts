// A minifier may inline two functions and then make one call of their two: `c ? a() : b()` becomes
// `fromHere("x")`. The map leads to one of them. The other shows as a call that nothing maps to.
import { codeOf, isOwnSource, locateIn } from "../maps/mapping.js";
import type { Position } from "../maps/position.js";
import type { MapSource, Part, MapStep } from "../maps/types.js";
import { callAt, offsetIn, type CallText } from "./text.js";

interface UnmappedCall {
  readonly source: MapSource;
  readonly args: CallText["args"];
  /** Whether nothing at all maps to its file. */
  readonly isAlone: boolean;
}

const known = new WeakMap<Part, Map<string, UnmappedCall[]>>();

function unmappedCallsIn(part: Part, entry: string): UnmappedCall[] {
  const users = part.sources.filter((source) => source.text !== undefined && !isOwnSource(source));
  if (users.length < 2) return [];
  const calls = new RegExp(String.raw`^(?!\s*(?:/[/*]|\*)).*?\b(?=${entry}\()`);
  return users.flatMap((source) => {
    const mapped = part.linesOf(source);
    return source.text!.split("\n").flatMap((text, index) => {
      if (mapped?.has(index + 1) || !text.includes(entry)) return [];
      const before = calls.exec(text)?.[0];
      const call = before === undefined ? undefined : callAt(text, before.length);
      return call ? [{ source, args: call.args, isAlone: !mapped }] : [];
    });
  });
}

/** The other files whose call may have been merged with the one at a step's place, which has `args`. */
export function mergedWith(
  step: MapStep,
  running: Position | undefined,
  entry: string,
  args: CallText["args"],
): string[] {
  const { part, from } = step;
  if (!part || !running || !from.isMinified) return [];
  const byEntry = known.get(part) ?? new Map<string, UnmappedCall[]>();
  const all = byEntry.get(entry) ?? unmappedCallsIn(part, entry);
  known.set(part, byEntry.set(entry, all));
  const unmapped = all.filter(({ source }) => source !== step.source);
  if (unmapped.length === 0) return [];

  // An unused function is dropped too, so there has to be a sign of a merge in the running code.
  const code = codeOf(from);
  const offset = offsetIn(code, running.line, running.column) ?? 0;
  // As in `f(c ? "a" : "b")`.
  const choosesArguments =
    args !== undefined && /^[\w$.]*\)?\([^()]*\?/.test(code.slice(offset, offset + 200));
  // As in `a || b ? f("x")`.
  const isBranch = /\|\|[^?:;{}]*\?(\(0,)?[\w$.)]*$/.test(
    code.slice(Math.max(0, offset - 200), offset),
  );
  return unmapped
    .filter(
      (other) =>
        choosesArguments || (String(other.args) === String(args) && (other.isAlone || isBranch)),
    )
    .flatMap(({ source }) => locateIn(from, source, () => false)?.file ?? []);
}
