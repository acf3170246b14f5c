// Whether a file lies in a directory that a build writes, going by its name, the package and the ignore rules.
import { basename, dirname, relative, sep } from "node:path";
import { isCopiedManifest } from "../layout/manifest.js";
import { isWithin } from "../layout/paths.js";
import { homeOf, ownDirectories } from "./around.js";
import { outputsDeclaredIn } from "./declared.js";
import { isCustomaryOutputName, isOutputName } from "./directories.js";
import { ignoringOf } from "./ignored.js";
import { namesakeOf } from "./namesakes.js";

/** The directories that hold a file, the nearest first. The project's own is left out, since it may have any name. */
export const directoriesHolding = (file: string): string[] => ownDirectories(file).slice(0, -1);

/** The directory around a file that only tools write into, such as `dist`. */
export function toolsDirectoryAround(file: string): string | undefined {
  return directoriesHolding(file).findLast((directory) => isOutputName(basename(directory)));
}

/** The output that holds a file, by what its package declares. That may be the file itself. */
export function declaredOutputAround(file: string): string | undefined {
  return ownDirectories(file)
    .flatMap(outputsDeclaredIn)
    .find(({ path, holdsOnlyOutput }) => holdsOnlyOutput && isWithin(path, file))?.path;
}

/** The ignored directory around a file, unless nothing suggests that a build has made it, as with `scratch`. */
export function ignoredOutputAround(file: string): string | undefined {
  const isSuggestive = (name: string): boolean =>
    isCustomaryOutputName(name) || name.startsWith(".");
  const ignoring = ignoringOf(file);
  if (ignoring.kind !== "ignored") return undefined;
  const { directory } = ignoring;
  const names = relative(homeOf(dirname(directory), file), directory).split(sep);
  return names.some(isSuggestive) || namesakeOf(file) !== undefined ? directory : undefined;
}

/** The directory `build`, `out` or `lib` around a file, unless its package declares its output elsewhere. */
export function customaryOutputAround(file: string): string | undefined {
  return directoriesHolding(file).find(
    (directory) =>
      isCustomaryOutputName(basename(directory)) &&
      outputsDeclaredIn(homeOf(dirname(directory), file)).length === 0,
  );
}

/**
 * Whether the package.json in `directory`, above `file`, is part of a build's output. tsc copies an
 * imported one there, and some frameworks write their own.
 */
export function isOutputsPackage(directory: string, file: string): boolean {
  if (isCopiedManifest(directory, homeOf(dirname(directory), file))) return true;
  const output =
    toolsDirectoryAround(file) ?? declaredOutputAround(file) ?? ignoredOutputAround(file);
  return output !== undefined && isWithin(output, directory);
}
