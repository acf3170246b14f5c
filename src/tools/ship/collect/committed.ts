// Takes what is committed in the application's package. Libraries open files that no code names.
import { lstatSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { scan } from "../../../library/project/scan.js";
import { runSync } from "../../../shared/disk/io.js";
import { isFile, statOfGuess } from "../../../shared/disk/look.js";
import { isShipped } from "../../../shared/formats/shipped.js";
import { onlySetsType } from "../../../shared/layout/manifest.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import { endingIn, SOURCE_FILE, SUFFIX } from "../../../shared/layout/suffixes.js";
import { lazy } from "../../../shared/values/cache.js";
import { holdsTemplates, isConfigFile, isNamedLikeTest, seemsTest } from "../../analysis/index.js";
import { filesIn, type Unit } from "../read/output.js";
import { compiledSources } from "./compiled.js";
import { applicationOf } from "./output.js";
import type { Work } from "./work.js";

/** A package.json below one of these belongs to files that are handed out. */
const SERVED = /(^|[\\/])(public|static|assets|vendor|www)([\\/]|$)/;

const topEntryOf = (file: string, home: string): string =>
  join(home, file.slice(home.length + 1).split(sep)[0]!);

/** The files of the package that nothing has taken, and that may go for being committed. */
function filesLeftIn(
  home: string,
  work: Work,
  isCompiled: (source: string) => boolean,
): { files: string[]; packages: string[] } {
  const { order, contents, policy } = work;
  const packages: string[] = [];
  const isForeign = (directory: string): boolean => {
    const inside = relative(home, directory);
    if (
      inside.startsWith(".") ||
      /^(node_modules|__(fixtures|snapshots)__)$/.test(basename(directory))
    )
      return true;
    if (isNamedLikeTest(inside + sep) || isShipped(directory) || directory === order.release)
      return true;
    if (directory === order.output) return true;
    const isPackage = isFile(join(directory, "package.json")) && !onlySetsType(directory);
    if (!isPackage || holdsTemplates(inside) || SERVED.test(inside)) return false;
    return packages.push(directory) > 0;
  };
  const known = new Map([[home, true]]);
  const isOwn = (directory: string): boolean => {
    if (!known.has(directory))
      known.set(directory, isOwn(dirname(directory)) && !isForeign(directory));
    return known.get(directory)!;
  };
  const isSpare = (file: string): boolean =>
    SOURCE_FILE.test(file) &&
    !(dirname(file) === home && isConfigFile(file)) &&
    (seemsTest(file, home) || isCompiled(file));

  const names = runSync(scan(home, ["node_modules/"], [".gitignore"], policy.isExcluded));
  const unignored = names.map((name) => join(home, name));
  const tracked = [...policy.ignores.tracked().keys()].filter((file) =>
    file.startsWith(home + sep),
  );
  const files = [...new Set([...unignored, ...tracked])].filter(
    (file) =>
      isOwn(dirname(file)) && !contents.has(file) && !policy.isExcluded(file) && !isSpare(file),
  );
  return { files, packages };
}

export function takeCommitted(work: Work, units: readonly Unit[]): void {
  const home = applicationOf(work);
  const { contents, policy, plan, order } = work;
  const compiled = lazy(() => compiledSources(work, units));
  const { files, packages } = filesLeftIn(home, work, (file) => compiled().has(file));
  const wanted = new Set<string>();
  const tops = new Set<string>();
  const sizes = new Map<string, number>();
  for (const file of files) {
    const stats = statOfGuess(file);
    const tracked = policy.ignores.tracked().get(file);
    // The user's own rules for git may ignore it.
    if (!stats || tracked?.kind === "submodule" || (!tracked && policy.isIgnored(file, false)))
      continue;
    for (let each = file; each !== home && !wanted.has(each); each = dirname(each))
      wanted.add(each);
    tops.add(topEntryOf(file, home));
    sizes.set(file, stats.size);
  }
  const skips = (path: string): boolean => !wanted.has(path) && !isBehindLink(path, wanted);
  for (const top of tops) {
    const before = contents.parts.get(top)?.length;
    contents.take(top, { isGuess: true, skips }, "committed");
    const fresh = contents.parts.get(top)!.slice(before);
    if (fresh.length === 0) continue;
    if (!before) plan.onlyCommitted.add(plan.top + top.slice(order.root.length));
    const bytes = fresh.reduce((sum, { path }) => sum + (sizes.get(path) ?? 0), 0);
    plan.committed.set(top, bytes);
  }
  for (const about of packages.filter((each) => !policy.isExcludedWhole(each)))
    plan.notes.push({
      about,
      why: "it is another package, and stays. --include takes it",
      says: "stays",
    });
}

/** A link to a directory is one file to git, and stands for all that is in there. */
function isBehindLink(path: string, wanted: ReadonlySet<string>): boolean {
  const nearest = ancestorsOf(path).find((each) => wanted.has(each))!;
  return lstatSync(nearest).isSymbolicLink();
}

/** What only people and tools read, at a package's top. */
const PROJECT_FILES =
  /^(\.|(readme|licen[cs]e|changelog|contributing|dockerfile|docker-compose|makefile)\b|(package|[jt]sconfig|pnpm|cdk)\b.*\.(json|yaml)$)|\.lockb?$/i;

/** In place nothing goes for being committed, so the report names the data that stays. */
export function noteCommittedData(work: Work): void {
  const { order, policy, plan } = work;
  const home = applicationOf(work);
  const data = filesLeftIn(home, work, () => true).files.filter(
    (file) =>
      !endingIn(SUFFIX.script, SUFFIX.component).test(file) &&
      !(dirname(file) === home && PROJECT_FILES.test(basename(file))) &&
      !basename(file).startsWith(".") &&
      policy.isCommitted(file),
  );
  // The build may have copied it.
  const built = new Set(data.length > 0 ? filesIn(order.output).map((file) => basename(file)) : []);
  const taken = new Set([...work.contents.parts.keys()].flatMap(ancestorsOf));
  const outermost = (file: string): string =>
    ancestorsOf(file).findLast(
      (each) =>
        isWithin(home, each) && each !== home && !taken.has(each) && basename(each) !== "src",
    ) ?? file;
  plan.behind.push(...new Set(data.filter((file) => !built.has(basename(file))).map(outermost)));
}
