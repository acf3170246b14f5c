// The production dependencies of a mirror, by the manifests, where they are installed.
import { basename, dirname, join } from "node:path";
import { entriesOf, isFile, realPath, statOfGuess } from "../shared/disk/look.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { dependenciesOf, manifestIn, type Manifest } from "../shared/layout/manifest.js";
import { ancestorsOf, isWithin } from "../shared/layout/paths.js";
import { quote } from "../shared/text/printable.js";
import type { Mirror } from "./mirror.js";
import { asInstalled } from "./packages.js";
import { asPublished } from "./published.js";
import { lookUp } from "./sources.js";

function neededBy(manifest: Manifest | undefined): { name: string; isRequired: boolean }[] {
  const has = (key: string, name: string): boolean => Object.hasOwn(manifest?.[key] ?? {}, name);
  const peers = (manifest?.peerDependenciesMeta ?? {}) as Record<
    string,
    { optional?: boolean } | undefined
  >;
  return [...new Set(dependenciesOf(manifest))]
    .filter(
      (name) =>
        has("dependencies", name) || has("optionalDependencies", name) || !peers[name]?.optional,
    )
    .map((name) => ({
      name,
      isRequired: has("dependencies", name) && !has("optionalDependencies", name),
    }));
}

/** Lets code in the directory `user` find a package as it does in the project. `found` leads to `real`. */
export function connect(
  mirror: Mirror,
  name: string,
  found: string,
  real: string,
  user: string,
): void {
  mirror.adopt(real, name);
  const [place, from] = [real, user].map((each) => mirror.placeOf(each)!);
  if (isWithin(mirror.root, found)) mirror.link(mirror.reach(found)!, place!);
  else if (place !== join(mirror.plan.top, "node_modules", name))
    mirror.link(join(from!, "node_modules", name), place!);
}

/** What lies beside packages and belongs to them: commands, the links that pnpm hoists, and what they generate. */
function takeCompanions(
  mirror: Mirror,
  taken: ReadonlySet<string>,
  users: readonly string[],
): void {
  const holders = [...users, ...taken]
    .flatMap(ancestorsOf)
    .filter((each) => isWithin(mirror.root, each));
  const directories = [
    ...new Set(
      holders.map((each) =>
        basename(each) === "node_modules" ? each : join(each, "node_modules"),
      ),
    ),
  ];
  const visit = (directory: string): void => {
    for (const entry of entriesOf(directory)) {
      const path = join(directory, entry.name);
      if (entry.isSymbolicLink()) {
        const real = statOfGuess(path) && realPath(path);
        if (
          real &&
          (taken.has(real) || (isFile(real) && mirror.plan.items.has(mirror.placeOf(real) ?? "")))
        )
          mirror.reach(path);
      } else if (/^(@|\.bin$)/.test(entry.name)) visit(path);
      else if (
        /^\.\w/.test(entry.name) &&
        [...taken].some((each) => dirname(each) === join(directory, `@${entry.name.slice(1)}`))
      )
        mirror.take(path, { isBuilt: () => true }); // as .prisma is to @prisma/client
    }
  };
  directories.forEach(visit);
  // pnpm's commands are scripts.
  for (const each of taken) {
    const { bin, name } = manifestIn(each) ?? {};
    const commands = typeof bin === "string" ? [basename(String(name))] : Object.keys(bin ?? {});
    for (const path of commands.flatMap((command) =>
      users.map((user) => join(user, "node_modules/.bin", command)),
    ))
      if (isFile(path) && realPath(path) === path) mirror.take(path, { isBuilt: () => true });
  }
}

/** Plans the packages that `homes` depend on. Gives each package with the files that were planned for it. */
export function takeDependencies(
  mirror: Mirror,
  homes: readonly string[],
  withInstalled: boolean,
): Map<string, string[]> {
  const { plan } = mirror;
  const packages = new Map<string, string[]>();
  const ahead = new Set(homes);
  for (const user of ahead) {
    const isOwn = installedPackageOf(user) === undefined;
    const manifest = manifestIn(user);
    if (!manifest && isOwn && isFile(join(user, "package.json")))
      plan.problems.push({ about: join(user, "package.json"), why: "it is not valid JSON" });
    for (const { name, isRequired } of neededBy(manifest)) {
      const found = lookUp(name, user);
      if (found === undefined) {
        const why = `its dependency ${quote(name)} is not installed. Install it, or pass --no-packages`;
        if (isRequired && withInstalled)
          (isOwn ? plan.problems : plan.notes).push({ about: join(user, "package.json"), why });
        continue;
      }
      const real = realPath(found);
      const isInstalled = installedPackageOf(real) !== undefined;
      const isTaken = withInstalled || (isOwn && !isInstalled && isWithin(mirror.root, real));
      if (isTaken) connect(mirror, name, found, real, user);
      if (ahead.has(real)) continue;
      ahead.add(real);
      packages.set(
        real,
        isTaken ? mirror.take(real, isInstalled ? asInstalled(real) : asPublished(real)) : [],
      );
      if (isTaken) plan.packages.add(mirror.placeOf(real)!);
    }
  }
  if (withInstalled) takeCompanions(mirror, new Set(packages.keys()), homes);
  return packages;
}
