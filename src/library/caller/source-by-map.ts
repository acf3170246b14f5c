// Weighs what a map says of one call. What counts where it names no source is in shared/built/.
import { ownDirectories, sourceNamed, type BuiltSource } from "../../shared/built/index.js";
import { isFile, readCode } from "../../shared/disk/look.js";
import { quote } from "../../shared/text/printable.js";
import { followMaps, isUsable, readMapping, traceThrough } from "./maps/chain.js";
import { fullNameOf } from "./maps/locate.js";
import { isOwnSource, locateIn } from "./maps/mapping.js";
import type { LazyPosition, Mapping, MapResult, MapSource, MapStep } from "./maps/types.js";
import { pathInMadeUpName } from "./maps/upward.js";
import { callerNotFound } from "./not-found.js";
import { holdsCall, leadsAstray, objectionTo } from "./positions.lazy.js";
import type { ScriptMap } from "./script/reading.js";
import { mayBeBuilt, sourceAt, unmappedSource, type MapHint, type Source } from "./source.js";
import { isBaseless, spellings } from "./spellings.js";
import type { Received } from "./stack/frame.js";

/**
 * The source of the call at a position in the running file. `received` is missing where that call is
 * not one of ours, as for `callerFile`.
 */
export function sourceByMap(
  running: string,
  reading: Exclude<ScriptMap, { kind: "no map" }>,
  at: LazyPosition,
  received?: Received,
): Source {
  if (reading.kind === "map of other code") {
    const error = (): Error => callerNotFound(reading.cause, reading.fix);
    return sourceAt(running, running, "file", { kind: "unknowable", error });
  }
  const { mapping } = reading;
  const all = followMaps(mapping, at, (text, place) => holdsCall(text, place, received));
  const firstAstray = all.findIndex(
    (step, index) =>
      received && mayBeLeftOver(step) && leadsAstray(step, all[index - 1]?.at ?? at, received),
  );
  const isWholeChain = firstAstray === -1;
  const steps = isWholeChain ? all : all.slice(0, firstAstray);
  const last = steps.at(-1);
  if (!last)
    return unmappedSource(running, {
      map: isWholeChain ? hintIn(mapping, at, received) : undefined,
      line: mapping.endsEarly || mapping.map.sources.length > 1 ? at()?.line : undefined,
    });

  const file = steps.findLast(isUsable)?.file ?? running;
  const guess = (cause: string, others: string[] | "any", fix?: string, best = file): Source =>
    sourceAt(best, running, "map", { kind: "misplaced", cause, others, fix });

  if (isOwnSource(last.source))
    return guess("its source map leads into from-root itself", usersIn(last.from));
  if (last.problem === "forbidden")
    return guess(
      `permission to look at its source, ${quote(last.file)}, is denied`,
      [last.file],
      "Let this process into that directory.",
    );
  if (!isUsable(last))
    return guess(
      `its source, ${quote(last.file)}, is in a package that is not installed here`,
      "any",
      "Install it, or deploy with `from-root ship --to`.",
    );
  if (reading.isUnproven)
    return guess(
      "a tool has changed the code since its source map was made",
      usersIn(reading.mapping),
    );
  if (steps.some(({ problem }) => problem === "unproven"))
    return guess(`nothing but its name says that ${quote(file)} is the source`, [running]);

  for (const [index, step] of steps.entries()) {
    const objection =
      received && mayHaveMoved(step) && objectionTo(step, steps[index - 1]?.at ?? at, received);
    if (!objection) continue;
    const place = `${step.file}:${objection.at.line}:${objection.at.column + 1}`;
    const cause = `its source map leads to ${quote(place)}, which is not this call, or not this call alone. A minifier has probably inlined a function`;
    if (objection.others === "any") return guess(cause, "any");
    const others = objection.others.map(compiledFrom);
    return guess(cause, [file, ...others], undefined, others.length === 1 ? others[0] : file);
  }
  if (last.isLeftBehind) return sourceAt(file, running, "map");
  if (last.problem !== "absent") return sourceAt(file, running, "map", mayBeBuilt(file));
  return sourceAt(file, running, "map", { kind: "absent", built: last.from.file });
}

/** A minifier may have moved the call, which only the map's own copy of the source can rule out. */
function isStillInSource(
  mapping: Mapping,
  { source, at }: MapResult,
  received?: Received,
): boolean {
  if (!mapping.isMinified) return true;
  const place = source.text === undefined ? undefined : at();
  if (place) return holdsCall(source.text!, place, received);
  return source.length === undefined && mapping.map.sources.length === 1;
}

/** Where a map's source would be, given that it is not on disk. */
function placeOfAbsent(source: MapSource, file: string): BuiltSource[] {
  const name = fullNameOf(source);
  const around = name.startsWith("..") ? [] : ownDirectories(file);
  const bases = isBaseless(name) ? around : [source.directory, ...around];
  const absent = spellings(pathInMadeUpName(name))
    .flatMap((path) => sourceNamed(path, file, bases) ?? [])
    .find((named) => !isFile(named)); // one that is there was refused as a namesake
  return absent === undefined ? [] : [{ source: absent, name: source.name }];
}

/** For a call whose source the map has not led to. Undefined if the map does not cover the call. */
function hintIn(
  mapping: Mapping,
  position: LazyPosition,
  received?: Received,
): MapHint | undefined {
  const mapped = traceThrough(mapping, position);
  const isUncovered = !mapped && position() !== undefined;
  if (isUncovered) return undefined;
  if (!mapped || isOwnSource(mapped.source) || !isStillInSource(mapping, mapped, received))
    return { kind: "unreliable" };
  return { kind: "names a source", locate: () => placeOfAbsent(mapped.source, mapping.file) };
}

/** Whether a map may be one module's, which a bundler has left at the end of its bundle. A minifier would have removed it. */
function mayBeLeftOver({ from }: MapStep): boolean {
  return from.endsEarly && !from.isMinified && !from.map.lacksColumns;
}

/** A compiler keeps each call in its file. A bundler or a minifier may not. */
function mayHaveMoved({ from }: MapStep): boolean {
  return from.map.sources.length > 1 || from.isMinified;
}

/** The sources of a map that use the library. */
function usersIn(mapping: Mapping): string[] {
  return mapping.map.sources
    .filter((source) => source.text !== undefined && !isOwnSource(source))
    .flatMap((source) => locateIn(mapping, source, () => false)?.file ?? []);
}

/** What a file was compiled from, if its map says so without a position. */
function compiledFrom(file: string): string {
  const mapping = readMapping(file, readCode(file) ?? "");
  if (!mapping) return file;
  const noPosition = (): undefined => undefined;
  const steps = followMaps(mapping, noPosition, () => false);
  return steps.findLast(isUsable)?.file ?? file;
}
