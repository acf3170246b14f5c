// Puts each named path where its call will look in output that is its own root.
import { dirname, join, relative } from "node:path";
import { statOfGuess } from "../../../shared/disk/look.js";
import { installedPackageOf } from "../../../shared/layout/installed.js";
import { isWithin } from "../../../shared/layout/paths.js";
import { quote } from "../../../shared/text/printable.js";
import { pathsNamedBy, pathsToCopy, placeText } from "../../analysis/index.js";
import { markBase } from "../base.js";
import type { Collected } from "../collect/work.js";
import { USE_TO, type Plan } from "../plan.js";
import { besideBuilt, holderOf, textReader, whyNeedsSources, type Need } from "../read/needs.js";
import type { Unit } from "../read/output.js";
import { lastSourceOf, recordSources } from "../record.js";
import type { Copier } from "./copier.js";
import { baseInOutput, crowdedBundles, mirrored } from "./place.js";

/** A unit as it will run: where it is, or once in each place that its file was copied to. */
function moved(unit: Unit, plan: Plan, copier: Copier): Unit[] {
  const { owner, built } = unit;
  if (owner !== undefined)
    return [...plan.packages].flatMap(([to, from]) =>
      from === owner ? { ...unit, built: join(to, relative(from, built)), from, to } : [],
    );
  if (isWithin(plan.top, built)) return [unit];
  return (copier.placesOf.get(built) ?? []).map((place) => ({ ...unit, built: place }));
}

/** Whether the path has to be in the project, since the build has not made it. */
function placeNeed(plan: Plan, copier: Copier, need: Need, knowsSource: boolean): boolean {
  const { named, unit, about } = need;
  const { by, directory, isRunning } = named.base;
  const refuse = (why: string): false => {
    plan.problems.push({ about, why });
    return false;
  };
  const placement = baseInOutput(need, plan.top, knowsSource);
  if ("why" in placement) return refuse(placement.why);
  const { base } = placement;
  const placeOf = (path: string): string => join(base, relative(directory, path));
  const marker = markBase(plan, need, base);
  if (marker !== undefined) copier.copy(join(directory, marker), join(base, marker), about);

  const paths = pathsToCopy(named);
  if (named.use === "part" && paths.length === 0) return false;
  const to = placeOf(named.path);
  if (!isWithin(plan.top, to))
    return refuse(`it would look for ${quote(named.path)} outside the output. ${USE_TO}`);
  const isBeside = by === "fromHere" && base === dirname(unit.built);
  const isBuilds = isBeside
    ? pathsNamedBy(besideBuilt(named, unit)).length > 0
    : paths.length === 0 && named.use === "read" && !!statOfGuess(to);
  if (isRunning && isBuilds) return false;

  for (const path of paths) copier.copy(path, placeOf(path), about);
  const holder = holderOf(named);
  if (holder !== undefined && isWithin(plan.top, placeOf(holder)))
    plan.keepDirectory(holder, placeOf(holder));
  // What the project lacks must be missing there too, unless the program counts on the build for it.
  const isShared = isBeside || installedPackageOf(base) !== undefined;
  for (const from of paths.length > 0 || isBuilds
    ? paths
    : [named.path].filter((each) => each === named.pattern))
    plan.claim({ from, to: placeOf(from), named, isShared });
  if (unit.source === unit.built && isBeside && !isBuilds && named.use === "read")
    return refuse(
      "nothing says which source this call is from. Build with source maps or the plugin",
    );
  return !isBuilds;
}

/** Gives the needs whose paths have to be in the project. `placeImports` is called whenever scripts may have been copied. */
export function placeCalls(collected: Collected, copier: Copier, placeImports: () => void): Need[] {
  const { plan } = collected;
  const crowded = crowdedBundles(
    collected.needs.filter(({ unit }) => unit.owner === undefined),
    plan.top,
  );
  const sought = new Set(collected.sought.map(({ about }) => about));
  const textOf = textReader();
  const judged: Need[] = [];
  const isPlaced = ({ unit }: Need): boolean => !collected.opaque.includes(unit.built);
  // A script's own calls have a place only once the script has one.
  for (
    let ahead = collected.needs.filter(isPlaced), count = Infinity;
    ahead.length < count;
    placeImports()
  ) {
    count = ahead.length;
    ahead = ahead.filter((need) => {
      const { named, about } = need;
      const isRecorded = crowded.has(need.unit.built);
      const why = isRecorded && named.base.by === "fromHere" && whyNeedsSources(need, textOf);
      if (why)
        plan.problems.push({
          about,
          why: `${why}. Build with the plugin, or ${USE_TO.toLowerCase()}`,
        });
      const units = moved(need.unit, plan, copier);
      for (const unit of units) {
        const isPackages = unit.owner !== undefined && named.base.packageName === undefined;
        const isSought = placeNeed(
          plan,
          copier,
          { ...need, unit },
          unit.by === "plugin" || isRecorded || isPackages,
        );
        if (isSought && (unit.owner === undefined || sought.has(about))) judged.push(need);
      }
      return units.length === 0;
    });
  }
  recordPlaces(collected, copier, crowded);
  noteUnread(collected);
  return judged;
}

/** Records where the modules of a crowded bundle, and those of a package, now have their data. */
function recordPlaces(
  { plan, units, needs }: Collected,
  copier: Copier,
  crowded: ReadonlySet<string>,
): void {
  const placeOf = (path: string, unit: Unit): string | undefined => {
    const placement = path === unit.built ? { base: path } : mirrored(path, unit);
    return "base" in placement ? placement.base : undefined;
  };
  const own = units.filter(({ built }) => crowded.has(built));
  recordSources(plan, own, needs, { placeOf, isBinding: true });
  const theirs = units
    .filter(({ owner }) => owner !== undefined)
    .flatMap((unit) => moved(unit, plan, copier));
  recordSources(plan, theirs, [], { placeOf });
  for (const { unit, named, about } of needs)
    if (
      crowded.has(unit.built) &&
      named.base.by === "fromHere" &&
      lastSourceOf(unit.source).isBundle
    )
      plan.problems.push({ about, why: `it is in a bundle within a bundle. ${USE_TO}` });
}

function noteUnread({ plan, unread }: Collected): void {
  for (const { at, why, named, units } of unread) {
    const { owner } = units[0]!;
    const isAstray =
      named?.base.by === "fromRoot" &&
      owner !== undefined &&
      !isWithin(owner, named.base.directory);
    if (isAstray)
      plan.problems.push({ about: placeText(at), why: `its package would be its root. ${USE_TO}` });
    else plan.unread.push({ about: placeText(at), why });
  }
}
