// A call in built code whose source is not known. It can answer only from the output. While the package's
// sources are on disk, it does so where that is harmless, and throws otherwise.
import { dirname } from "node:path";
import { callingSourcesAround, callsIn, type BuiltOrigin } from "../../shared/built/index.js";
import { readCode } from "../../shared/disk/look.js";
import { DiskCache, onRealDisk } from "../../shared/disk/real-fs.js";
import { unlessLean } from "../../shared/formats/lean.js";
import { shippedAround } from "../../shared/formats/shipped.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { isWithin } from "../../shared/layout/paths.js";
import { quote } from "../../shared/text/printable.js";
import { callerNotFound, type Source } from "../caller/index.js";
import type { ResolverCall } from "./call.js";
import { describeCall, IF_RUNNING_IS_MEANT, warnOfDataInOutput, warnOfGuess } from "./doubt.js";
import { joinSegments } from "./join.js";
import { exists, isGlobForCode, pathFrom } from "./presence.js";

function fixFor({ evidence, file, running }: Source, { kind }: BuiltOrigin): string {
  if (kind === "ambiguous")
    return "If it is compiled, list its directory in .gitignore, or turn on source maps.";
  if (installedPackageOf(dirname(running)) !== undefined)
    return "That package has to publish the file, and be built with source maps.";
  const how =
    evidence === "file" ? "and keep the sources" : `for the tool that made ${quote(file)}`;
  return `Add from-root's build plugin, or turn on source maps ${how}.`;
}

const startsByFile = /* @__PURE__ */ new DiskCache<string, string[]>(256);

/** How the first argument of each `fromHere` in a source starts. One that its text does not show may be anything. */
function argumentStartsIn(file: string): string[] {
  const known = startsByFile.get(file);
  if (known) return known;
  const starts = callsIn(readCode(file) ?? "").flatMap(([name, start]) =>
    name === "fromHere" ? [start] : [],
  );
  return startsByFile.keep(file, starts.length > 0 ? starts : [""]);
}

/** Whether each of the `sources` that may hold the call would give `answer`. */
function allWouldGive(answer: string, sources: string[], segments: readonly string[]): boolean {
  const [first = ""] = segments;
  const fitting = sources.filter((file) =>
    argumentStartsIn(file).some((start) => first.startsWith(start)),
  );
  // If none fits, the source has been edited since the build.
  const possible = fitting.length > 0 ? fitting : sources;
  return possible.every((file) => pathFrom(dirname(file), segments) === answer);
}

/** Weighs `answer` against the sources. Says whether there were any. */
function checkAgainstSources(
  call: ResolverCall,
  source: Source,
  origin: BuiltOrigin,
  answer: string,
): "checked" | "no sources" {
  const { segments, settings } = call;
  const { file } = source;
  // What a release holds of the sources is not what it runs, and no build will replace its output.
  const isShipped = onRealDisk(() => shippedAround(file)) !== undefined;
  const sources = isShipped ? [] : onRealDisk(() => callingSourcesAround(file, origin.output));
  if (sources.length === 0) return "no sources";
  if (onRealDisk(() => allWouldGive(answer, sources, segments))) return "checked";

  // The directories that hold the running file are always there, which shows nothing.
  const isInOutput = isWithin(origin.output ?? source.directory, answer) && !isWithin(answer, file);
  const isFound = isInOutput && exists(answer);
  if (origin.output === undefined) {
    if (!isFound || settings.mkdirs)
      warnOfGuess(
        call,
        source,
        answer,
        `its source may give another, and ${origin.sign}`,
        fixFor(source, origin),
      );
  } else if (!isFound) {
    const reason = `${describeCall(call)} is in ${quote(file)}, whose source is not known: ${origin.sign}`;
    throw callerNotFound(reason, `${fixFor(source, origin)} ${IF_RUNNING_IS_MEANT}`);
  } else if (settings.mkdirs && origin.kind === "built")
    warnOfDataInOutput(call, source, answer, "the directory of its source", fixFor(source, origin));
  return "checked";
}

const checkSources = /* @__PURE__ */ unlessLean(checkAgainstSources);

/** Throws or warns unless the call may be answered from the output. */
export function checkAnswerFromOutput(
  call: ResolverCall,
  source: Source,
  origin: BuiltOrigin,
): void {
  const { segments, settings } = call;
  if (isGlobForCode(segments)) return;
  const answer = joinSegments(source.directory, segments);
  if (checkSources?.(call, source, origin, answer) === "checked") return;
  if (!settings.mkdirs && !exists(answer))
    warnOfGuess(
      call,
      source,
      answer,
      `nothing is there, and ${origin.sign}`,
      fixFor(source, origin),
    );
}
