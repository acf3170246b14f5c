// Turns what a map says of a source into a file on disk. A name alone is never enough.
import { dirname, isAbsolute } from "node:path";
import { hasCode, throwIfTemporary } from "../../../shared/disk/codes.js";
import { isFile, statIfPresent } from "../../../shared/disk/look.js";
import { installedPackageOf, withoutVirtual } from "../../../shared/layout/installed.js";
import { isWithin } from "../../../shared/layout/paths.js";
import { isBaseless } from "../spellings.js";
import { checkoutOf } from "./checkout.js";
import { localPaths } from "./local-file.js";
import { isSameSource } from "./same-source.js";
import type { Located, MapSource, Wanted } from "./types.js";
import { searchUpward } from "./upward.js";

/** A source's name, with the map's `sourceRoot` where that applies. */
export function fullNameOf({ name, sourceRoot }: MapSource): string {
  const standsAlone = !sourceRoot || isBaseless(name) || name.startsWith("file:");
  return standsAlone ? name : `${sourceRoot.replace(/\/$/, "")}/${name}`;
}

/** `paths` are those that the name may mean. There is at least one. */
function locateAbsolute(wanted: Wanted, paths: string[]): Located | undefined {
  const file = paths.find(isFile);
  const checkout = checkoutOf(wanted, file ?? paths[0]!);
  if (checkout.kind === "copied") return { file: checkout.file };
  if (checkout.kind === "not copied") return undefined;
  return file === undefined ? notShipped(paths[0]!) : { file };
}

function locateRelative(wanted: Wanted, name: string, paths: string[]): Located | undefined {
  const file = paths.find(isFile);
  if (file !== undefined) {
    // Output that was moved into another project may find a namesake there.
    const edge = wanted.compiled.edge();
    const isAccepted =
      edge === undefined || isWithin(edge, file) || isSameSource(wanted, file, "loosely");
    return isAccepted ? { file } : undefined;
  }
  // Some tools name sources from the workspace, and not from the map.
  const found = name.startsWith("..") ? undefined : searchUpward(wanted, name);
  return found && !found.problem ? found : notShipped(paths[0]!);
}

/** Undefined if no file can be shown to be the source. */
export function locateSource(wanted: Wanted): Located | undefined {
  const { name, directory } = wanted.source;
  const full = fullNameOf(wanted.source);
  if (isBaseless(full)) return searchUpward(wanted, full);

  const names = full !== name && isAbsolute(name) ? [full, name] : [full];
  const paths = names.flatMap((each) => localPaths(each, directory)).map(withoutVirtual);
  if (paths.length === 0) return undefined;
  return isAbsolute(full) || full.startsWith("file:")
    ? locateAbsolute(wanted, paths)
    : locateRelative(wanted, full, paths);
}

function notShipped(file: string): Located | undefined {
  try {
    statIfPresent(file);
  } catch (error) {
    if (hasCode(error, "EACCES", "EPERM")) return { file, problem: "forbidden" };
    throwIfTemporary(error);
  }
  return installedPackageOf(dirname(file)) === undefined ? undefined : { file, problem: "absent" };
}
