// Tells the user where the calling file is in doubt, and only where that bears on the answer.
import { dirname } from "node:path";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { hasWarned, warnOnce } from "../../shared/process/warn.js";
import { quote } from "../../shared/text/printable.js";
import type { Source } from "../caller/index.js";
import type { ResolverCall } from "./call.js";

/** Throws if the source's place cannot be known. */
export function requirePlace({ doubt, directory }: Source): string {
  if (doubt?.kind === "unknowable") throw doubt.error();
  return directory;
}

/** Gives back `answer`, which depends on where the source is, and warns if that may be elsewhere. */
export function warnIfPlaceUnsure(call: ResolverCall, source: Source, answer: string): string {
  const { doubt } = source;
  if (doubt?.kind === "misplaced") warnOfGuess(call, source, answer, doubt.cause, doubt.fix);
  return answer;
}

/** Warns of an answer that names nothing, if the calling file is evidently built. */
export function warnOfMissing(call: ResolverCall, source: Source, answer: string): void {
  const { doubt } = source;
  if (doubt?.kind !== "built" || doubt.cause() === undefined) return;
  const fix = doubt.fix ?? fixForMissing(source, doubt.others()[0]?.directory);
  warnOfGuess(call, source, answer, `nothing is there, and ${doubt.cause()}`, fix);
}

function fixForMissing({ evidence, file, running }: Source, other: string | undefined): string {
  if (other !== undefined)
    return `Its source seems to be in ${quote(other)}, where nothing is either. Put the file there.`;
  if (installedPackageOf(dirname(running)) !== undefined)
    return "That package has to publish the file, and be built with source maps.";
  const how =
    evidence === "file" ? "and keep the sources" : `for the tool that made ${quote(file)}`;
  return `Add from-root's build plugin, or turn on source maps ${how}.`;
}

const CODE = "FROM_ROOT_UNCERTAIN_CALLER";

export const hasWarnedOf = ({ running }: Source): boolean => hasWarned(CODE, running);

export function warnOfGuess(
  { entry, segments }: ResolverCall,
  { running }: Source,
  answer: string,
  cause: string,
  fix = "Add from-root's build plugin, which does not rely on source maps.",
): void {
  if (hasWarned(CODE, running)) return;
  const call = `${entry.name}(${segments.map(quote).join(", ")})`;
  warnOnce(
    CODE,
    running,
    `${call} in ${quote(running)} gave ${quote(answer)}, which may be wrong: ${cause}.\n` +
      `${fix} If the file that runs is meant, pass { sourceMaps: false }.`,
  );
}

const agreed = new WeakMap<Source, string>();

/** Warns if `base`, a root or a package, would be another from a file that the call may really be in. */
export function warnIfBaseUnsure(
  call: ResolverCall,
  source: Source,
  base: string,
  baseFrom: (directory: string) => string | undefined,
): void {
  const { doubt } = source;
  if (doubt?.kind !== "misplaced" || agreed.get(source) === base || hasWarnedOf(source)) return;
  const agrees = (file: string): boolean => {
    try {
      return baseFrom(dirname(file)) === base;
    } catch {
      return false;
    }
  };
  if (doubt.others?.every(agrees)) agreed.set(source, base);
  else warnOfGuess(call, source, base, doubt.cause, doubt.fix);
}
