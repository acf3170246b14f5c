// Tells the user where the calling file is in doubt, and only where that bears on the answer.
import { dirname } from "node:path";
import type { Doubt, Source } from "../caller/index.js";
import { statOfGuess } from "../shared/disk/look.js";
import { DiskCache, onRealDisk } from "../shared/disk/real-fs.js";
import { hasWarned, warnOnce } from "../shared/process/warn.js";
import { quote } from "../shared/text/printable.js";
import type { Call } from "./call.js";

/** Throws if the source's place cannot be known. */
export function requirePlace({ doubt, directory }: Source): string {
  if (doubt?.kind === "unknowable") throw doubt.error();
  return directory;
}

const present = new DiskCache<string, true>();
/** The first answer that each doubt was about, and `null` once that has been warned of. */
const firstAnswers = new WeakMap<Doubt, string | null>();

function isPresent(path: string): boolean {
  return (
    present.has(path) ||
    ((statOfGuess(path) ?? onRealDisk(() => statOfGuess(path))) !== undefined &&
      present.keep(path, true))
  );
}

/** Gives back `answer`, which depends on where the source is, and warns if it is a guess. */
export function vouchForPlace(call: Call, source: Source, answer: string): string {
  const { doubt } = source;
  if (doubt?.kind === "misplaced") warnOfGuess(call, source, answer, doubt.cause);
  if (doubt?.kind !== "built" || call.settings.mkdirs) return answer;

  // Data that was copied beside the output makes the answer right. For a first answer that is the
  // quicker to find out; for the many after it, that the file is no output at all.
  const first = firstAnswers.get(doubt);
  if (first === null || first === answer) return answer;
  if (first === undefined) firstAnswers.set(doubt, answer);
  const cause = first === undefined && isPresent(answer) ? undefined : doubt.cause();
  if (cause !== undefined && !isPresent(answer)) {
    firstAnswers.set(doubt, null);
    warnOfGuess(call, source, answer, `nothing is there, and ${cause}`);
  }
  return answer;
}

const CODE = "FROM_ROOT_UNCERTAIN_CALLER";

function warnOfGuess(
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
  else warnOfGuess(call, source, base, doubt.cause);
}
