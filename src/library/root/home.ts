// The directory that from-root/chdir changes to.
import { packageAround } from "../../shared/layout/manifest.js";
import { isWithin } from "../../shared/layout/paths.js";
import { searchRoot } from "./search.js";

/** The nearest package, or else the root. A stray package.json above the root is not the project's. */
export function homeAround(directory: string): string | undefined {
  const { root } = searchRoot(directory);
  const home = packageAround(directory);
  return home !== undefined && (root === undefined || isWithin(root, home)) ? home : root;
}
