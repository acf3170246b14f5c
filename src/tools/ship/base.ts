// Lets a call find its base again, wherever that has gone.
import { join } from "node:path";
import { isFile } from "../../shared/disk/look.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import type { Plan } from "./plan.js";
import { markerOf, type Need } from "./read/needs.js";

/** `place` is the destination of the base. Gives the name of a marker file that has to be copied there. */
export function markBase(plan: Plan, { named, about }: Need, place: string): string | undefined {
  const { by, directory, packageName } = named.base;
  const own = markerOf(named);
  if (own && "why" in own) plan.problems.push({ about, ...own });
  else if (own && isFile(join(directory, own.marker))) return own.marker;
  // A zip may drop an empty directory.
  else if (own) plan.make(join(place, own.marker, ".keep"), "");
  else if (by === "fromRoot" && installedPackageOf(place) !== place)
    plan.make(join(place, ".project-root"), "");
  else if (by === "fromPackage" && place !== plan.top)
    plan.make(join(place, "package.json"), `${JSON.stringify({ name: packageName })}\n`);
  return undefined;
}
