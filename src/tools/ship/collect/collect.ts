// The one loop: it takes code, and then all that this code needs, until nothing more is added.
import { dirname, join } from "node:path";
import { readCode } from "../../../shared/disk/look.js";
import { installedPackageOf } from "../../../shared/layout/installed.js";
import { isWithin } from "../../../shared/layout/paths.js";
import { quote } from "../../../shared/text/printable.js";
import { ImportResolver } from "../../analysis/index.js";
import type { Order, Plan } from "../plan.js";
import { Originals } from "../policy/originals.js";
import { Policy } from "../policy/policy.js";
import { besideBuilt, readCalls, type Calls, type Need } from "../read/needs.js";
import { unitsOfPackage } from "../read/output.js";
import { startsOfPaths } from "../read/plain.js";
import { mayCallUs } from "../read/sources.js";
import { Earlier } from "../record.js";
import { addCode, followImports, takeSettings } from "./code.js";
import { noteCommittedData, takeCommitted } from "./committed.js";
import { Contents } from "./contents.js";
import { soughtOf, takeBase, takeNeed, takeUnread } from "./data.js";
import { takeGuesses } from "./guesses.js";
import { homesOf, takeInstallInputs, takeManifests, takeOutput } from "./output.js";
import { Packages } from "./packages.js";
import { takePlainPaths } from "./plain.js";
import { noteStarters } from "./start.js";
import { Units } from "./units.js";
import { holdsCommittedSources } from "./whole.js";
import { withholdDanglingLinks, withholdWritten } from "./withhold.js";
import type { Collected, Work } from "./work.js";

function startCollecting(order: Order, plan: Plan): [Work, Packages] {
  const { root, output, included, release } = order;
  const policy = new Policy(
    root,
    release === undefined ? output : undefined,
    included,
    order.excluded,
  );
  const homes = release === undefined ? [] : homesOf(order, policy);
  const cwd = release === undefined ? undefined : (homes[0] ?? root);
  const originals = new Originals(policy, output === root ? undefined : output);
  const work: Work = {
    order,
    plan,
    policy,
    originals,
    earlier: new Earlier(output),
    contents: new Contents(plan, policy, { keepsLinks: release !== undefined, originals }),
    isOutputWritten: holdsCommittedSources(order, policy),
    homes,
    cwd,
    startsOfPaths: cwd === undefined ? undefined : startsOfPaths(cwd, output),
    holders: new Set(),
    opened: new Set(),
    needed: new Set(),
    written: new Set(),
    guesses: new Set(),
    hidden: new Set(),
    aliases: new ImportResolver(),
    code: new Map(),
    imports: [],
    dependencies: [],
    provided: new Set(),
  };
  const packages = new Packages(work);
  takeOutput(work);
  takeManifests(work);
  for (const home of homes) {
    packages.addDeclared(home);
    if (!order.withPackages) for (const each of takeInstallInputs(work, home)) packages.add(each);
  }
  for (const path of included) {
    const isInstalled = installedPackageOf(path) !== undefined;
    if (installedPackageOf(path) === path) packages.include(path);
    else if (isInstalled) work.contents.take(path, { skips: () => false });
    else
      addCode(
        work,
        work.contents.take(path).filter((file) => file === path || file.endsWith("js")),
      );
  }
  return [work, packages];
}

export async function collect(order: Order, plan: Plan): Promise<Collected> {
  const [work, packages] = startCollecting(order, plan);
  const units = new Units(order);
  const readNewCode = codeReader(work, packages, units);
  const readUsers = userReader(plan, packages, units);
  const takeAllImports = async (): Promise<void> => {
    do await packages.takeAhead();
    while (readNewCode() > 0);
    readUsers();
  };

  // What a call names may be more code, with imports and calls of its own.
  await takeAllImports();
  let calls: Calls;
  let foundMore: boolean;
  do {
    const before = work.code.size;
    calls = readCalls(order, units);
    for (const need of calls.needs) takeNeed(work, need);
    await takeAllImports();
    foundMore = work.code.size > before;
  } while (foundMore);

  for (const each of calls.unread) {
    if (each.named) takeBase(work, each.named);
    takeUnread(work, each);
  }
  takeGuesses(work);
  if (work.cwd === undefined) noteCommittedData(work);
  else takeCommitted(work, units.units);
  if (order.release !== undefined) {
    withholdWritten(work, calls.needs);
    withholdDanglingLinks(work);
  }
  noteStarters(work, packages.taken);
  for (const [about, why] of units.reader.unreadable) plan.problems.push({ about, why });
  const opaque = units.opaque();
  const sought = calls.needs.flatMap(soughtOf);
  for (const need of sought) noteLost(plan, need, units, opaque);
  const all = new Set([...units.units, ...calls.needs.map(({ unit }) => unit)]);
  return { ...work, ...calls, units: [...all], packages: packages.taken, opaque, sought };
}

/** Gives the function that adds the code of the installed packages which were met since its last call, and which use us. */
function userReader(plan: Plan, packages: Packages, units: Units): () => void {
  const seen = new Set<string>();
  return () => {
    for (const [directory, goes] of packages.met) {
      if (seen.has(directory)) continue;
      seen.add(directory);
      const isReadAsOwn = goes && plan.localPackages.has(directory);
      if (installedPackageOf(directory) !== undefined && !isReadAsOwn && mayCallUs(directory))
        units.whole.push(...unitsOfPackage(directory));
    }
  };
}

/** Gives the function that reads the code which was added since its last call, and says how many files that was. */
function codeReader(work: Work, packages: Packages, units: Units): () => number {
  const { output, root, release, withPackages } = work.order;
  const settled = new Set<string>();
  let done = 0;
  return () => {
    const fresh = [...work.code].slice(done);
    done = work.code.size;
    for (const [file, owner] of fresh.filter(([each]) => !each.endsWith(".json"))) {
      const text = readCode(file) ?? "";
      units.add(file, text, owner);
      // A build that traces packages has brought all that they import.
      const installed = installedPackageOf(dirname(file));
      if (owner === undefined && installed !== installedPackageOf(output)) {
        // Any other was imported by its path.
        const isBrought = output !== root && isWithin(output, file);
        if (installed && withPackages && !isBrought && !packages.met.has(installed))
          packages.include(installed);
        continue;
      }
      const found = followImports(work, file, text, (each) => packages.isNew(each, file));
      for (const specifier of found.packages) packages.addImported(specifier, file);
      takePlainPaths(work, file, found.paths);
      const names =
        file.endsWith("js") || owner !== undefined
          ? ["package.json"]
          : ["package.json", "tsconfig.json"];
      const key = join(dirname(file), names.at(-1)!);
      const isElsewhere = output === root || !isWithin(output, file) || names.length > 1;
      if (release !== undefined && isElsewhere && !settled.has(key)) {
        settled.add(key);
        takeSettings(work, file, names);
      }
    }
    return fresh.length;
  };
}

/** A call beside its source cannot find that from a bundle which names no source. */
function noteLost(plan: Plan, need: Need, units: Units, opaque: readonly string[]): void {
  const { named, unit, about } = need;
  const isUsedThere =
    named.use === "read" || (named.use !== "part" && besideBuilt(named, unit).path !== named.path);
  const isLost = opaque.includes(unit.built) && named.base.by === "fromHere" && isUsedThere;
  if (isLost && units.mayShow(need, opaque))
    plan.problems.push({
      about,
      why: `${quote(unit.built)} was built with neither the plugin nor a source map, so this call cannot find its source. Add one`,
    });
}
