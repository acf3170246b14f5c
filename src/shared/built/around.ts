// Where the sources of a built file may be looked for.
import { dirname, resolve } from "node:path";
import { isDirectory, isFile, realPath } from "../disk/look.js";
import { isShipped } from "../formats/shipped.js";
import { edgeAround } from "../layout/edges.js";
import { installedPackageOf } from "../layout/installed.js";
import { ancestorsOf, isWithin } from "../layout/paths.js";

/** The directories around a file that belong to its own project or package. */
export function ownDirectories(file: string): string[] {
  const all = ancestorsOf(dirname(file));
  const edge = installedPackageOf(all[0]!) ?? edgeAround(all[0]!);
  // Shipped output holds a marker of its own.
  const top = edge !== undefined && isShipped(edge) ? (edgeAround(dirname(edge)) ?? edge) : edge;
  return top === undefined ? all.slice(0, 8) : all.slice(0, all.indexOf(top) + 1);
}

/** The source that a tool named `path`, from some directory around `file`. Never outside its project or package. */
export function sourceNamed(
  path: string,
  file: string,
  bases = ownDirectories(file),
): string | undefined {
  const top = ownDirectories(file).at(-1)!;
  const sources = bases
    .map((base) => resolve(base, path))
    .filter(
      (source) =>
        dirname(source) !== dirname(file) && isWithin(top, source) && isDirectory(dirname(source)),
    )
    .filter((source) => isWithin(realPath(top), realPath(dirname(source))));
  return sources.find(isFile) ?? sources[0];
}
