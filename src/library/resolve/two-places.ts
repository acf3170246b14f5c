// A call in built code has two places: its source's directory, and the running file's. It answers
// from the one that has more of its path. See "Two places" in docs/deciding.md.
import { dirname } from "node:path";
import { DiskCache, onRealDisk } from "../../shared/disk/real-fs.js";
import { unlessLean } from "../../shared/formats/lean.js";
import { shippedAround, warnIfStale } from "../../shared/formats/shipped.js";
import { ancestorsOf, isWithin } from "../../shared/layout/paths.js";
import { quote } from "../../shared/text/printable.js";
import type { BuiltDoubt, Doubt, OtherPlace, Source } from "../caller/index.js";
import type { ResolverCall } from "./call.js";
import { compareDirectories, differ } from "./copies.js";
import { requirePlace, warnIfPlaceUnsure, warnOfGuess, warnOfMissing } from "./doubt.js";
import { pathUnder } from "./place.js";
import { presenceIn, type Presence } from "./presence.js";
import { warnIfSourceUnknown } from "./unknown-source.js";

/** For each call's segments, the directory that was chosen under each doubt. */
const chosen = new DiskCache<string, WeakMap<Doubt, string>>();

/**
 * What the calls so far have shown of a doubt. It has no entry before the first. It is "groundless" once
 * the file has proved to be its own source, and later calls then skip the disk.
 */
const standings = new WeakMap<Doubt, "open" | "groundless">();

/** A call's result beside its source. */
export function pathBeside(call: ResolverCall, source: Source): string {
  return warnIfPlaceUnsure(call, source, pathUnder(directoryFor(call, source), call));
}

const checkUnknown = /* @__PURE__ */ unlessLean(warnIfSourceUnknown);

function directoryFor(call: ResolverCall, source: Source): string {
  const usual = requirePlace(source);
  const { doubt } = source;
  if (doubt?.kind !== "built" || standings.get(doubt) === "groundless") return usual;

  const { segments, settings } = call;
  // Most calls have one segment, which is quicker to use as it is.
  const key = segments.length === 1 ? segments[0]! : segments.join("\0");
  const known = chosen.get(key)?.get(doubt);
  if (known === undefined || settings.mkdirs) checkUnknown?.(call, source, doubt);
  if (known !== undefined) return known;

  const isFirstCall = !standings.has(doubt);
  if (isFirstCall && source.evidence === "file")
    onRealDisk(() => warnIfStale(shippedAround(source.running)));
  const { answer, problem } = choose(call, usual, doubt);
  if (problem === MISSING) {
    if (!settings.mkdirs) warnOfMissing(call, source, answer.path);
  } else if (problem) warnOfGuess(call, source, answer.path, problem);

  // To see that one path is there is quicker than to judge the file, so that waits for a second path.
  const isGroundless = !isFirstCall && doubt.cause() === undefined && doubt.others().length === 0;
  standings.set(doubt, isGroundless ? "groundless" : "open");
  const byDoubt = chosen.get(key) ?? new WeakMap<Doubt, string>();
  chosen.keep(key, byDoubt.set(doubt, answer.directory));
  return answer.directory;
}

/** The problem that neither place has the path. Any other is a sentence for the warning. */
const MISSING = "missing";

interface Choice {
  readonly answer: Presence & OtherPlace;
  /** Why the user has to be told. */
  readonly problem?: string | undefined;
}

function choose({ segments }: ResolverCall, directory: string, doubt: BuiltDoubt): Choice {
  const at = (other: OtherPlace, isOutput: boolean): Choice["answer"] => ({
    ...other,
    ...presenceIn(other.directory, segments, isOutput),
  });
  const usual = at({ directory }, !doubt.isSource);
  // The commonest case needs no search for the source.
  if (usual.isFile && isWithin(directory, usual.path) && !doubt.isBundle) return { answer: usual };
  const others = doubt.others();
  if (doubt.isSource) {
    const output = at(others[0]!, true);
    const answer = output.lacks < usual.lacks ? output : usual;
    return { answer, problem: answer.lacks === Infinity ? MISSING : undefined };
  }
  if (others.length === 0)
    return { answer: usual, problem: usual.lacks >= 1 ? MISSING : undefined };
  // The source may be the output of a further one.
  const source = others
    .map((other, index) => at(other, index < others.length - 1))
    .reduceRight((inner, outer) => chooseBetween(outer, inner, false).answer);
  return chooseBetween(usual, source, doubt.isBundle);
}

function chooseBetween(
  output: Choice["answer"],
  source: Choice["answer"],
  isBundle?: boolean,
): Choice {
  if (output.isCodeGlob) return { answer: output, problem: output.lacks > 0 ? MISSING : undefined };
  if (output.lacks !== source.lacks)
    return { answer: output.lacks < source.lacks ? output : source };
  if (output.lacks === Infinity)
    return source.isKnown && source.path
      ? { answer: source }
      : { answer: output, problem: MISSING };

  return breakTie(output, source, isBundle);
}

/** For a path of which both places have as much. */
function breakTie(output: Choice["answer"], source: Choice["answer"], isBundle?: boolean): Choice {
  // From dist/a/, "../../data" leaves the output. Such a path was written for the source's place.
  const top = ancestorsOf(output.directory).findLast((each) => !isWithin(each, source.directory));
  if (!isWithin(top ?? output.directory, output.path)) return { answer: source };
  if (output.isFile) {
    const isAnothers = isBundle && source.isFile && differ(output.path, source.path);
    const problem = `it differs from ${quote(source.path)}, and all modules of the bundle share ${quote(dirname(output.path))}`;
    return { answer: output, problem: isAnothers ? problem : undefined };
  }
  const { isPartOf, changed, hasCode, lackedData } = compareDirectories(output.part, source.part);
  if (changed !== undefined)
    return {
      answer: output,
      problem: `the build has changed ${quote(changed)}, and left other files out`,
    };
  if (isPartOf) return { answer: source };
  if (hasCode && lackedData !== undefined)
    return {
      answer: output,
      problem: `${quote(output.part)} has the compiled code, but lacks ${quote(lackedData)}`,
    };
  return { answer: output, problem: hasCode && output.lacks > 0 ? MISSING : undefined };
}
