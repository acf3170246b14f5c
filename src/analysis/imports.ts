// Which file an import means, and which files import one.
import { basename, dirname, extname, join, resolve } from "node:path";
import { readCode, realPath, statOfGuess } from "../shared/disk/look.js";
import { findModule, importedFile } from "../shared/layout/modules.js";
import { compilerOptionsAround, CONFIGS } from "../shared/layout/tsconfig.js";
import { builtin } from "../shared/process/runtime.js";
import { findPackage, isLibraryFile } from "../root/package.js";
import { MENTION } from "../shared/formats/library.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { dependsOnLibrary, manifestIn } from "../shared/layout/manifest.js";

/** What a text seems to import. It is quick, and errs only by naming too much: comments count. */
export function likelyImportsIn(text: string): string[] {
  const found = text.matchAll(
    /(?:\bfrom|\bimport\s*\(?|[rR]equire\w*(?:\.resolve)?\s*\()\s*["'`]([^"'`\n]+)["'`]/g,
  );
  return [...new Set(Array.from(found, ([, specifier]) => specifier!))];
}

/** The package that a specifier names, if it names one. */
export function packageNamedBy(specifier: string): string | undefined {
  if (builtin("node:module").isBuiltin(specifier)) return undefined;
  return /^(@[\w.~-]+\/)?\w[\w.~-]*(?=\/|$)/.exec(specifier)?.[0];
}

/** TypeScript's `paths`, each with the absolute targets. */
type Aliases = [string, string[]][];

function aliasesAround(directory: string): Aliases {
  const { paths = {}, pathsIn = directory, baseUrl = pathsIn } = compilerOptionsAround(directory);
  return Object.entries(paths).map(([name, targets]) => [
    name,
    [targets].flat().map((each) => resolve(baseUrl, String(each))),
  ]);
}

/** A package that only `import` may load is not found by `require`'s rules. */
function entryOf(name: string, subpath: string, from: string): string | undefined {
  const directory = findPackage(name, from);
  const { exports, main = "." } = (directory && manifestIn(directory)) || {};
  let target =
    (exports as Record<string, unknown> | undefined)?.[`.${subpath}`] ??
    (subpath ? `.${subpath}` : (exports ?? main));
  while (typeof target === "object" && target !== null)
    target = Object.entries(target).find(([key]) =>
      /^(node|import|require|default)$/.test(key),
    )?.[1];
  return directory && typeof target === "string" ? findModule(join(directory, target)) : undefined;
}

export class Imports {
  readonly #homes = new Map<string, string>();
  readonly #aliases = new Map<string, Aliases>();
  readonly #files = new Map<string, string | undefined>();

  readonly #preferred: (file: string) => string;

  /** `preferred` may give another file for what a package's name leads to. */
  constructor(preferred = (file: string): string => file) {
    this.#preferred = preferred;
  }

  fileOf(specifier: string, importer: string): string | undefined {
    if (builtin("node:module").isBuiltin(specifier)) return undefined;
    const from = specifier.startsWith(".") ? dirname(importer) : this.#homeOf(dirname(importer));
    const key = `${from}\0${specifier}`;
    if (!this.#files.has(key)) this.#files.set(key, this.#find(specifier, importer));
    return this.#files.get(key);
  }

  #find(specifier: string, importer: string): string | undefined {
    if (specifier.startsWith(".")) return importedFile(specifier, importer);
    const aliased = this.#aliasesFor(dirname(importer)).flatMap(([name, targets]) => {
      const [start = "", end] = name.split("*");
      if (end === undefined) return name === specifier ? targets : [];
      const isMatch = specifier.startsWith(start) && specifier.endsWith(end);
      const middle = specifier.slice(start.length, specifier.length - end.length);
      return isMatch ? targets.map((each) => each.replace("*", () => middle)) : [];
    });
    const name = packageNamedBy(specifier);
    const found =
      aliased.map(findModule).find(Boolean) ??
      (name && entryOf(name, specifier.slice(name.length), dirname(importer))) ??
      importedFile(specifier, importer);
    return found && this.#preferred(realPath(found));
  }

  /** The nearest directory that has a say in what a name means. */
  #homeOf(directory: string): string {
    if (!this.#homes.has(directory)) {
      const isHome =
        directory === dirname(directory) ||
        [...CONFIGS, "package.json", "node_modules"].some((name) =>
          statOfGuess(join(directory, name)),
        );
      this.#homes.set(directory, isHome ? directory : this.#homeOf(dirname(directory)));
    }
    return this.#homes.get(directory)!;
  }

  #aliasesFor(directory: string): Aliases {
    const home = this.#homeOf(directory);
    if (!this.#aliases.has(home)) this.#aliases.set(home, aliasesAround(home));
    return this.#aliases.get(home)!;
  }

  /** Those of `files`, each given with its likely imports, that import one of `targets`. */
  importersOf(
    targets: ReadonlySet<string>,
    files: Iterable<[string, readonly string[]]>,
  ): string[] {
    const stem = (path: string): string =>
      basename(path, /\.[cm]?[jt]sx?$/.test(path) ? extname(path) : "");
    const stems = new Set(
      [...targets].flatMap((file) =>
        stem(file) === "index" ? ["index", basename(dirname(file)), ".", ".."] : [stem(file)],
      ),
    );
    // A relative import ends in its file's name. Any other has to be looked up.
    const mayLead = (specifier: string): boolean =>
      !specifier.startsWith(".") || stems.has(stem(specifier));
    return [...files]
      .filter(([file, specifiers]) =>
        specifiers.some((each) => mayLead(each) && targets.has(this.fileOf(each, file) ?? "")),
      )
      .map(([file]) => file);
  }
}

export const mentionsLibrary = (text: string): boolean =>
  MENTION.test(text) || /["']from-root["'/]/.test(text);

/** Whether a file may have one of our functions to give, going by its text and its package. */
export function mayUseLibrary(file: string): boolean {
  const installed = installedPackageOf(dirname(file));
  const isUser = installed !== undefined && dependsOnLibrary(manifestIn(installed));
  return !isLibraryFile(file) && (isUser || mentionsLibrary(readCode(file) ?? ""));
}
