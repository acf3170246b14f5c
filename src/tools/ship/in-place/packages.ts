// Lays packages out in one directory as npm would: at the top, and below their user where two versions meet.
import { basename, dirname, join } from "node:path";
import { namedPackageAround } from "../../../library/root/package.js";
import { manifestIn } from "../../../shared/layout/manifest.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import { modulesAround } from "../collect/hidden.js";
import type { Collected, Dependency } from "../collect/work.js";
import type { Copier } from "./copier.js";

/** Two versions that need each other would nest for ever. The check reports what is then missing. */
const DEEPEST = 20;

export function placePackages(
  { plan, dependencies, packages, hidden }: Collected,
  copier: Copier,
): void {
  const placed = plan.packages;
  const place = ({ name, real }: Dependency, user: string): void => {
    const seen = ancestorsOf(user)
      .map((each) => placed.get(join(each, "node_modules", name)))
      .find(Boolean);
    const to = join(seen === undefined ? plan.top : user, "node_modules", name);
    if (seen !== real && !placed.has(to) && to.split("node_modules").length < DEEPEST)
      placed.set(to, real);
  };
  const byUser = new Map<string | undefined, Dependency[]>();
  for (const each of dependencies) {
    const owner = isWithin(plan.top, each.user)
      ? undefined
      : ancestorsOf(each.user).find((above) => packages.has(above));
    byUser.set(owner, [...(byUser.get(owner) ?? []), each]);
  }
  for (const each of byUser.get(undefined) ?? []) place(each, plan.top);
  // A user's own come before any that is further in, so none hides what an inner one has found.
  for (const [to, from] of placed) {
    for (const each of byUser.get(from) ?? []) place(each, to);
    copier.copy(from, to, from);
    for (const each of packages.get(from) ?? [])
      copier.copy(each, join(modulesAround(to)!, basename(each)), from, to);
  }
  for (const each of hidden)
    copier.copy(each, join(plan.top, "node_modules", basename(each)), each);
}

/** Names the dependencies that stay behind. `project` is the directory that the output was built in. */
export function noteBehind({ plan, units, provided }: Collected, project: string): void {
  const directories = new Set(units.map(({ source }) => dirname(source)));
  const bundled = new Set([...directories].map((each) => namedPackageAround(each)?.name));
  const { dependencies } = manifestIn(namedPackageAround(project)?.directory ?? project) ?? {};
  for (const name of Object.keys(dependencies ?? {})) {
    const isThere =
      bundled.has(name) ||
      provided.has(name) ||
      plan.packages.has(join(plan.top, "node_modules", name));
    if (name !== "from-root" && !isThere)
      plan.leftOut.push({ about: name, reason: "not imported" });
  }
}
