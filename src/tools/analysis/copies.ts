// Packages of the project that an installer has copied into node_modules, as pnpm and Yarn 1 do with
// a `file:` or an injected dependency. Such a copy is its own root.
import { basename, dirname, join, resolve } from "node:path";
import { scan } from "../../library/project/scan.js";
import { runSync } from "../../shared/disk/io.js";
import { isDirectory, realPath } from "../../shared/disk/look.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { manifestIn, packageNameIn } from "../../shared/layout/manifest.js";
import { lazy } from "../../shared/values/cache.js";
import { lookUpPackage } from "./resolver.js";
import { add } from "./syntax/scope.js";

/** The path in a dependency's range, if it is one. */
export function pathInRange(range: unknown): string | undefined {
  return /^(?:(?:file|link|portal):|(?=\.\.?\/))(.+)/.exec(String(range))?.[1];
}

export class LocalCopies {
  /** The one look at the project's files, which others share. */
  readonly filesNamed: (name: string) => readonly string[];
  /** The project's own packages. */
  readonly #packages: () => string[];
  readonly #originals = lazy(() => this.#find());

  constructor(root: string) {
    this.filesNamed = filesByNameIn(root);
    this.#packages = lazy(() => this.filesNamed("package.json").map(dirname));
  }

  /** The directory that an installed package was copied from, if it is such a copy. */
  originalOf(installed: string): string | undefined {
    return this.#originals().get(installed);
  }

  copyOf(original: string): string | undefined {
    return [...this.#originals()].find(([, each]) => each === original)?.[0];
  }

  #find(): Map<string, string> {
    const originals = new Map<string, string>();
    const named = lazy(() => new Map(this.#packages().map((each) => [packageNameIn(each), each])));
    // A copy's own ranges count from its original.
    const users = this.#packages().map((each) => [each, each] as const);
    for (const [user, home] of users) {
      const { dependencies, optionalDependencies, devDependencies } = manifestIn(home) ?? {};
      const ranges = [devDependencies, optionalDependencies, dependencies].flatMap((table) =>
        Object.entries<unknown>((table ?? {}) as Record<string, unknown>),
      );
      for (const [name, range] of ranges) {
        const path = pathInRange(range);
        const original = path === undefined ? named().get(name) : resolve(home, path);
        const found = original !== undefined && isDirectory(original) && lookUpPackage(name, user);
        const real = found ? realPath(found) : undefined;
        if (real === undefined || installedPackageOf(real) !== real || originals.has(real))
          continue;
        if (path === undefined && !/^workspace:/.test(String(range)) && !real.includes("@file+"))
          continue;
        originals.set(real, realPath(original!));
        users.push([real, original!]);
      }
    }
    return originals;
  }
}

/**
 * The files of a project that git does not ignore, found once and by name. Gives the function that
 * finds the files of some name.
 */
function filesByNameIn(root: string): (name: string) => readonly string[] {
  const all = lazy(() => {
    const table = new Map<string, string[]>();
    for (const each of runSync(scan(root, ["node_modules/"], [".gitignore"])))
      add(table, basename(each), each);
    return table;
  });
  return (name) => (all().get(name) ?? []).map((each) => join(root, each));
}
