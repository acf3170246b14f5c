// Where a call will look for its path when a copy of the output runs elsewhere.
import { dirname, join, relative } from "node:path";
import type { NamedPath } from "../analysis/named.js";
import { findPackage, installedName } from "../root/package.js";
import { statOfGuess } from "../shared/disk/look.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { isWithin } from "../shared/layout/paths.js";
import type { Unit } from "./output.js";

/** The directory in the output that the call will take for its base, or why there is none. */
export type Placement = { readonly base: string } | { readonly why: string };

/** `unit` holds the call's origin. */
export function baseInOutput(named: NamedPath, unit: Unit, output: string): Placement {
  const { by, base, packageName } = named;
  if (by === "fromApp") return { base: output };
  const isBundledPackage =
    installedPackageOf(dirname(unit.source)) !== undefined && unit.to === output;

  if (packageName !== undefined) {
    const present = findPackage(packageName, dirname(unit.built));
    if (present !== undefined && present !== output && isWithin(output, present))
      return { base: present };
    const isOwn =
      isWithin(base, unit.isSourceUnknown ? output : named.origin) &&
      (unit.site !== undefined || !isBundledPackage);
    if (!isOwn) return { base: join(output, "node_modules", packageName) };
  }
  if (unit.site) return mirrored(base, unit);
  if (isBundledPackage)
    return { why: "a bundled package loses its place unless the bundle is built with the plugin" };
  if (by !== "fromHere") return unit.to === output ? { base: output } : mirrored(base, unit);
  return unit.isSourceUnknown
    ? { why: "nothing says which source this call is from. Build with source maps or the plugin" }
    : { base: dirname(unit.built) };
}

function mirrored(base: string, { from, to, site }: Unit): Placement {
  if (isWithin(from, base)) return { base: join(to, relative(from, base)) };
  // A package that is installed above the root is looked for again by its name.
  const installed = installedPackageOf(base);
  if (!site || installed === undefined || !statOfGuess(installed))
    return { why: "its source lies outside the root of the build" };
  return { base: join(to, "node_modules", installedName(installed), relative(installed, base)) };
}
