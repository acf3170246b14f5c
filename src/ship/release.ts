// Plans `ship <dir> --to <release>`: a mirror of the project, with less in it.
import { basename, dirname, join } from "node:path";
import { pathsNamedBy } from "../analysis/patterns.js";
import { withoutTests } from "../analysis/sources.js";
import { SOURCE_FILE } from "../analysis/syntax/parse.js";
import { placeText } from "../analysis/syntax/place.js";
import { isDirectory, isFile, readCode, realPath } from "../shared/disk/look.js";
import { isShipped, SHIPPED_LIST } from "../shared/formats/shipped.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { ancestorsOf, isWithin } from "../shared/layout/paths.js";
import { quote } from "../shared/text/printable.js";
import { besideBuilt, faultReporter, needsOf } from "./calls.js";
import { takeDependencies } from "./dependencies.js";
import { Mirror } from "./mirror.js";
import { OutputReader, unitsOfPackage, type Unit } from "./output.js";
import { packagesImportedBy } from "./packages.js";
import { Plan, type Order } from "./plan.js";
import { IGNORED, Policy } from "./policy.js";
import { builtPartsOf } from "./published.js";
import { Earlier, recordText } from "./record.js";
import { lookUp, mayCallUs, sourcesAround } from "./sources.js";
import { noteSources, takeBase, takeSources, takeNeed, takeUnread } from "./mirror-calls.js";

/** What an install in the release needs besides the manifests. */
const LOCK_FILES = [
  "package-lock.json",
  "npm-shrinkwrap.json",
  "pnpm-lock.yaml",
  "pnpm-workspace.yaml",
  "yarn.lock",
  "bun.lock",
];

function refusePnp(root: string): void {
  const map = ancestorsOf(root)
    .map((each) => join(each, ".pnp.cjs"))
    .find(isFile);
  if (map === undefined || isDirectory(join(dirname(map), "node_modules/from-root"))) return;
  throw new Error(
    `The packages are installed with Yarn PnP (${quote(map)}), so there is no node_modules to copy.\n` +
      "Put `nodeLinker: node-modules` in .yarnrc.yml and install again; or bundle them, and pass --no-packages.",
  );
}

/** Gives its files. What an earlier `ship` put there would make it a second root. */
function takeOutput(mirror: Mirror, output: string, policy: Policy): string[] {
  const earlier = new Earlier(output);
  // Output that is committed may be the sources themselves, with ignored files among them.
  const isAllBuilt = policy.isIgnored(join(output, "any name"));
  const ours = [SHIPPED_LIST, ...(isShipped(output) ? [".project-root"] : [])].map((name) =>
    join(output, name),
  );
  return mirror.take(output, {
    isBuilt: (path) =>
      isWithin(output, path) &&
      (isAllBuilt || /\.[cm]?js(\.map)?$|node_modules/.test(path.slice(output.length))),
    skips: (path) => ours.includes(path) || earlier.isOurs(path),
  });
}

/** Manifests decide what goes, but an import that they do not cover would fail only after deployment. */
function noteUndeclared(mirror: Mirror, files: readonly string[]): void {
  const seen = new Set<string>();
  for (const file of files.filter(
    (each) => each.endsWith("js") && installedPackageOf(dirname(each)) === undefined,
  )) {
    const isLacking = (name: string): boolean => {
      const found = seen.has(name) ? undefined : lookUp(name, dirname(file));
      const place = found && mirror.placeOf(realPath(found));
      return (
        found !== undefined &&
        !mirror.plan.packages.has(place ?? "") &&
        !mirror.plan.items.has(join(place ?? "", "package.json"))
      );
    };
    for (const name of packagesImportedBy(readCode(file) ?? "", file, isLacking)) {
      seen.add(name);
      mirror.plan.leftOut.push({
        about: name,
        why: 'the output imports it, but it is not among the "dependencies" of a package.json',
      });
    }
  }
}

export function planRelease(order: Order, release: string): Plan {
  const { root, output, included, withPackages } = order;
  if (withPackages) refusePnp(root);
  const policy = new Policy(root, undefined, included);
  const plan = new Plan(release);
  const mirror = new Mirror(plan, root, policy);

  const homes = ancestorsOf(dirname(output)).filter(
    (each) => isWithin(root, each) && isFile(join(each, "package.json")),
  );
  const own = takeOutput(mirror, output, policy);
  // Output that is run as it is written may be a package itself.
  if (isFile(join(output, "package.json")) && !policy.isIgnored(output)) homes.unshift(output);
  const manifests = homes.flatMap((home) =>
    ["package.json", ...(withPackages ? [] : LOCK_FILES)].map((name) => join(home, name)),
  );
  for (const file of manifests.filter(isFile)) mirror.take(file, { isBuilt: () => true });
  const packages = takeDependencies(mirror, homes, withPackages);
  // Only code could be missed of what git ignores in a workspace package.
  const mayBeCode = (path: string): boolean =>
    SOURCE_FILE.test(path) || (isDirectory(path) && !/^(\.|coverage$)/.test(basename(path)));
  plan.dropLeftOut(
    ({ about, why }) => why === IGNORED && !isWithin(output, about) && !mayBeCode(about),
  );

  const reader = new OutputReader(root, output);
  const unitsOf = (files: string[], top: string): Unit[] =>
    withoutTests(
      files.filter((file) => SOURCE_FILE.test(file)),
      top,
    ).flatMap((file): Unit[] =>
      file.endsWith("js")
        ? reader.unitsIn(file, readCode(file) ?? "")
        : [{ source: file, built: file, by: "nothing", from: root, to: output }],
    );
  const users = [...packages].filter(([directory]) => mayCallUs(directory));
  const units = [
    ...unitsOf(own, output),
    ...users.flatMap(([directory, files]) =>
      installedPackageOf(directory) === undefined ? unitsOf(files, directory) : [],
    ),
  ];
  // Any source of its package may be in a bundle that names none.
  for (const built of reader.opaque)
    for (const source of sourcesAround([output], root, output))
      units.push({ source, built, by: "nothing", from: root, to: output });
  const whole = users.flatMap(([directory]) =>
    installedPackageOf(directory) === undefined ? [] : unitsOfPackage(directory, directory),
  );

  const { needs, unread } = needsOf(plan, order, units, whole);
  const report = faultReporter(plan, root, policy);
  for (const need of needs) {
    const isLost =
      reader.opaque.includes(need.unit.built) &&
      need.named.base.by === "fromHere" &&
      need.named.use === "read";
    if (isLost && pathsNamedBy(besideBuilt(need.named, need.unit)).length === 0)
      plan.problems.push({
        about: need.about,
        why: `${quote(need.unit.built)} was built with neither the plugin nor a source map, so this call cannot find its source. Add one`,
      });
    takeNeed(mirror, need, output, report);
  }
  for (const each of unread) {
    if (each.named)
      takeBase(mirror, { named: each.named, unit: each.units[0]!, about: placeText(each.at) });
    takeUnread(mirror, each, output);
  }
  for (const path of included)
    mirror.take(path, installedPackageOf(path) === undefined ? {} : { skips: () => false });
  noteSources(mirror, units, needs);
  takeSources(mirror, units, needs);
  if (withPackages) noteUndeclared(mirror, own);
  for (const [about, why] of reader.unreadable) plan.problems.push({ about, why });

  // One rule may have taken what another left out.
  const built = new Set(
    [...packages.keys()].filter((each) => !installedPackageOf(each)).flatMap(builtPartsOf),
  );
  plan.dropLeftOut(
    ({ about }) => built.has(about) || plan.items.get(mirror.placeOf(about) ?? "")?.kind === "file",
  );
  plan.noteKeys(root, policy.ignores.hasRules(), (path) => policy.isIncluded(path));
  plan.make(join(release, ".project-root"), "");
  plan.make(join(release, SHIPPED_LIST), recordText(plan));
  return plan;
}
