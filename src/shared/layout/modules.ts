import { dirname, isAbsolute, join } from "node:path";
import { isFile } from "../disk/look.js";
import { builtin } from "../process/runtime.js";
import { ancestorsOf } from "./paths.js";
import { JS_OR_JSX_FILE, SCRIPT_SUFFIXES } from "./suffixes.js";

/** The module at an absolute `path`, whatever its suffix. */
export function findModule(path: string): string | undefined {
  if (!isAbsolute(path)) return undefined;
  const stems = [path.replace(JS_OR_JSX_FILE, ""), join(path, "index")];
  return [path, ...stems.flatMap((stem) => SCRIPT_SUFFIXES.map((suffix) => stem + suffix))].find(
    isFile,
  );
}

/** What a running program makes do with, to stay small: it asks Node, and guesses at aliases such as `@/lib/a`. Tools use `Resolver`. */
export function guessModule(specifier: string, importer: string): string | undefined {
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
