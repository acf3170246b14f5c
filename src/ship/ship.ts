// Makes built output stand alone.
import { basename, dirname, join, relative } from "node:path";
import { SOURCE_FILE } from "../analysis/parse.js";
import { isTest, Reader, sourcesIn } from "../analysis/project.js";
import { signOfBuild } from "../caller/index.js";
import { namedPackageAround } from "../root/package.js";
import { entriesOf, readCode, statOfGuess } from "../shared/disk/look.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { manifestIn } from "../shared/layout/manifest.js";
import { ancestorsOf, isWithin } from "../shared/layout/paths.js";
import { quote } from "../shared/text/printable.js";
import { planCalls } from "./calls.js";
import { OutputReader, type Unit } from "./output.js";
import { PackageShipper, packagesImportedBy } from "./packages.js";
import { Plan, type Item } from "./plan.js";
import { Policy } from "./policy.js";
import { carryOut, Shipped } from "./write.js";

/** Paths are absolute and real. */
export interface Order {
  readonly root: string;
  readonly output: string;
  readonly included: readonly string[];
  readonly isDryRun: boolean;
}

function codeFilesIn(directory: string): string[] {
  return entriesOf(directory).flatMap((entry) => {
    const path = join(directory, entry.name);
    return entry.isDirectory()
      ? codeFilesIn(path)
      : entry.isFile() && SOURCE_FILE.test(path)
        ? [path]
        : [];
  });
}

function refuse(output: string, fault: string): never {
  throw new TypeError(`${quote(output)} ${fault}. Name the directory that the build wrote.`);
}

function refuseSources(
  { root, output }: Order,
  own: string[],
  units: Unit[],
  policy: Policy,
): void {
  const holdsSource = units.some(
    ({ source, isSourceUnknown }) => !isSourceUnknown && isWithin(output, source),
  );
  const built = new Set(
    units.filter(({ isSourceUnknown }) => !isSourceUnknown).map((unit) => unit.built),
  );
  const isWritten = (file: string): boolean => !built.has(file) && signOfBuild(file) === undefined;
  const mayBeWritten = isWithin(root, output) && !policy.isIgnored(output);
  if (
    holdsSource ||
    (mayBeWritten && own.length > 0 && (basename(output) === "src" || own.every(isWritten)))
  )
    refuse(output, "holds the project's sources");
}

/** Node needs to know the module type, and the calls which package they were built in. */
function planManifests(plan: Plan, project: string, units: Unit[]): void {
  const text = (manifest: object): string => `${JSON.stringify(manifest, null, 2)}\n`;
  const sites = units.flatMap(({ site, to }) => (site && to === plan.output ? [site] : []));
  const { type } = ancestorsOf(project).map(manifestIn).find(Boolean) ?? {};
  const own = namedPackageAround(project);
  const home = sites.find(({ name }) => name === own?.name)?.home;
  if (own && home) plan.make(join(plan.output, home, "package.json"), text({ name: own.name }));
  const name = home ? undefined : own?.name;
  if (name !== undefined || type !== undefined)
    plan.make(join(plan.output, "package.json"), text({ name, type }));
}

export function ship(order: Order): { plan: Plan; written: Map<string, Item> } {
  const { root, output, included } = order;
  if (isWithin(output, root) || statOfGuess(join(output, ".git")))
    refuse(output, "is, or holds, the project's root");
  const policy = new Policy(root, output, included);
  const plan = new Plan(output, policy);
  const shipped = new Shipped(output);
  const project = isWithin(root, output) ? dirname(output) : root;

  const files = codeFilesIn(output).filter(
    (file) => !shipped.isOurs(file) && !isTest(relative(output, file)),
  );
  const isOwn = (file: string): boolean =>
    installedPackageOf(dirname(file)) === installedPackageOf(output);
  const outputReader = new OutputReader(root, output);
  const packages = new PackageShipper(plan, project, (file) => !shipped.isOurs(file));
  const units = files
    .filter((file) => file.endsWith("js"))
    .flatMap((file) => {
      const code = readCode(file) ?? "";
      if (isOwn(file)) for (const name of packagesImportedBy(code)) packages.add(name, file);
      return outputReader.unitsIn(file, code);
    });
  refuseSources(order, files.filter(isOwn), units, policy);

  // The output may have a marker by now, but what it names is the project's.
  const unknown = units.filter(({ isSourceUnknown }) => isSourceUnknown);
  const reader = new Reader(
    new Map(unknown.map(({ source }) => [source, join(project, basename(source))])),
  );
  const sources = [...new Set(units.map(({ source }) => source))].filter(
    (file) => !isTest(relative(root, file)),
  );
  const calls = reader.callsIn(sources);
  // A package that is copied whole has its own files, but may name the application's.
  const copied = packages.finish().flatMap(([from, to]) =>
    sourcesIn(from, [])
      .filter((source) => source.endsWith("js"))
      .map((source) => ({ source, built: join(to, relative(from, source)), from, to })),
  );
  const ofApplication = reader
    .callsIn(
      copied.map(({ source }) => source),
      (_, text) => text.includes("fromApp"),
    )
    .filter(({ meaning }) => meaning.kind === "path" && meaning.by === "fromApp");
  planCalls(plan, [...calls, ...ofApplication], [...units, ...copied], root, policy);
  for (const path of included) {
    const isNamed = [...plan.items.values()].some((item) => "from" in item && item.from === path);
    if (!isNamed) plan.copy(path, join(output, relative(root, path)), path);
  }
  plan.make(join(output, ".project-root"), "");
  planManifests(plan, project, units);
  for (const [about, why] of outputReader.unreadable) plan.problems.push({ about, why });
  for (const { file, why } of reader.unparsed)
    plan.unread.push({ about: file, why: `it cannot be parsed: ${why}` });
  return { plan, written: carryOut(plan, shipped, order.isDryRun) };
}
