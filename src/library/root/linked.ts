// Packages that are linked into a project, and so run from outside its node_modules.
import { delimiter, dirname, join, resolve, sep } from "node:path";
import { entriesOf, isDirectory, realPath } from "../../shared/disk/look.js";
import { real } from "../../shared/disk/real-fs.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { manifestIn } from "../../shared/layout/manifest.js";
import { optionalVariable } from "../../shared/process/runtime.js";
import { namedPackageAround } from "./package.js";

/** Whether the package in `directory` is linked into the node_modules of `project`, under any name. */
export function isLinkedInto(project: string, directory: string): boolean {
  const leadsThere = (parent: string): boolean =>
    entriesOf(parent).some((entry) => {
      const path = join(parent, entry.name);
      return entry.name.startsWith("@")
        ? leadsThere(path)
        : entry.isSymbolicLink() && isDirectory(path) && realPath(path) === directory;
    });
  return leadsThere(join(project, "node_modules"));
}

/** Whether a program that was started by `name` is a dependency's, be that installed or linked. */
export function isDependency(name: string, entry: string): boolean {
  if (
    installedPackageOf(entry) !== undefined ||
    linksFrom(name).some((path) => path.split(sep).includes("node_modules"))
  )
    return true;
  // pnpm starts a linked package by its real path, from a script that names the store in NODE_PATH.
  const store = optionalVariable("NODE_PATH")
    ?.split(delimiter)
    .find((path) => /\.pnpm[\\/]node_modules$/.test(path));
  const own = store && namedPackageAround(dirname(entry));
  if (!own) return false;
  const { bin } = manifestIn(own.directory)!;
  const bins: unknown[] = typeof bin === "object" ? Object.values(bin ?? {}) : [bin];
  return (
    bins.some((file) => resolve(own.directory, String(file)) === entry) &&
    [resolve(store, "../../.."), process.cwd()].some((project) =>
      isLinkedInto(project, own.directory),
    )
  );
}

/** A path, and each that its symlinks lead to in turn. */
function linksFrom(path: string): string[] {
  const isLink = real("lstatSync")(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink
    ? [path, ...linksFrom(resolve(realPath(dirname(path)), real("readlinkSync")(path)))]
    : [path];
}
