// Which file an import means: to Node, or else to TypeScript and its loaders.
import { dirname, extname, isAbsolute, join, relative, resolve } from "node:path";
import { spellings } from "../../library/caller/index.js";
import { isFile, realPath, statOfGuess } from "../../shared/disk/look.js";
import { holdsPackage, manifestIn, type Manifest } from "../../shared/layout/manifest.js";
import { guessModule } from "../../shared/layout/modules.js";
import { ancestorsOf, isWithin, toPosix } from "../../shared/layout/paths.js";
import { isTypeScript, JS_OR_JSX_FILE } from "../../shared/layout/suffixes.js";
import {
  compilerOptionsAround,
  compilerOptionsIn,
  CONFIGS,
  type CompilerOptions,
} from "../../shared/layout/tsconfig.js";
import { builtin } from "../../shared/process/runtime.js";

/** The project as it is, or a release as it is planned. */
export interface Disk {
  isFile(path: string): boolean;
  manifestIn(directory: string): Manifest | undefined;
}

const PROJECT: Disk = { isFile, manifestIn };
const NODE_SUFFIXES = [".js", ".json", ".node"];
const TYPED_SUFFIXES = [".ts", ".tsx"];
const OTHER_SUFFIXES = [".jsx", ".cjs", ".mjs", ".mts", ".cts"];

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** The relative import that leads from one file to another. */
export const specifierOf = (file: string, importer: string): string =>
  `./${toPosix(relative(dirname(importer), file))}`.replace(/^\.\/(?=\.\.\/)/, "");

/** The package that a specifier names, if it names one. */
export function packageNamedBy(specifier: string): string | undefined {
  if (builtin("node:module").isBuiltin(specifier)) return undefined;
  return /^(@[\w.~-]+\/)?\w[\w.~-]*(?=\/|$)/.exec(specifier)?.[0];
}

/** Where Node finds a package from a directory, before it follows links. */
export function lookUpPackage(
  name: string,
  from: string,
  isThere = holdsPackage,
): string | undefined {
  return ancestorsOf(from)
    .filter((each) => !/[\\/]node_modules$/.test(each))
    .map((each) => join(each, "node_modules", name))
    .find((each) => isThere(each));
}

/** The file that a path from a directory means. A TypeScript importer gets a source before what was compiled from it. */
export function fileAt(
  path: string,
  from: string,
  { disk = PROJECT, isTyped = false } = {},
): string | undefined {
  const asFile = (name: string): string | undefined => {
    const stem = name.replace(JS_OR_JSX_FILE, "");
    const own = extname(name).replace("j", "t");
    const sources = stem === name ? [] : [stem + own, ...(own === ".ts" ? [`${stem}.tsx`] : [])];
    const adding = (suffixes: string[]): string[] => suffixes.map((suffix) => name + suffix);
    const [typed, plain] = [adding(TYPED_SUFFIXES), adding(NODE_SUFFIXES)];
    const likely = isTyped ? [sources, name, typed, plain] : [name, plain, sources, typed];
    return [...likely.flat(), ...adding(OTHER_SUFFIXES)].find((each) => disk.isFile(each));
  };
  // An alias may put `#name` into a path. That is no URL's fragment.
  for (const spelling of /(^|\/)#/.test(path) ? [path] : spellings(path)) {
    const whole = resolve(from, spelling);
    const file = /(^|\/)\.{0,2}$/.test(spelling) ? undefined : asFile(whole);
    if (file !== undefined) return file;
    const { main } = disk.manifestIn(whole) ?? {};
    const inside = typeof main === "string" ? [main, `${main}/index`, "index"] : ["index"];
    const entry = inside.map((name) => asFile(join(whole, name))).find(Boolean);
    if (entry !== undefined) return entry;
  }
  return undefined;
}

/** The entry of a table with `*` in its keys, and what that stands for. The longest start wins; for Node, then the longest key. */
function matchIn(table: unknown, key: string, isNodes: boolean): [unknown, string?] | undefined {
  const entries = Object.entries((table ?? {}) as Record<string, unknown>);
  const exact = entries.find(([name]) => name === key);
  if (exact) return [exact[1]];
  const fitting = entries.flatMap(([name, target]) => {
    const [start = "", end] = name.split("*");
    const fits =
      end !== undefined && key.startsWith(start) && key.slice(start.length).endsWith(end);
    const star = key.slice(start.length, key.length - (end ?? "").length);
    return fits && (star !== "" || !isNodes) ? { start, name, target, star } : [];
  });
  const [best] = fitting.sort(
    (a, b) => b.start.length - a.start.length || (isNodes ? b.name.length - a.name.length : 0),
  );
  return best && [best.target, best.star];
}

/** What a target of `exports` or `imports` may stand for, in order. With no `conditions`, any holds that is for running. */
function alternativesOf(target: unknown, conditions?: readonly string[]): (string | null)[] {
  if (target === null || typeof target === "string") return [target];
  return Object.entries<unknown>((target ?? {}) as Record<string, unknown>)
    .filter(([name]) => Array.isArray(target) || (conditions?.includes(name) ?? true))
    .flatMap(([, each]) => alternativesOf(each, conditions))
    .filter((each) => !/\.d\.[cm]?ts$/.test(each ?? ""));
}

function targetsIn(table: unknown, key: string, conditions?: readonly string[]): string[] {
  const [target, star] = matchIn(table, key, true) ?? [];
  return alternativesOf(target, conditions)
    .slice(0, conditions && 1)
    .flatMap((each) => (star === undefined ? each : each?.replaceAll("*", () => star)) ?? []);
}

function exportsOf({ exports }: Manifest): unknown {
  const isTable = Object.keys(exports as object).some((key) => key.startsWith("."));
  return isTable ? exports : { ".": exports };
}

/** What the nearest package.json makes of a `#` import, or of its own name: imports from its directory. */
export function redirected(
  specifier: string,
  from: string,
  { disk = PROJECT, conditions }: { disk?: Disk; conditions?: readonly string[] } = {},
): { home: string; targets: string[] } | undefined {
  const home = ancestorsOf(from).find((each) => disk.isFile(join(each, "package.json")));
  if (home === undefined) return undefined;
  const manifest = disk.manifestIn(home) ?? {};
  if (specifier.startsWith("#"))
    return { home, targets: targetsIn(manifest.imports, specifier, conditions) };
  const name = packageNamedBy(specifier);
  if (!manifest.exports || name === undefined || name !== manifest.name) return undefined;
  const key = `.${specifier.slice(name.length)}`;
  return { home, targets: targetsIn(exportsOf(manifest), key, conditions) };
}

/** The files of one's own that `importer` may get for an import, under any condition. */
export function ownFilesOf(specifier: string, importer: string, disk: Disk): string[] {
  const from = dirname(importer);
  const { home = from, targets = [] } = isRelative(specifier)
    ? { targets: [specifier] }
    : (redirected(specifier, from, { disk }) ?? {});
  const manner = { disk, isTyped: isTypeScript(importer) };
  return targets.filter(isRelative).flatMap((target) => fileAt(target, home, manner) ?? []);
}

/** A directory that has a say in what a name means. */
interface Home {
  readonly directory: string;
  readonly options: CompilerOptions;
  /** Those of the configs that its tsconfig.json refers to. */
  readonly referenced: readonly CompilerOptions[];
  readonly isModule: boolean;
}

/** Whether a config's `files` or `include` may hold a file. Of a pattern, only the directory counts. */
function includes(
  { files, include, exclude = [], readFrom = [] }: CompilerOptions,
  file: string,
): boolean {
  if (files?.includes(file)) return true;
  const directoryOf = (pattern: string): string => pattern.replace(/[\\/][^\\/]*[*?].*/, "");
  const patterns = include ?? (files ? [] : readFrom.slice(0, 1).map((config) => dirname(config)));
  const holds = (pattern: string): boolean => isWithin(directoryOf(pattern), file);
  return patterns.some(holds) && !exclude.some((each) => !/[*?]/.test(each) && holds(each));
}

/** A tsconfig.json may leave its files to those that it refers to, as Vite's templates do. */
function compilerOptionsFor(importer: string, { options, referenced }: Home): CompilerOptions {
  if (referenced.length === 0 || (options.paths && includes(options, importer))) return options;
  return referenced.find((each) => includes(each, importer)) ?? options;
}

function referencedBy({ references = [] }: CompilerOptions): CompilerOptions[] {
  return references.map((path) =>
    compilerOptionsIn(isFile(path) ? path : join(path, "tsconfig.json")),
  );
}

/** It remembers its answers, so it is for one look at a project. */
export class ImportResolver {
  readonly #homes = new Map<string, Home>();
  readonly #files = new Map<string, string | undefined>();
  readonly #preferred: (file: string) => string;

  /** `preferred` may give another file for what a package's name leads to. */
  constructor(preferred = (file: string): string => file) {
    this.#preferred = preferred;
  }

  fileOf(specifier: string, importer: string): string | undefined {
    if (builtin("node:module").isBuiltin(specifier)) return undefined;
    const isPath = isRelative(specifier) || isAbsolute(specifier);
    const home = isPath ? undefined : this.#homeOf(dirname(importer));
    const from = home?.directory ?? dirname(importer);
    const config = home && compilerOptionsFor(importer, home).readFrom?.[0];
    const key = [from, config, extname(importer), specifier].join("\0");
    if (!this.#files.has(key)) {
      const found = isPath
        ? fileAt(specifier, from, { isTyped: isTypeScript(importer) })
        : this.#byName(specifier, importer);
      this.#files.set(key, found && (isPath ? found : this.#preferred(realPath(found))));
    }
    return this.#files.get(key);
  }

  #byName(specifier: string, importer: string): string | undefined {
    const home = this.#homeOf(dirname(importer));
    const { directory, isModule } = home;
    const {
      paths,
      pathsIn = directory,
      baseUrl,
      customConditions = [],
    } = compilerOptionsFor(importer, home);
    const isTyped = isTypeScript(importer);
    const [aliases = baseUrl ? specifier : [], star = ""] = matchIn(paths, specifier, false) ?? [];
    const aliased = [aliases]
      .flat()
      .map((each) => String(each).replace("*", () => star))
      .map((each) => fileAt(each, baseUrl ?? pathsIn, { isTyped }));
    // A module may import in both ways, and a bundler asks for `import` whatever the module is.
    const isImport = /\.m[jt]s$/.test(importer) || (isModule && !/\.c[jt]s$/.test(importer));
    const byNode = (isImport ? ["import", "require"] : ["require", "import"]).map((way) => {
      // TypeScript does not know `module-sync`, and Node knows no condition of a tsconfig.json.
      const own = isTyped ? customConditions : ["module-sync"];
      return () => this.#byNode(specifier, importer, [way, "node", "default", ...own]);
    });
    // Other tools' aliases are in configs that have to be run.
    const isAlias =
      /^[@~#$]/.test(specifier) && !lookUpPackage(packageNamedBy(specifier) ?? "\0", directory);
    return (
      aliased.find(Boolean) ??
      byNode[0]!() ??
      byNode[1]!() ??
      (isAlias ? guessModule(specifier, importer) : undefined)
    );
  }

  #byNode(specifier: string, importer: string, conditions: string[]): string | undefined {
    const { directory, options } = this.#homeOf(dirname(importer));
    const manner = { isTyped: isTypeScript(importer) };
    const own = redirected(specifier, directory, { conditions });
    const [target] = own?.targets ?? [specifier];
    if (target === undefined) return undefined;
    if (own && isRelative(target)) {
      // TypeScript takes its own output for the source that it is made from.
      const { outDir, rootDir } = options;
      const path = join(own.home, target);
      const isOutput = manner.isTyped && outDir && rootDir && isWithin(outDir, path);
      const source = isOutput ? fileAt(relative(outDir, path), rootDir, manner) : undefined;
      return source ?? fileAt(target, own.home, manner);
    }
    const name = packageNamedBy(target);
    const found = name && lookUpPackage(name, own?.home ?? directory);
    if (!found) return undefined;
    const [manifest, key] = [manifestIn(found), `.${target.slice(name.length)}`];
    const [inside] = manifest?.exports ? targetsIn(exportsOf(manifest), key, conditions) : [key];
    return inside && fileAt(inside, found, manner);
  }

  #homeOf(directory: string): Home {
    let home = this.#homes.get(directory);
    if (home) return home;
    const isHome =
      directory === dirname(directory) ||
      [...CONFIGS, "package.json", "node_modules"].some((name) =>
        statOfGuess(join(directory, name)),
      );
    if (isHome) {
      const options = compilerOptionsAround(directory);
      const nearest = ancestorsOf(directory).find((each) => isFile(join(each, "package.json")));
      const isModule =
        manifestIn(nearest ?? directory)?.type === "module" ||
        /^(es|preserve)/i.test(options.module ?? "");
      home = { directory, options, referenced: referencedBy(options), isModule };
    } else home = this.#homeOf(dirname(directory));
    this.#homes.set(directory, home);
    return home;
  }
}
