// Tells the user where the calling file is in doubt, and only where that bears on the answer.
import { dirname } from "node:path";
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

const CODE = "FROM_ROOT_UNCERTAIN_CALLER";

export const IF_RUNNING_IS_MEANT = "If the file that runs is meant, pass { sourceMaps: false }.";

export function describeCall({ entry, segments }: ResolverCall): string {
  return `${entry.name}(${segments.map(quote).join(", ")})`;
}

export function warnOfGuess(
  call: ResolverCall,
  { running }: Source,
  answer: string,
  cause: string,
  fix = "Add from-root's build plugin, which does not rely on source maps.",
): void {
  if (hasWarned(CODE, running)) return;
  warnOnce(
    CODE,
    running,
    `${describeCall(call)} in ${quote(running)} gave ${quote(answer)}, which may be wrong: ${cause}.\n` +
      `${fix} ${IF_RUNNING_IS_MEANT}`,
  );
}

/** For a call with `mkdirs` that has found what an earlier run left in the output. `place` is where that belongs. */
export function warnOfDataInOutput(
  call: ResolverCall,
  source: Source,
  answer: string,
  place: string,
  furtherFix?: string,
): void {
  const fix = [`Move it to ${place}.`, furtherFix].join(" ").trim();
  warnOfGuess(
    call,
    source,
    answer,
    "only the build's output has it, and the next clean build deletes that",
    fix,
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
  if (doubt?.kind !== "misplaced" || agreed.get(source) === base) return;
  if (hasWarned(CODE, source.running)) return;
  const agrees = (file: string): boolean => {
    try {
      return baseFrom(dirname(file)) === base;
    } catch {
      return false;
    }
  };
  if (doubt.others !== "any" && doubt.others.every(agrees)) agreed.set(source, base);
  else warnOfGuess(call, source, base, doubt.cause, doubt.fix);
}
