// Tells the user where the calling file is in doubt, and only where that bears on the answer.
import type { Doubt, Source } from "../caller/source.js";
import { statOfGuess } from "../shared/disk.js";
import { DiskCache, onRealDisk } from "../shared/real-fs.js";
import type { Call } from "./call.js";
import { warn } from "./warnings.lazy.js";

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
  if (doubt?.kind === "misplaced") warn(call, source, answer, doubt.cause);
  if (doubt?.kind !== "built" || call.settings.mkdirs) return answer;

  // Data that was copied beside the output makes the answer right. For a first answer that is the
  // quicker to find out; for the many after it, that the file is no output at all.
  const first = firstAnswers.get(doubt);
  if (first === null || first === answer) return answer;
  if (first === undefined) firstAnswers.set(doubt, answer);
  const cause = first === undefined && isPresent(answer) ? undefined : doubt.cause();
  if (cause !== undefined && !isPresent(answer)) {
    firstAnswers.set(doubt, null);
    warn(call, source, answer, `nothing is there, and ${cause}`);
  }
  return answer;
}
