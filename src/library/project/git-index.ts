// What git's index says of the files that it tracks.
import { join } from "node:path";

export interface TrackedFile {
  /** Marked `--skip-worktree`, as a sparse checkout does too, or `--assume-unchanged`. */
  readonly isOverlooked: boolean;
  /** Only one that was never initialized is listed so. Of any other, the files are. */
  readonly isSubmodule: boolean;
}

export const INDEX_FLAGS = ["-v", "--stage", "--recurse-submodules"];

const PLAIN: TrackedFile = { isOverlooked: false, isSubmodule: false };

/** Each line is like `H 100644 <hash> 0\tname`. Its letter is `S` or a small one if git overlooks the file. */
export function trackedFilesIn(lines: readonly string[], root: string): Map<string, TrackedFile> {
  const files = new Map<string, TrackedFile>();
  for (const line of lines) {
    const isOverlooked = /^[Sa-z]/.test(line);
    const isSubmodule = line.startsWith("160000", 2);
    const path = join(root, line.slice(line.indexOf("\t") + 1), ".").replace(/[\\/]$/, "");
    files.set(path, isOverlooked || isSubmodule ? { isOverlooked, isSubmodule } : PLAIN);
  }
  return files;
}
