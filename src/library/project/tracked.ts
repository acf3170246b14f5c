// The listing that git itself gives.
import { join } from "node:path";
import { notUtf8 } from "../../shared/disk/directory.js";
import { statOfGuess } from "../../shared/disk/look.js";
import { matcherOf } from "./rules.js";

/** With these, each line starts with a letter for its kind, and a tracked file's goes on with its mode. */
export const GIT_FLAGS = [
  "-t",
  "--stage",
  "--cached",
  "--deleted",
  "--others",
  "--exclude-standard",
];

/** The files in what `git ls-files` printed: not deleted ones, submodules or nested repositories. */
export function filesInGitOutput(
  lines: string[],
  root: string,
  exclude: readonly string[],
): string[] {
  const files = new Set<string>();
  const gone = new Set<string>();
  for (const line of lines) {
    const name = line.slice(line.startsWith("?") ? 2 : line.indexOf("\t") + 1);
    const isDeleted = line.startsWith("R ");
    const isRepository = /^[^?] 160000 /.test(line) || name.endsWith("/");
    if (isDeleted || isRepository) gone.add(name);
    else files.add(name);
  }
  const isExcluded = matcherOf(exclude);
  const listed = [...files].filter((name) => !gone.has(name) && !isExcluded(name));
  const odd = listed.find((name) => name.includes("\ufffd") && !statOfGuess(join(root, name)));
  if (odd !== undefined) throw notUtf8(join(root, odd));
  return listed.sort();
}
