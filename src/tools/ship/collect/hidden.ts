// Directories that a tool has made among the packages, as node_modules/.prisma is made for @prisma/client.
import { basename, dirname, join } from "node:path";
import { entriesOf, isDirectory, readCode } from "../../../shared/disk/look.js";
import { ancestorsOf } from "../../../shared/layout/paths.js";
import { likelyImportsIn, lookUpPackage, packageNamedBy } from "../../analysis/index.js";
import { filesIn } from "../read/output.js";
import type { Work } from "./work.js";

/** What installers and build tools keep there for themselves. */
const NOT_FOR_RUNNING = /^\.(bin|cache|pnpm|store|deno|bun|vite.*|vitest|astro|tmp|ignored.*)$/;

/** The node_modules that a package lies in. */
export const modulesAround = (directory: string): string | undefined =>
  ancestorsOf(dirname(directory))
    .slice(0, 2)
    .find((each) => basename(each) === "node_modules");

const importsOfDirectory = (directory: string): string[] =>
  filesIn(directory).flatMap((file) =>
    file.endsWith("js") ? likelyImportsIn(readCode(file) ?? "") : [],
  );

/** Gives the function that finds those beside an installed package which it needs. */
export function hiddenFinder(): (directory: string) => string[] {
  const known = new Map<string, string[]>();
  return (directory) => {
    const modules = modulesAround(directory);
    if (modules === undefined) return [];
    if (!known.has(modules)) {
      const names = entriesOf(modules).map(({ name }) => name);
      known.set(
        modules,
        names.filter(
          (name) =>
            name.startsWith(".") && !NOT_FOR_RUNNING.test(name) && isDirectory(join(modules, name)),
        ),
      );
    }
    const names = known.get(modules)!;
    const imported = new Set(
      names.length > 0 ? importsOfDirectory(directory).flatMap((each) => each.split("/")) : [],
    );
    const scope = basename(dirname(directory)).replace("@", ".");
    return names
      .filter((name) => name === scope || imported.has(name))
      .map((name) => join(modules, name));
  };
}

/** For an import such as `.prisma/client` in one's own code. Gives the packages that this imports in its turn. */
export function takeHidden(
  { hidden, contents, order }: Work,
  specifier: string,
  importer: string,
): string[] {
  const found = order.withPackages
    ? lookUpPackage(specifier.split("/")[0]!, dirname(importer))
    : undefined;
  if (found === undefined || hidden.has(found)) return [];
  hidden.add(found);
  contents.take(found, { isBuilt: () => true });
  return importsOfDirectory(found).filter((each) => packageNamedBy(each));
}
