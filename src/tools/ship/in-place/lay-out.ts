// Puts what goes into the output itself, which then stands alone as its own root.
import { basename, dirname, join, relative } from "node:path";
import { namedPackageAround } from "../../../library/root/package.js";
import { signOfBuild } from "../../../shared/built/index.js";
import { entriesOf, realPath, statOfGuess } from "../../../shared/disk/look.js";
import { installedPackageOf } from "../../../shared/layout/installed.js";
import { manifestAround } from "../../../shared/layout/manifest.js";
import { isWithin, toPosix } from "../../../shared/layout/paths.js";
import { pathsToCopy } from "../../analysis/index.js";
import type { Collected } from "../collect/work.js";
import { builtIn, USE_TO } from "../plan.js";
import { isDatabase, withoutJournalSuffix } from "../policy/databases.js";
import { mayLeave } from "../policy/gate.js";
import type { Need } from "../read/needs.js";
import { filesIn, refuseOutput } from "../read/output.js";
import { packageWithinRoot } from "../read/sources.js";
import { Copier } from "./copier.js";
import { placeCalls } from "./named-paths.js";
import { placePackages, noteBehind } from "./packages.js";

function refuseSources({ order: { root, output }, code, units, policy }: Collected): void {
  const own = [...code.keys()].filter(
    (file) =>
      isWithin(output, file) && installedPackageOf(dirname(file)) === installedPackageOf(output),
  );
  const known = units.filter(({ by, owner }) => by !== "nothing" && owner === undefined);
  const built = new Set(known.map((unit) => unit.built));
  const isWritten = (file: string): boolean => !built.has(file) && signOfBuild(file) === undefined;
  const mayBeWritten = isWithin(root, output) && !policy.isIgnored(output);
  const holdsKnownSource = known.some(({ source }) => isWithin(output, source));
  const seemsWritten = (): boolean =>
    mayBeWritten && own.length > 0 && (basename(output) === "src" || own.every(isWritten));
  if (holdsKnownSource || seemsWritten()) refuseOutput(output, "holds the project's sources");
}

/** In place the output is deployed as it is, so `ship` cannot keep a file back. It can only stop. */
function notePrivateFiles({ plan, order, policy, originals, earlier }: Collected): void {
  for (const about of filesIn(order.output)) {
    if (policy.isInstalled(about) || policy.isInIncluded(about)) continue;
    if (policy.ignores.tracked().has(about) || earlier.isOurs(withoutJournalSuffix(about)))
      continue;
    const original = originals.privateOriginalOf(about);
    if (original !== undefined && !mayLeave(policy, original))
      plan.undecided.push({ about, reason: "private copy in the output" });
    else if (isDatabase(about) && !originals.isCopyOfCommitted(about))
      plan.undecided.push({ about, reason: "database in the output" });
  }
}

/** Node needs to know the module type and the `#` imports, and the calls which package they were built in. */
function makeManifests({ plan, units, order }: Collected, project: string): void {
  const text = (manifest: object): string => `${JSON.stringify(manifest, null, 2)}\n`;
  const sites = units.flatMap(({ site, to, owner }) =>
    site && to === plan.top && owner === undefined ? [site] : [],
  );
  const { type, imports: given } = manifestAround(project) ?? {};
  const inside = `./${toPosix(relative(packageWithinRoot(project, order.root), plan.top))}/`;
  const imports: unknown =
    given &&
    JSON.parse(JSON.stringify(given), (_, value: unknown) =>
      typeof value === "string" && value.startsWith(inside)
        ? `./${value.slice(inside.length)}`
        : value,
    );
  const own = namedPackageAround(project);
  const home = sites.find(({ name }) => name === own?.name)?.home;
  if (own && home) plan.make(join(plan.top, home, "package.json"), text({ name: own.name }));
  const name = home ? undefined : own?.name;
  if (name !== undefined || type !== undefined || imports !== undefined)
    plan.make(join(plan.top, "package.json"), text({ name, type, imports }));
}

/** An imported file keeps its way from its importer, if that stays inside. The check reports the others. */
function placeImports({ plan, imports }: Collected, copier: Copier): void {
  for (const { importer, file, part } of imports)
    for (const place of isWithin(plan.top, file) ? [] : (copier.placesOf.get(importer) ?? [])) {
      const to = join(dirname(place), relative(dirname(importer), part));
      if (isWithin(plan.top, to)) copier.copy(part, to, importer, plan.items.get(place)!.group);
    }
}

/** The links below a directory that will lead nowhere once the output is moved. */
function linksOut(directory: string, output: string): string[] {
  return entriesOf(directory).flatMap((entry) => {
    const path = join(directory, entry.name);
    if (entry.name === "node_modules") return [];
    if (entry.isDirectory()) return linksOut(path, output);
    return entry.isSymbolicLink() && statOfGuess(path) && !isWithin(output, realPath(path))
      ? path
      : [];
  });
}

/** Gives the needs whose paths have to be in the project. */
export function layOutInPlace(collected: Collected): readonly Need[] {
  const { plan, order, contents } = collected;
  const { root, output, included } = order;
  const project = builtIn(order);
  refuseSources(collected);
  notePrivateFiles(collected);
  const copier = new Copier(plan, contents);
  placePackages(collected, copier);
  placeImports(collected, copier);
  const named = new Set(collected.needs.flatMap((need) => pathsToCopy(need.named)));
  for (const path of included)
    if (
      installedPackageOf(path) !== path &&
      !named.has(path) &&
      isWithin(root, path) &&
      !isWithin(output, path)
    )
      copier.copy(path, join(output, relative(root, path)), path);
  const sought = placeCalls(collected, copier, () => placeImports(collected, copier));
  if (order.withPackages) noteBehind(collected, project);
  for (const about of linksOut(output, output))
    plan.notes.push({
      about,
      why: `it is a link that leads out of the output. Put a copy in its place, or ${USE_TO.toLowerCase()}`,
    });
  plan.make(join(output, ".project-root"), "");
  makeManifests(collected, project);
  for (const about of collected.opaque)
    plan.problems.push({
      about,
      why: `it is a bundle that was built with neither the plugin nor a source map. Add one, or ${USE_TO.toLowerCase()}`,
    });
  return sought;
}
