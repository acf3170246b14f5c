// Where the sources of a built file may be looked for.
import { dirname, resolve } from "node:path";
import { isDirectory, isFile, realPath } from "../disk/look.js";
import { isShipped } from "../formats/shipped.js";
import { edgeAround } from "../layout/edges.js";
import { installedPackageOf } from "../layout/installed.js";
import { isPackage } from "../layout/manifest.js";
import { ancestorsOf, isWithin } from "../layout/paths.js";

/** The directories around a file that belong to its own project or package. */
export function ownDirectories(file: string): string[] {
  const all = ancestorsOf(dirname(file));
  const edge = installedPackageOf(all[0]!) ?? edgeAround(all[0]!);
  // Shipped output holds a marker of its own.
  const top = edge !== undefined && isShipped(edge) ? (edgeAround(dirname(edge)) ?? edge) : edge;
  return top === undefined ? all.slice(0, 8) : all.slice(0, all.indexOf(top) + 1);
}

/**
 * The source that a tool named `path`, from one of the `bases`. Neither it nor its directory need be
 * deployed. It is never outside the project or the package of `file`.
 */
export function sourceNamed(
  path: string,
  file: string,
  bases = ownDirectories(file),
): string | undefined {
  const top = ownDirectories(file).at(-1)!;
  const nearestDirectory = (source: string): string => ancestorsOf(source).find(isDirectory)!;
  const candidates = bases
    .map((base) => resolve(base, path))
    .filter((source) => dirname(source) !== dirname(file) && isWithin(top, source))
    .filter((source) => isWithin(realPath(top), realPath(nearestDirectory(source))));
  return (
    candidates.find(isFile) ??
    candidates.find((source) => isDirectory(dirname(source))) ??
    // Some directory on the way is there, as `src` is when only `src/templates` was published.
    candidates.find((source) => !isWithin(nearestDirectory(source), file))
  );
}

/** The directory of the package that `directory` belongs to, or else the project's own. */
export function homeOf(directory: string, file: string): string {
  const around = ownDirectories(file).filter((each) => isWithin(each, directory));
  return around.find(isPackage) ?? around.at(-1) ?? directory;
}
