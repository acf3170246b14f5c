// Plans `ship <dir>`: built output that stands alone, as its own root.
import { basename, dirname, join, relative } from "node:path";
import { pathsNamedBy, pathsToCopy } from "../analysis/patterns.js";
import { withoutTests } from "../analysis/sources.js";
import { placeText } from "../analysis/syntax/place.js";
import { signOfBuild } from "../caller/index.js";
import { installedName, namedPackageAround } from "../root/package.js";
import { isFile, readCode, realPath, statOfGuess } from "../shared/disk/look.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { manifestAround } from "../shared/layout/manifest.js";
import { isWithin } from "../shared/layout/paths.js";
import { quote } from "../shared/text/printable.js";
import {
  besideBuilt,
  faultReporter,
  textReader,
  whyNeedsSources,
  markerOf,
  needsOf,
  type Need,
} from "./calls.js";
import { Folder } from "./folding.js";
import { codeFilesIn, OutputReader, refuseOutput, unitsOfPackage, type Unit } from "./output.js";
import { PackageShipper } from "./packages.js";
import { baseInOutput, crowdedBundles, mirrored } from "./place.js";
import { Plan, USE_TO, type Order } from "./plan.js";
import { Policy } from "./policy.js";
import { lastSourceOf, noteSource, type Earlier } from "./record.js";

function refuseSources(
  { root, output }: Order,
  own: string[],
  units: Unit[],
  policy: Policy,
): void {
  const known = units.filter(({ by }) => by !== "nothing");
  const built = new Set(known.map((unit) => unit.built));
  const isWritten = (file: string): boolean => !built.has(file) && signOfBuild(file) === undefined;
  const mayBeWritten = isWithin(root, output) && !policy.isIgnored(output);
  if (
    known.some(({ source }) => isWithin(output, source)) ||
    (mayBeWritten && own.length > 0 && (basename(output) === "src" || own.every(isWritten)))
  )
    refuseOutput(output, "holds the project's sources");
}

/** Node needs to know the module type, and the calls which package they were built in. */
function planManifests(plan: Plan, project: string, units: Unit[]): void {
  const text = (manifest: object): string => `${JSON.stringify(manifest, null, 2)}\n`;
  const sites = units.flatMap(({ site, to }) => (site && to === plan.top ? [site] : []));
  const { type } = manifestAround(project) ?? {};
  const own = namedPackageAround(project);
  const home = sites.find(({ name }) => name === own?.name)?.home;
  if (own && home) plan.make(join(plan.top, home, "package.json"), text({ name: own.name }));
  const name = home ? undefined : own?.name;
  if (name !== undefined || type !== undefined)
    plan.make(join(plan.top, "package.json"), text({ name, type }));
}

/** Lets a call find its base again. */
function planBase(plan: Plan, folder: Folder, { named, about }: Need, base: string): void {
  const { by, directory, packageName } = named.base;
  const own = markerOf(named);
  if (own && "why" in own) plan.problems.push({ about, ...own });
  else if (own && isFile(join(directory, own.marker)))
    folder.copy(join(directory, own.marker), join(base, own.marker), about);
  else if (own) plan.make(join(base, own.marker, ".keep"), "");
  else if (by === "fromRoot" && installedPackageOf(base) !== base)
    plan.make(join(base, ".project-root"), "");
  else if (by === "fromPackage" && base !== plan.top)
    plan.make(join(base, "package.json"), `${JSON.stringify({ name: packageName })}\n`);
}

function planNeed(
  plan: Plan,
  folder: Folder,
  need: Need,
  knowsSource: boolean,
  report: (need: Need) => void,
): void {
  const { named, unit, about } = need;
  const { by, directory, isRunning } = named.base;
  const placement = baseInOutput(need, plan.top, knowsSource);
  if ("why" in placement) return void plan.problems.push({ about, why: placement.why });
  const { base } = placement;
  planBase(plan, folder, need, base);

  const placeOf = (path: string): string => join(base, relative(directory, path));
  const paths = pathsToCopy(named);
  if (named.use === "part" && paths.length === 0) return;
  const to = placeOf(named.path);
  if (!isWithin(plan.top, to))
    return void plan.problems.push({
      about,
      why: `it would look for ${quote(named.path)} outside the output. ${USE_TO}`,
    });
  const isBeside = by === "fromHere" && base === dirname(unit.built);
  const isBuilds = isBeside
    ? pathsNamedBy(besideBuilt(named, unit)).length > 0
    : paths.length === 0 && named.use === "read" && !!statOfGuess(to);
  if (isRunning && isBuilds) return;
  if (unit.by === "nothing" && isBeside && !isBuilds && named.use === "read")
    plan.problems.push({
      about,
      why: "nothing says which source this call is from. Build with source maps or the plugin",
    });
  else if (!isBuilds) report(need);

  for (const path of paths) folder.copy(path, placeOf(path), about);
  // What the project lacks must be missing there too, unless the program counts on the build for it.
  for (const from of paths.length > 0 || isBuilds
    ? paths
    : [named.path].filter((each) => each === named.pattern))
    folder.claim({
      from,
      to: placeOf(from),
      about,
      isShared: isBeside || installedPackageOf(base) !== undefined,
    });
}

/** Records where the modules of a bundle now have their data. */
function noteSources(plan: Plan, units: Unit[], needs: Need[]): void {
  for (const unit of units) {
    const { file, isBundle } = lastSourceOf(unit.source);
    const placement = mirrored(file, unit);
    if (unit.name !== undefined && "base" in placement)
      noteSource(plan.leftBehind, plan.top, unit.built, unit.name, placement.base);
    for (const { about } of isBundle
      ? needs.filter((need) => need.unit === unit && need.named.base.by === "fromHere")
      : [])
      plan.problems.push({ about, why: `it is in a bundle within a bundle. ${USE_TO}` });
  }
}

export function planInPlace(order: Order, earlier: Earlier): Plan {
  const { root, output, included } = order;
  const policy = new Policy(root, output, included);
  const plan = new Plan(output);
  const folder = new Folder(plan, policy);
  const project = isWithin(root, output) ? dirname(output) : root;

  const files = withoutTests(
    codeFilesIn(output).filter((file) => !earlier.isOurs(file)),
    output,
  );
  const isOwn = (file: string): boolean =>
    installedPackageOf(dirname(file)) === installedPackageOf(output);
  const reader = new OutputReader(root, output);
  const packages = new PackageShipper(plan, project, earlier);
  const units = files
    .filter((file) => file.endsWith("js"))
    .flatMap((file) => {
      const code = readCode(file) ?? "";
      if (isOwn(file) && order.withPackages) packages.addImportsOf(file, code);
      return reader.unitsIn(file, code);
    });
  refuseSources(order, files.filter(isOwn), units, policy);

  const isPackage = (path: string): boolean => installedPackageOf(path) === path;
  for (const path of included.filter(isPackage))
    packages.place(installedName(path), realPath(path));
  const copied = packages.finish(folder).flatMap(([from, to]) => unitsOfPackage(from, to));
  const isLinked = ({ from }: Unit): boolean => installedPackageOf(from) === undefined;
  const { needs, unread } = needsOf(
    plan,
    order,
    [...units, ...copied.filter(isLinked)],
    copied.filter((each) => !isLinked(each)),
  );

  const crowded = crowdedBundles(needs, output);
  const report = faultReporter(plan, root, policy);
  const textOf = textReader();
  const copiedUnits = new Set(copied);
  for (const need of needs) {
    const { unit, named } = need;
    const isRecorded = crowded.has(unit.built);
    const why = isRecorded && named.base.by === "fromHere" && whyNeedsSources(need, textOf);
    if (why)
      plan.problems.push({
        about: need.about,
        why: `${why}. Build with the plugin, or ${USE_TO.toLowerCase()}`,
      });
    planNeed(
      plan,
      folder,
      need,
      unit.by === "plugin" ||
        isRecorded ||
        (copiedUnits.has(unit) && named.base.packageName === undefined),
      report,
    );
  }
  noteSources(
    plan,
    units.filter(({ built }) => crowded.has(built)),
    needs,
  );
  for (const {
    at,
    why,
    named,
    units: [unit],
  } of unread) {
    const isAstray =
      named?.base.by === "fromRoot" &&
      copiedUnits.has(unit!) &&
      !isWithin(unit!.from, named.base.directory);
    if (isAstray)
      plan.problems.push({ about: placeText(at), why: `its package would be its root. ${USE_TO}` });
    else plan.unread.push({ about: placeText(at), why });
  }

  const named = new Set(
    [...plan.items.values()].flatMap((item) => ("from" in item ? [item.from] : [])),
  );
  const isPlaced = (path: string): boolean =>
    isPackage(path) || named.has(path) || named.has(join(path, "package.json"));
  for (const path of included.filter((each) => !isPlaced(each)))
    folder.copy(path, join(output, relative(root, path)), path);
  folder.checkClaims(earlier);
  if (order.withPackages) packages.noteBehind(units.map(({ source }) => source));
  plan.make(join(output, ".project-root"), "");
  planManifests(plan, project, units);
  plan.noteKeys(root, policy.ignores.hasRules(), (path) => policy.isIncluded(path));
  for (const [about, why] of reader.unreadable) plan.problems.push({ about, why });
  for (const about of reader.opaque)
    plan.problems.push({
      about,
      why: `it is a bundle that was built with neither the plugin nor a source map. Add one, or ${USE_TO.toLowerCase()}`,
    });
  return plan;
}
