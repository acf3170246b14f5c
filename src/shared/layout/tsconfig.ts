// The settings of a tsconfig.json that say where files are, read as tsc reads them.
import { dirname, join, resolve } from "node:path";
import { isFile } from "../disk/look.js";
import { readSource } from "../text/encoding.js";
import { ancestorsOf } from "./paths.js";

export const CONFIGS = ["tsconfig.json", "jsconfig.json"];

/** Directories are absolute. */
export interface CompilerOptions {
  outDir?: string;
  rootDir?: string;
  baseUrl?: string;
  noEmit?: boolean;
  allowJs?: boolean;
  paths?: Record<string, string[]>;
  /** The directory of the file that gives `paths`. */
  pathsIn?: string;
  /** The file, and all that it extends. */
  readFrom?: string[];
}

/** With what it extends. Empty if it is not there, or cannot be read. */
export function compilerOptionsIn(file: string, top = dirname(file), depth = 0): CompilerOptions {
  if (depth > 5 || !isFile(file)) return {};
  try {
    // JSON with comments and trailing commas.
    const json = readSource(file)
      .replace(/("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g, "$1")
      .replace(/,(?=\s*[}\]])/g, "");
    const config = JSON.parse(json) as {
      extends?: string | string[];
      compilerOptions?: CompilerOptions;
    };
    const own = { ...config.compilerOptions };
    for (const key of ["outDir", "rootDir", "baseUrl"] as const)
      if (own[key] !== undefined)
        own[key] = resolve(
          dirname(file),
          own[key].replace("${configDir}", () => top).replaceAll("\\", "/"),
        );
    if (own.paths) own.pathsIn = dirname(file);
    const inherited = [config.extends ?? []]
      .flat()
      .map((name) => compilerOptionsIn(extended(name, dirname(file)), top, depth + 1));
    own.readFrom = [file, ...inherited.flatMap(({ readFrom = [] }) => readFrom)];
    return Object.assign({}, ...inherited, own) as CompilerOptions;
  } catch {
    return {};
  }
}

function extended(name: string, directory: string): string {
  const places = name.startsWith(".")
    ? [directory]
    : ancestorsOf(directory).map((each) => join(each, "node_modules"));
  const paths = places.map((each) => resolve(each, name));
  return (
    paths.flatMap((path) => [path, `${path}.json`, join(path, "tsconfig.json")]).find(isFile) ?? ""
  );
}

/** Those of the nearest tsconfig.json or jsconfig.json, at or above a directory. */
export function compilerOptionsAround(directory: string): CompilerOptions {
  const file = ancestorsOf(directory)
    .flatMap((each) => CONFIGS.map((name) => join(each, name)))
    .find(isFile);
  return file === undefined ? {} : compilerOptionsIn(file);
}
