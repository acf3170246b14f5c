// The settings of a tsconfig.json that say where files are, read as tsc reads them.
import { dirname, isAbsolute, join, resolve } from "node:path";
import { throwIfTemporary } from "../disk/codes.js";
import { isFile, realPath } from "../disk/look.js";
import { builtin } from "../process/runtime.js";
import { readSource } from "../text/encoding.js";
import { parseJsonc } from "../text/jsonc.js";
import { manifestIn } from "./manifest.js";
import { ancestorsOf } from "./paths.js";

export const CONFIGS = ["tsconfig.json", "jsconfig.json"];

/** With the lists of inputs, which stand beside them in the file. Paths are absolute, but for the targets of `paths`. */
export interface CompilerOptions {
  outDir?: string;
  rootDir?: string;
  baseUrl?: string;
  noEmit?: boolean;
  emitDeclarationOnly?: boolean;
  allowJs?: boolean;
  module?: string;
  customConditions?: string[];
  paths?: Record<string, string[]>;
  files?: string[];
  include?: string[];
  exclude?: string[];
  /** The configs of the projects that it refers to. */
  references?: string[];
  /** The directory of the file that gives `paths`. */
  pathsIn?: string;
  /** The file, and all that it extends. */
  readFrom?: string[];
}

type Config = Pick<CompilerOptions, "files" | "include" | "exclude"> & {
  extends?: string | string[];
  references?: { path: string }[];
  compilerOptions?: CompilerOptions;
};

/** With what it extends. Empty if it is not there, or cannot be read. */
export function compilerOptionsIn(file: string): CompilerOptions {
  // `null` takes an inherited setting back.
  const given = Object.entries(settingsIn(file, dirname(file), []));
  return Object.fromEntries(given.filter(([, value]) => value !== null));
}

/** `top` is the directory of the config that was asked for, and `below` are those that extend this one. */
function settingsIn(file: string, top: string, below: string[]): CompilerOptions {
  if (below.includes(file) || !isFile(file)) return {};
  const directory = dirname(file);
  const filled = (path: string): string =>
    path.replace(/^\$\{configDir\}/, () => `${top}/`).replaceAll("\\", "/");
  const placed = (path: string): string => resolve(directory, filled(path));
  try {
    const config = parseJsonc(readSource(file)) as Config;
    const own = { ...config.compilerOptions };
    for (const key of ["outDir", "rootDir", "baseUrl"] as const)
      if (typeof own[key] === "string") own[key] = placed(own[key]);
    for (const key of ["files", "include", "exclude"] as const)
      if (config[key]) own[key] = config[key].map(placed);
    // These are never inherited.
    if (config.references && below.length === 0)
      own.references = config.references.map(({ path }) => placed(path));
    if (own.paths) own.pathsIn = directory;
    for (const name in own.paths) own.paths[name] = [own.paths[name]!].flat().map(filled);
    const inherited = [config.extends ?? []]
      .flat()
      .flatMap((name) => extended(name, file) ?? [])
      .map((base) => settingsIn(base, top, [...below, file]));
    own.readFrom = [file, ...inherited.flatMap(({ readFrom = [] }) => readFrom)];
    return Object.assign({}, ...inherited, own) as CompilerOptions;
  } catch (error) {
    throwIfTemporary(error);
    return {};
  }
}

/** A package's config counts from its real place. A relative one counts from its place as written. */
function extended(name: string, file: string): string | undefined {
  const isPath = /^\.\.?[\\/]/.test(name) || isAbsolute(name);
  const path = resolve(dirname(file), name);
  if (isPath) return [path, `${path}.json`].find(isFile);
  const load = builtin("node:module").createRequire(file);
  for (const each of [name, `${name}/package.json`, `${name}/tsconfig.json`])
    try {
      const found = load.resolve(each);
      const own = each.endsWith("/package.json") ? manifestIn(dirname(found))?.tsconfig : found;
      if (/\.json$/.test(own as string)) return realPath(resolve(found, "..", own as string));
    } catch {
      // The next spelling may be it.
    }
  return undefined;
}

/** Those of the nearest tsconfig.json or jsconfig.json, at or above a directory. */
export function compilerOptionsAround(directory: string): CompilerOptions {
  const file = ancestorsOf(directory)
    .flatMap((each) => CONFIGS.map((name) => join(each, name)))
    .find(isFile);
  return file === undefined ? {} : compilerOptionsIn(file);
}
