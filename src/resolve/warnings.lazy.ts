// The warnings that the calling file or the root is in doubt.
import { dirname } from "node:path";
import type { Source } from "../caller/source.js";
import { quote } from "../shared/printable.js";
import { hasWarned, warnOnce } from "../shared/warn.js";
import type { Call } from "./call.js";

const CODE = "FROM_ROOT_UNCERTAIN_CALLER";

export function warn(
  { entry, segments }: Call,
  { running }: Source,
  answer: string,
  cause: string,
): void {
  if (hasWarned(CODE, running)) return;
  const call = `${entry.name}(${segments.map(quote).join(", ")})`;
  warnOnce(
    CODE,
    running,
    `${call} in ${quote(running)} gave ${quote(answer)}, which may be wrong: ${cause}.\n` +
      `Add from-root's build plugin, or turn on source maps and keep the sources. ` +
      `If the file that runs is meant, pass { sourceMaps: false }.`,
  );
}

const agreed = new WeakMap<Source, string>();

/** Warns if `base`, a root or a package, would be another from a file that the call may really be in. */
export function vouchForBase(
  call: Call,
  source: Source,
  base: string,
  baseFrom: (directory: string) => string | undefined,
): void {
  const { doubt } = source;
  if (doubt?.kind !== "misplaced" || agreed.get(source) === base || hasWarned(CODE, source.running))
    return;
  const agrees = (file: string): boolean => {
    try {
      return baseFrom(dirname(file)) === base;
    } catch {
      return false;
    }
  };
  if (doubt.others?.every(agrees)) agreed.set(source, base);
  else warn(call, source, base, doubt.cause);
}

export function warnOfRoot(root: string, message: string): void {
  warnOnce("FROM_ROOT_UNLIKELY_ROOT", root, message);
}
