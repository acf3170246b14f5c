// The one place that weighs the evidence for a source.
import { readCode } from "../shared/disk/look.js";
import { quote } from "../shared/text/printable.js";
import { followMaps, isUsable, readMapping, type Step } from "./maps/chain.js";
import { isOwnSource, locateIn, type Mapping } from "./maps/mapping.js";
import type { LazyPosition } from "./maps/source-map.js";
import { callerNotFound } from "./not-found.js";
import { holdsCall, objectionTo } from "./positions.lazy.js";
import type { Reading } from "./script/reading.js";
import { mayBeBuilt, sourceAt, type Source } from "./source.js";
import type { Received } from "./stack/frame.js";

/**
 * The source of the call at a position in the running file. `received` is missing where that call is
 * not one of ours, as for `callerFile`.
 */
export function weigh(
  running: string,
  reading: Reading,
  at: LazyPosition,
  received?: Received,
): Source {
  if (reading.kind === "map of other code") {
    const error = (): Error => callerNotFound(reading.cause, reading.mend);
    return sourceAt(running, running, "file", { kind: "unknowable", error });
  }
  const steps =
    reading.kind === "map"
      ? followMaps(reading.mapping, at, (text, place) => holdsCall(text, place, received))
      : [];
  const last = steps.at(-1);
  if (reading.kind !== "map" || !last)
    return sourceAt(running, running, "file", mayBeBuilt(running));

  const file = steps.findLast(isUsable)?.file ?? running;
  const guess = (cause: string, others: string[] | undefined, best = file): Source =>
    sourceAt(best, running, "map", { kind: "misplaced", cause, others });

  if (isOwnSource(last.source))
    return guess("its source map leads into from-root itself", usersIn(last.from));
  if (last.flaw === "forbidden")
    return guess(`permission to look at its source, ${quote(last.file)}, is denied`, [last.file]);
  if (!isUsable(last))
    return guess(
      `its source, ${quote(last.file)}, is in a package that is not installed here`,
      undefined,
    );
  if (reading.isUnproven)
    return guess(
      "a tool has changed the code since its source map was made",
      usersIn(reading.mapping),
    );
  if (steps.some(({ flaw }) => flaw === "unproven"))
    return guess(`nothing but its name says that ${quote(file)} is the source`, [running]);

  for (const [index, step] of steps.entries()) {
    const objection =
      received && mayHaveMoved(step) && objectionTo(step, steps[index - 1]?.at ?? at, received);
    if (!objection) continue;
    const others = objection.others?.map(originalOf);
    const place = `${step.file}:${objection.at.line}:${objection.at.column + 1}`;
    const cause = `its source map leads to ${quote(place)}, which is not this call, or not this call alone. A minifier has probably inlined a function`;
    return guess(cause, others && [file, ...others], others?.length === 1 ? others[0] : file);
  }
  const absent = (): string => `its package did not ship ${quote(file)}`;
  return sourceAt(
    file,
    running,
    "map",
    last.flaw === "absent" ? { kind: "built", cause: absent } : mayBeBuilt(file, last.source.text),
  );
}

/** A compiler keeps each call in its file. A bundler or a minifier may not. */
function mayHaveMoved({ from }: Step): boolean {
  return from.map.sources.length > 1 || from.isMinified;
}

/** The sources of a map that use the library. */
function usersIn(mapping: Mapping): string[] {
  return mapping.map.sources
    .filter((source) => source.text !== undefined && !isOwnSource(source))
    .flatMap((source) => locateIn(mapping, source, () => false)?.file ?? []);
}

/** What a file was compiled from, if its map says so without a position. */
function originalOf(file: string): string {
  const mapping = readMapping(file, readCode(file) ?? "");
  const steps = mapping
    ? followMaps(
        mapping,
        () => undefined,
        () => false,
      )
    : [];
  return steps.findLast(isUsable)?.file ?? file;
}
