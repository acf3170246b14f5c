// The files in the scratch directory that no watched call has written. An addon or another program has.
import { dirname, resolve } from "node:path";
import { isWithin } from "../../../shared/layout/paths.js";
import { add } from "../../analysis/index.js";
import type { Scratch } from "../scratch.js";
import type { FileUse } from "../records.js";
import type { Findings } from "./findings.js";

/** More than this many in one directory make one entry. */
const MOST_OF_A_DIRECTORY = 4;

export interface Leftover {
  readonly path: string;
  /** How many more lie beside it. */
  readonly others: number;
}

/** `typed` are the words of the command. A file that one of them names is the user's choice. */
export function leftoversAmong(
  files: readonly string[],
  { explained, excused }: Findings,
  typed: readonly string[],
  scratch: Scratch,
): Leftover[] {
  const named = typed.map((word) => resolve(scratch.cwd, word.replace(/^-[\w-]+=/, "")));
  const allowed = [...named, ...excused.map(({ path }) => path)].filter(
    (path) => isWithin(scratch.top, path) && !isWithin(path, scratch.cwd),
  );
  const isWrite = ({ action }: FileUse): boolean => action === "wrote";
  const written = new Set(explained.filter(isWrite).map(({ path }) => path));
  const byDirectory = new Map<string, string[]>();
  for (const file of files) {
    // The name of a journal or a temporary copy starts with that of its file.
    if (written.has(file) || allowed.some((path) => file.startsWith(path))) continue;
    add(byDirectory, dirname(file), file);
  }
  return [...byDirectory.values()].flatMap((paths) =>
    paths.length > MOST_OF_A_DIRECTORY
      ? { path: paths[0]!, others: paths.length - 1 }
      : paths.map((path) => ({ path, others: 0 })),
  );
}
