import { dirname, isAbsolute, join } from "node:path";
import { isFile } from "../disk/look.js";
import { builtin } from "../process/runtime.js";
import { ancestorsOf } from "./paths.js";

/** The files that people write code in. */
export const SOURCE_FILE = /(?<!\.d)\.([cm]?[jt]sx?|vue|svelte|astro)$/;

const SCRIPT_SUFFIXES = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];

/** The file that an import of an absolute `path` means to TypeScript or a bundler. */
export function findModule(path: string): string | undefined {
  if (!isAbsolute(path)) return undefined;
  const stems = [path.replace(/\.[cm]?jsx?$/, ""), join(path, "index")];
  return [path, ...stems.flatMap((stem) => SCRIPT_SUFFIXES.map((suffix) => stem + suffix))].find(
    isFile,
  );
}

/** The file that `specifier` probably means. Aliases such as `@/lib/a` are guessed, not looked up. */
export function importedFile(specifier: string, importer: string): string | undefined {
  if (specifier.startsWith(".")) return findModule(join(dirname(importer), specifier));
  try {
    return findModule(builtin("node:module").createRequire(importer).resolve(specifier));
  } catch {
    const path = specifier.replace(/^([@~#]\/|[@~#$])/, "");
    for (const directory of ancestorsOf(dirname(importer))) {
      const found = findModule(join(directory, path)) ?? findModule(join(directory, "src", path));
      if (found) return found;
    }
    return undefined;
  }
}
