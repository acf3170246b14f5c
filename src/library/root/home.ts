// The directory that from-root/chdir changes to.
import { dirname } from "node:path";
import { isOutputsPackage } from "../../shared/built/index.js";
import { packageAround, packageNameIn } from "../../shared/layout/manifest.js";
import { isWithin } from "../../shared/layout/paths.js";
import { searchRoot } from "./search.js";

/** The nearest package, or else the root. A stray package.json above the root is not the project's. */
function homeAround(directory: string): string | undefined {
  const { root } = searchRoot(directory);
  const home = packageAround(directory);
  return home !== undefined && (root === undefined || isWithin(root, home)) ? home : root;
}

/** A package.json in a build's output counts only where no project is around it. */
export function homeOfScript(file: string): string | undefined {
  const home = homeAround(dirname(file));
  const { root } = searchRoot(dirname(file));
  if (home === undefined || home === root) return home;

  const outer = homeAround(dirname(home));
  if (outer === undefined || !isOutputsPackage(home, file)) return home;
  // With no marker, a package further up may have nothing to do with this output.
  const isProject =
    root !== undefined || outer === dirname(home) || packageNameIn(outer) === packageNameIn(home);
  return isProject ? outer : home;
}
