// The directory of a package, as a file would resolve it. None of the package's code runs.
import { basename, dirname, join, resolve } from "node:path";
import { isCustomaryOutputName, isOutputName } from "../../shared/built/index.js";
import { realPath } from "../../shared/disk/look.js";
import { edgeAround } from "../../shared/layout/edges.js";
import { installedPackageOf, withoutVirtual } from "../../shared/layout/installed.js";
import { holdsPackage, isCopiedManifest, packageNameIn } from "../../shared/layout/manifest.js";
import { ancestorsOf, toPosix } from "../../shared/layout/paths.js";
import { builtin } from "../../shared/process/runtime.js";

interface Pnp {
  resolveToUnqualified(name: string, issuer: string): string | null;
}

/** The nearest directory at or above `directory` whose package.json has a name. */
export function namedPackageAround(
  directory: string,
): { directory: string; name: string } | undefined {
  const installed = installedPackageOf(directory);
  for (const each of ancestorsOf(directory)) {
    const name = packageNameIn(each);
    if (name !== undefined) return { directory: each, name };
    if (each === installed) break;
  }
  return undefined;
}

/** The package `name`, if `directory` lies in it. A copy of its package.json in the build's output is passed over. */
function ownPackageAround(directory: string, name: string): string | undefined {
  const own = namedPackageAround(directory);
  if (own?.name !== name) return undefined;
  const outer = namedPackageAround(dirname(own.directory));
  // Output with a marker of its own has been shipped, and stands alone.
  if (outer?.name !== name || edgeAround(own.directory) === own.directory) return own.directory;
  const top = basename(own.directory);
  const isOutput =
    isOutputName(top) ||
    isCustomaryOutputName(top) ||
    isCopiedManifest(own.directory, outer.directory);
  return isOutput ? outer.directory : own.directory;
}

/** `from` is the directory of the file that asks, as the module loader knows it. */
export function findPackage(name: string, from: string): string | undefined {
  const directory = withoutVirtual(from);
  const file = join(from, "index.js"); // the loaders want a file, of any name
  const modules = builtin("node:module");
  const load = modules.createRequire(file);
  const attempt = (find: () => string | null | undefined): string | undefined => {
    try {
      return find() ?? undefined;
    } catch {
      return undefined; // the next way may know it
    }
  };
  const { findPnpApi } = modules as { findPnpApi?: (file: string) => Pnp | null };
  const under = (parents: string[]): string | undefined =>
    parents.map((parent) => join(parent, name)).find(holdsPackage);
  const above = ancestorsOf(directory);
  const found =
    ownPackageAround(directory, name) ??
    attempt(() => findPnpApi?.(file)?.resolveToUnqualified(name, file)) ??
    under(above.map((each) => join(each, "node_modules"))) ??
    // NODE_PATH, and the caches of Deno and Bun. A package may be named like a built-in module.
    attempt(() => under(load.resolve.paths(`${name}/package.json`) ?? [])) ??
    attempt(() => dirname(load.resolve(`${name}/package.json`))) ??
    // A library in an application's bundle, which pnpm shows only to the package that depends on it.
    under(above.map((each) => join(each, "node_modules/.pnpm/node_modules"))) ??
    // Build output may have a package.json of its own.
    above.find((each) => packageNameIn(each) === name);
  return found && realPath(withoutVirtual(resolve(found)));
}

/** The name by which the package installed in `directory` is imported. */
export function installedName(directory: string): string {
  const name = toPosix(directory).split("node_modules/").at(-1)!;
  return (name.startsWith(".store/") && packageNameIn(directory)) || name;
}
