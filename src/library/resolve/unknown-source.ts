// A built file whose source is not known answers from its own directory. For `fromHere("../data")`, or
// with `mkdirs`, that path exists whether or not it is the right one. So these calls are compared with
// what each source on disk would give, and the user is warned if that differs.
import { basename, dirname } from "node:path";
import { readCode } from "../../shared/disk/look.js";
import { DiskCache } from "../../shared/disk/real-fs.js";
import { isWithin } from "../../shared/layout/paths.js";
import type { BuiltDoubt, Source } from "../caller/index.js";
import type { ResolverCall } from "./call.js";
import { hasWarnedOf, warnOfGuess } from "./doubt.js";
import { joinSegments } from "./join.js";

const texts = /* @__PURE__ */ new DiskCache<string, string>(64);
const cachedCodeOf = (file: string): string =>
  texts.get(file) ?? texts.keep(file, readCode(file) ?? "");

export function warnIfSourceUnknown(call: ResolverCall, source: Source, doubt: BuiltDoubt): void {
  const { segments, settings } = call;
  if (!settings.mkdirs && !segments.some((each) => each.includes(".."))) return;
  if (
    !doubt.candidates ||
    hasWarnedOf(source) ||
    doubt.cause() === undefined ||
    doubt.others().length > 0
  )
    return;
  const from = (directory: string): string | undefined => {
    try {
      return joinSegments(directory, segments);
    } catch {
      return undefined; // an absolute segment lies outside it
    }
  };
  const answer = from(source.directory);
  if (answer === undefined || (!settings.mkdirs && isWithin(source.directory, answer))) return;

  const all = doubt.candidates();
  const agrees = (file: string): boolean => from(dirname(file)) === answer;
  if (all.every(agrees)) return;
  const likely = all.filter((file) => cachedCodeOf(file).includes(basename(answer)));
  if (likely.length > 0 && likely.every(agrees)) return;
  const risk = settings.mkdirs ? "the next build may delete it" : "its source would give another";
  warnOfGuess(call, source, answer, `${risk}, and ${doubt.cause()}`);
}
