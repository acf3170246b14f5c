// What git's index says of the files that it tracks.
import { join } from "node:path";
import { statOfGuess } from "../../shared/disk/look.js";

export type TrackedFile =
  | { readonly kind: "plain" }
  /** One that was never initialized. Of any other submodule, the files are listed. */
  | { readonly kind: "submodule" }
  /** Git was told to overlook its changes. A sparse checkout marks the files that it hides `--skip-worktree` too. */
  | { readonly kind: "skip-worktree" | "assume-unchanged"; readonly hash: string };

const SUBMODULE_MODE = "160000";
const PLAIN: TrackedFile = { kind: "plain" };

/**
 * The tracked files below `directory`. `listIn` runs `git ls-files` in a directory. It is run again in
 * each submodule, since git 2.34 refuses `--stage` together with `--recurse-submodules`.
 */
export function trackedFilesIn(
  directory: string,
  listIn: (directory: string, flags: readonly string[]) => string[],
  files = new Map<string, TrackedFile>(),
): Map<string, TrackedFile> {
  // Each line is like `H 100644 <hash> 0\tname`. A small letter stands for `--assume-unchanged`.
  for (const line of listIn(directory, ["-v", "--stage"])) {
    const tab = line.indexOf("\t");
    const [tag = "", mode, hash = ""] = line.slice(0, tab).split(" ");
    const path = join(directory, line.slice(tab + 1), ".").replace(/[\\/]$/, "");
    if (mode === SUBMODULE_MODE) {
      const isInitialized = path !== directory && statOfGuess(join(path, ".git")) !== undefined;
      if (isInitialized) trackedFilesIn(path, listIn, files);
      else files.set(path, { kind: "submodule" });
    } else if (tag.toUpperCase() === "S") files.set(path, { kind: "skip-worktree", hash });
    else if (tag !== tag.toUpperCase()) files.set(path, { kind: "assume-unchanged", hash });
    else files.set(path, PLAIN);
  }
  return files;
}
