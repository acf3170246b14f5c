// Where a call will look for its path when output that was shipped in place runs elsewhere.
import { dirname, join, relative } from "node:path";
import { findPackage, installedName } from "../../../library/root/package.js";
import { statOfGuess } from "../../../shared/disk/look.js";
import { installedPackageOf } from "../../../shared/layout/installed.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import { USE_TO } from "../plan.js";
import { besideBuilt, type Need } from "../read/needs.js";
import type { Unit } from "../read/output.js";
import { readsRecord } from "../record.js";

/** The directory in the output that the call will take for its base, or why there is none. */
export type Placement = { readonly base: string } | { readonly why: string };

const isBundledPackage = ({ source, to }: Unit, output: string): boolean =>
  installedPackageOf(dirname(source)) !== undefined && to === output;

/** The bundles whose modules cannot all keep their data beside them, and so get their sources' places. */
export function crowdedBundles(needs: readonly Need[], output: string): Set<string> {
  const isNear = ({ named, unit }: Need): boolean =>
    named.base.by === "fromHere" && !named.base.isRunning && unit.by !== "plugin";
  const pathOf = (need: Need): string =>
    isNear(need)
      ? besideBuilt(need.named, need.unit).path
      : join(output, relative(need.named.base.directory, need.named.path));
  const real = needs.filter(
    ({ named }) =>
      named.path !== named.base.directory &&
      (named.base.by !== "fromHere" || !named.base.isRunning),
  );
  const bases = new Map<string, Set<string>>();
  for (const need of real)
    bases.set(
      pathOf(need),
      (bases.get(pathOf(need)) ?? new Set<string>()).add(need.named.base.directory),
    );
  const meeting = new Set<string>();
  for (const need of real)
    for (const path of ancestorsOf(pathOf(need)))
      if ([...(bases.get(path) ?? [])].some((each) => each !== need.named.base.directory))
        meeting.add(path).add(pathOf(need));

  const crowded = real.filter(
    (need) =>
      (need.unit.by === "comment" || need.unit.by === "map") &&
      (isBundledPackage(need.unit, output) ||
        (isNear(need) &&
          (meeting.has(pathOf(need)) || (need.unit.isBundled && !isWithin(output, pathOf(need)))))),
  );
  return new Set([...new Set(crowded.map(({ unit }) => unit.built))].filter(readsRecord));
}

/** `knowsSource` is whether the call will start from its source's place. */
export function baseInOutput(
  { named, unit }: Need,
  output: string,
  knowsSource: boolean,
): Placement {
  const { by, directory, packageName, origin, isRunning } = named.base;
  if (by === "fromApp") return { base: output };
  if (isRunning) return { base: dirname(unit.built) };
  const isBundled = isBundledPackage(unit, output);

  if (packageName !== undefined) {
    const present = findPackage(packageName, dirname(unit.built));
    if (present !== undefined && present !== output && isWithin(output, present))
      return { base: present };
    const isOwn =
      isWithin(directory, unit.by === "nothing" ? output : origin) && (knowsSource || !isBundled);
    if (!isOwn) return { base: join(output, "node_modules", packageName) };
  }
  if (knowsSource) return mirrored(directory, unit);
  if (isBundled)
    return {
      why: "a bundled package cannot find its files unless the bundle is built with the plugin",
    };
  if (by !== "fromHere") return unit.to === output ? { base: output } : mirrored(directory, unit);
  return { base: dirname(unit.built) };
}

/** The place in the output that stands for a path of the project. */
export function mirrored(path: string, { from, to, by, owner }: Unit): Placement {
  if (isWithin(from, path)) return { base: join(to, relative(from, path)) };
  // A package that is installed above the root is looked for again by its name.
  const installed = installedPackageOf(path);
  if (by === "twin" || owner !== undefined || installed === undefined || !statOfGuess(installed))
    return {
      why: `it starts outside its own project or package, which the output does not mirror. ${USE_TO}`,
    };
  return { base: join(to, "node_modules", installedName(installed), relative(installed, path)) };
}
