// Turns what a map says of a source into a file on disk. A name alone is never enough.
import { dirname, isAbsolute } from "node:path";
import { hasCode, throwIfTemporary } from "../../../shared/disk/codes.js";
import { isFile, statIfPresent } from "../../../shared/disk/look.js";
import { installedPackageOf, withoutVirtual } from "../../../shared/layout/installed.js";
import { isWithin } from "../../../shared/layout/paths.js";
import { isBaseless } from "../spellings.js";
import { inRunningCheckout } from "./checkout.js";
import { localPaths } from "./local-file.js";
import { isSameSource } from "./same-source.js";
import type { Located, MapSource, Wanted } from "./types.js";
import { searchUpward } from "./upward.js";

/** A source's name, with the map's `sourceRoot` where that applies. */
export function fullNameOf({ name, sourceRoot }: MapSource): string {
  const standsAlone = !sourceRoot || isBaseless(name) || name.startsWith("file:");
  return standsAlone ? name : `${sourceRoot.replace(/\/$/, "")}/${name}`;
}

export function locateSource(wanted: Wanted): Located | undefined {
  const { name, directory } = wanted.source;
  const full = fullNameOf(wanted.source);
  if (isBaseless(full)) return searchUpward(wanted, full);

  const paths = [full, ...(full !== name && isAbsolute(name) ? [name] : [])]
    .flatMap((each) => localPaths(each, directory))
    .map(withoutVirtual);
  const file = paths.find(isFile);
  if (isAbsolute(full) || full.startsWith("file:")) {
    const own = paths.length > 0 ? inRunningCheckout(wanted, file ?? paths[0]!) : undefined;
    if (own) return own.file === undefined ? undefined : { file: own.file };
    if (file !== undefined) return { file };
  } else if (file !== undefined) {
    // Output that was moved into another project may find a namesake there.
    const edge = wanted.compiled.edge();
    const isAccepted =
      edge === undefined || isWithin(edge, file) || isSameSource(wanted, file, "loosely");
    return isAccepted ? { file } : undefined;
  } else if (paths.length > 0 && !full.startsWith("..")) {
    // Some tools name sources from the workspace, and not from the map.
    const found = searchUpward(wanted, full);
    if (found && !found.problem) return found;
  }
  return notShipped(paths[0]);
}

function notShipped(file: string | undefined): Located | undefined {
  if (file === undefined) return undefined;
  try {
    statIfPresent(file);
  } catch (error) {
    if (hasCode(error, "EACCES", "EPERM")) return { file, problem: "forbidden" };
    throwIfTemporary(error);
  }
  return installedPackageOf(dirname(file)) === undefined ? undefined : { file, problem: "absent" };
}
