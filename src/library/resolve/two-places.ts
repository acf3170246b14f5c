// A call in built code has two places: its source's directory, and the output's. It answers from the
// source's, unless the output has more of the path. See "Two places" in docs/deciding.md.
import { dirname } from "node:path";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { quote } from "../../shared/text/printable.js";
import type { Places, Source } from "../caller/index.js";
import type { ResolverCall } from "./call.js";
import { warnOfDataInOutput, warnOfGuess } from "./doubt.js";
import { countNames, countPresent, exists, isGlobForCode, pathFrom } from "./presence.js";

type TwoPlaces = Extract<Places, { kind: "two" }>;

export function chooseDirectory(places: TwoPlaces, segments: readonly string[]): string {
  const count = countNames(segments);
  /** An absolute segment may lie outside a directory, which then cannot answer at all. */
  const canAnswer = (directory: string): boolean => pathFrom(directory, segments) !== undefined;
  const namesPresentIn = (directory: string): number =>
    countPresent(pathFrom(directory, segments)!, count);

  let chosen = dirname(places.built);
  if (isGlobForCode(segments)) return chosen;
  for (const { file, presence } of places.sources) {
    const source = dirname(file);
    if (!canAnswer(source)) continue;
    if (!canAnswer(chosen)) {
      chosen = source;
      continue;
    }
    const [inOutput, inSource] = [namesPresentIn(chosen), namesPresentIn(source)];
    const winsTie = inSource === inOutput && presence !== "absent";
    // What a bundle's directory has may be the copy of another module's files.
    const isAnothersCopy = (): boolean =>
      presence === "on disk" &&
      (places.sharers?.() ?? []).some(
        (each) => canAnswer(each) && namesPresentIn(each) >= inOutput,
      );
    if (inSource > inOutput || winsTie || isAnothersCopy()) chosen = source;
  }
  return chosen;
}

/** Warns of an answer from the output, if data would be kept there or if neither place has any of the path. */
export function warnIfFromOutput(
  call: ResolverCall,
  source: Source,
  { built, sources, sign }: TwoPlaces,
  directory: string,
): void {
  const { segments, settings } = call;
  const original = sources.at(-1)!;
  const [answer, meant] = [directory, dirname(original.file)].map((each) =>
    pathFrom(each, segments),
  );
  if (answer === undefined || meant === undefined || answer === meant) return;
  if (settings.mkdirs) {
    if (original.presence === "on disk") warnOfDataInOutput(call, source, answer, quote(meant));
    return;
  }
  if (exists(answer) || countPresent(answer, countNames(segments)) > 0 || isGlobForCode(segments))
    return;
  const fix =
    installedPackageOf(dirname(built)) === undefined
      ? `Its source seems to be in ${quote(dirname(original.file))}, where nothing is either. Put the file there.`
      : `That package has to publish ${quote(meant)}.`;
  warnOfGuess(call, source, answer, `nothing is there, and ${sign}`, fix);
}
