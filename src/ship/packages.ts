// The packages that output which is shipped in place still imports, without which a copy of it would not start.
import { dirname, join } from "node:path";
import { importsIn, likelyImportsIn, packageNamedBy } from "../analysis/imports.js";
import { findPackage, namedPackageAround } from "../root/package.js";
import { isFile } from "../shared/disk/look.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { dependenciesOf, manifestIn, type Manifest } from "../shared/layout/manifest.js";
import { ancestorsOf, isWithin } from "../shared/layout/paths.js";
import type { Folder } from "./folding.js";
import { USE_TO, type Plan } from "./plan.js";
import type { Manner } from "./policy.js";
import { asPublished } from "./published.js";
import type { Earlier } from "./record.js";
import { mayCallUs } from "./sources.js";

/** The packages that some code imports, of those that are `wanted`. It is parsed only if it seems to import one. */
export function packagesImportedBy(
  code: string,
  file: string,
  isWanted: (name: string) => boolean,
): string[] {
  const namesIn = (specifiers: string[]): string[] => [
    ...new Set(specifiers.flatMap((each) => packageNamedBy(each) ?? [])),
  ];
  const likely = namesIn(likelyImportsIn(code)).filter(isWanted);
  return likely.length > 0
    ? namesIn(importsIn(code, file)).filter((name) => likely.includes(name))
    : [];
}

/** All of an installed package but the packages inside it. */
export const asInstalled = (directory: string): Manner => ({
  skips: (path) => path === join(directory, "node_modules"),
});

/** Lays packages out as npm would: at the top, and below their user where two versions meet. */
export class PackageShipper {
  /** The originals, by their places in the output. */
  readonly #placed = new Map<string, string>();
  readonly #ahead: [from: string, to: string][] = [];
  /** The names that the output imports, and those of them that the build has put there. */
  readonly #imported = new Set<string>();
  readonly #there = new Set<string>();
  readonly #plan: Plan;
  readonly #project: string;
  readonly #earlier: Earlier;
  readonly #manifest: Manifest | undefined;

  /** `project` is the directory that the output's imports were resolved from. */
  constructor(plan: Plan, project: string, earlier: Earlier) {
    this.#plan = plan;
    this.#project = project;
    this.#earlier = earlier;
    this.#manifest = manifestIn(namedPackageAround(project)?.directory ?? project);
  }

  /** Whether the build has put a package where a built file finds it. */
  #isThere(name: string, built: string): boolean {
    return ancestorsOf(dirname(built))
      .filter((directory) => isWithin(this.#plan.top, directory))
      .map((directory) => join(directory, "node_modules", name, "package.json"))
      .some((file) => isFile(file) && !this.#earlier.isOurs(file));
  }

  /** Notes the packages that a built file imports. */
  addImportsOf(built: string, code: string): void {
    const isNew = (name: string): boolean => {
      if (this.#imported.has(name) || name === this.#manifest?.name) return false;
      if (this.#isThere(name, built)) this.#there.add(name);
      else return findPackage(name, this.#project) !== undefined;
      return false;
    };
    for (const name of packagesImportedBy(code, built, isNew)) {
      const found = findPackage(name, this.#project)!;
      this.#imported.add(name);
      const isForDevelopment =
        name !== "from-root" &&
        Object.hasOwn(this.#manifest?.devDependencies ?? {}, name) &&
        !dependenciesOf(this.#manifest).includes(name);
      if (isForDevelopment)
        this.#plan.leftOut.push({ about: found, why: "it is only a devDependency" });
      else this.place(name, found);
    }
  }

  place(name: string, original: string, user = this.#plan.top): void {
    const seen = ancestorsOf(user)
      .map((directory) => this.#placed.get(join(directory, "node_modules", name)))
      .find(Boolean);
    if (seen === original) return;
    const to = join(seen === undefined ? this.#plan.top : user, "node_modules", name);
    this.#placed.set(to, original);
    this.#ahead.push([original, to]);
  }

  /** Plans the copies of those noted, and of all that they depend on. Gives those that may use the library. */
  finish(folder: Folder): [from: string, to: string][] {
    const isLinked = (from: string): boolean => installedPackageOf(from) === undefined;
    for (const [from, to] of this.#ahead) {
      this.#plan.packages.add(to);
      // Its calls may lead to any of its sources.
      const skips = (path: string): boolean =>
        path === join(from, "node_modules") || path === join(from, ".git");
      folder.copy(
        from,
        to,
        from,
        isLinked(from)
          ? isWithin(from, this.#project)
            ? asPublished(from)
            : { ...asPublished(from), skips }
          : asInstalled(from),
      );
      for (const name of dependenciesOf(manifestIn(from))) {
        const found = findPackage(name, from);
        // Two versions that need each other would nest for ever.
        if (found !== undefined && to.split("node_modules").length < 20)
          this.place(name, found, to);
      }
    }
    return this.#ahead.filter(([from]) => mayCallUs(from));
  }

  /** Names the dependencies that stay behind. `sources` are known to be in the output. */
  noteBehind(sources: readonly string[]): void {
    const directories = new Set(sources.map((file) => dirname(file)));
    const bundled = new Set([...directories].map((each) => namedPackageAround(each)?.name));
    const behind = Object.keys(this.#manifest?.dependencies ?? {}).filter(
      (name) =>
        name !== "from-root" &&
        !bundled.has(name) &&
        !this.#there.has(name) &&
        !this.#placed.has(join(this.#plan.top, "node_modules", name)),
    );
    const why = `a dependency that the output does not import. If it is not bundled but loaded by name, ${USE_TO.toLowerCase()}`;
    for (const about of behind) this.#plan.leftOut.push({ about, why });
  }
}
