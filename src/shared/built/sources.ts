// The sources on disk that a built file may hold, where nothing says which it does.
import { basename, dirname, join, relative } from "node:path";
import { filesBelow } from "../disk/below.js";
import { isDirectory, readCode } from "../disk/look.js";
import { DiskCache } from "../disk/real-fs.js";
import { findModule, guessModule } from "../layout/modules.js";
import { isWithin } from "../layout/paths.js";
import { SOURCE_FILE } from "../layout/suffixes.js";
import { valueSpecifiersIn } from "../text/imports.js";
import { homeOf } from "./around.js";
import { isOutputName } from "./directories.js";

const MOST_DIRECTORIES = 300;
const MOST_MODULES = 300;

const known = /* @__PURE__ */ new DiskCache<string, string[]>(64);

/** The sources below `directory` that call `fromHere`, but for those beside `file`. In a large one, the nearest to its top. */
export function callingSourcesIn(directory: string, file: string): string[] {
  const isOutput = (path: string): boolean =>
    isOutputName(basename(path)) || isWithin(join(directory, path), file);
  const find = (): string[] =>
    filesBelow(directory, MOST_DIRECTORIES, isOutput)
      .map((path) => join(directory, path))
      .filter((path) => path !== file && SOURCE_FILE.test(path))
      .filter((path) => readCode(path)?.includes("fromHere"));
  const key = `${directory}\0${file}`;
  return known.get(key) ?? known.keep(key, find());
}

/** Those of the package that `file` was built in. Its `output` may have a package.json of its own. */
export function callingSourcesAround(file: string, output = dirname(file)): string[] {
  return callingSourcesIn(homeOf(dirname(output), file), file);
}

const OTHER_SOURCE = /\.(c|cc|cpp|rs|go|zig|mdx)$/;

/** Whether a directory is there, and has no source of any language in or below it. */
export function holdsOnlyData(directory: string): boolean {
  const isSource = (name: string): boolean => SOURCE_FILE.test(name) || OTHER_SOURCE.test(name);
  return isDirectory(directory) && !filesBelow(directory).some(isSource);
}

/** Whether `module` has an output of its own, at the place that a compiler which made `file` from `source` would give it. */
export function hasOwnOutput(module: string, source: string, file: string): boolean {
  const place = join(dirname(file), relative(dirname(source), module));
  return findModule(place.replace(/\.\w+$/, ".js")) !== undefined;
}

/**
 * The project's modules that `source` leads to, and that have no output of their own near `file`.
 * If `file` was made from `source`, it has to hold those too.
 */
export function modulesBundledWith(source: string, file: string): string[] {
  const held = new Set([source]);
  for (const module of held) {
    const own = valueSpecifiersIn(readCode(module) ?? "").filter((each) =>
      /^[.~#$]|^@\//.test(each),
    );
    for (const next of own.flatMap((each) => guessModule(each, module) ?? []))
      if (SOURCE_FILE.test(next) && !hasOwnOutput(next, source, file) && held.size < MOST_MODULES)
        held.add(next);
  }
  return [...held].slice(1);
}
