import { dirname } from "node:path";
import { installedPackageOf } from "../../shared/installed.js";
import { isWithin } from "../../shared/paths.js";
import { quote } from "../../shared/printable.js";
import { mapOf, warnOfBrokenMap, type Original } from "./source-map.js";

/** Follows maps from `running`, whose own map gave `first`, to the last file that is on disk. */
export function followMaps(running: string, first: Original | undefined): string {
  const passed = new Set([running]);
  let file = running;
  for (let next = first; next; next = mapOf(file)(next.at)) {
    const installed = installedPackageOf(dirname(file));
    if (installed !== undefined && !isWithin(installed, next.file)) break;
    if (passed.has(next.file)) {
      warnOfBrokenMap(running, `it leads in a circle back to ${quote(next.file)}`);
      return running;
    }
    file = next.file;
    passed.add(file);
  }
  return file;
}
