import { join, relative, sep } from "node:path";
import { notUtf8, oddPath, readEntries } from "../../shared/disk/directory.js";
import { all, io, optional, type Task } from "../../shared/disk/io.js";
import { withSeparator } from "../../shared/layout/paths.js";
import { gitDirectoryOf, repositoryAround } from "./repository.js";
import { asBytes, isIgnored, layerOf, readPatterns, type Layer } from "./rules.js";

/** How many directories are read at a time: enough to keep the thread pool busy, with few files open. */
const BATCH = 64;

interface Directory {
  /** Absolute, ending in a separator. */
  readonly path: string;
  /** From the root, ending in `/` unless empty. */
  readonly listed: string;
  /** From the top of the repository, as `asBytes` gives it, ending in `/` unless empty. */
  readonly matched: string;
  /** The ignore files above it, the strongest first. */
  readonly layers: readonly Layer[];
}

/** A name that is not UTF-8 is an error, unless it is ignored or `isPassedOver`. */
export function* scan(
  root: string,
  exclude: readonly string[],
  ignoreFiles: readonly string[],
  isPassedOver: (path: string) => boolean = () => false,
): Task<string[]> {
  const real = yield* io("realpath", root);
  const repository = yield* repositoryAround(real);
  const ignoreCase = repository?.ignoreCase ?? false;

  let layers: readonly Layer[] = [];
  if (repository && ignoreFiles.includes(".gitignore")) {
    layers = [
      layerOf((yield* optional(readPatterns(repository.excludeFile))) ?? "", "", ignoreCase),
    ];
  }
  let path = repository?.top ?? real;
  let matched = "";
  for (const name of relative(path, real).split(sep).filter(Boolean)) {
    layers = yield* withLayersIn({ path, matched, layers }, ignoreFiles, ignoreCase);
    path = join(path, name);
    matched += `${asBytes(name)}/`;
    if (isIgnored(layers, matched)) return [];
  }

  const excluded =
    exclude.length > 0 ? [layerOf(asBytes(exclude.join("\n")), matched, ignoreCase)] : [];
  const files: string[] = [];
  const ahead: Directory[] = [];

  function* visit(directory: Directory): Task<void> {
    const { entries, odd } = yield* readEntries(directory.path);
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    if (directory.listed && has(".git") && (yield* gitDirectoryOf(directory.path))) return;

    const layers = yield* withLayersIn(directory, ignoreFiles.filter(has), ignoreCase);
    const deciding = [...excluded, ...layers];
    const unnamable = odd.find((entry) => {
      const end = entry.isDirectory() ? "/" : "";
      const isSpared = isPassedOver(oddPath(directory.path, entry) + end);
      return !isSpared && !isIgnored(deciding, directory.matched + entry.name + end);
    });
    if (unnamable) throw notUtf8(oddPath(directory.path, unnamable));
    for (const entry of entries) {
      const { name } = entry;
      if (name === ".git" || (ignoreCase && name.toLowerCase() === ".git")) continue;
      const matched = directory.matched + asBytes(name);
      if (entry.isFile() || entry.isSymbolicLink()) {
        if (!isIgnored(deciding, matched)) files.push(directory.listed + name);
      } else if (entry.isDirectory() && !isIgnored(deciding, `${matched}/`)) {
        ahead.push({
          path: directory.path + name + sep,
          listed: `${directory.listed}${name}/`,
          matched: `${matched}/`,
          layers,
        });
      }
    }
  }

  yield* visit({ path: withSeparator(real), listed: "", matched, layers });
  // A directory that has vanished since it was seen is skipped.
  while (ahead.length > 0)
    yield* all(ahead.splice(-BATCH).map((directory) => optional(visit(directory))));
  return files.sort();
}

/** Adds the ignore files of one directory. Of several, the one named last is the strongest. */
export function* withLayersIn(
  directory: Omit<Directory, "listed">,
  names: readonly string[],
  ignoreCase: boolean,
): Task<readonly Layer[]> {
  let { layers } = directory;
  for (const name of names) {
    const file = join(directory.path, name);
    // Git does not follow a symlink to an ignore file.
    const patterns =
      (yield* optional(io("lstat", file)))?.isFile() && (yield* optional(readPatterns(file)));
    if (patterns) layers = [layerOf(patterns, directory.matched, ignoreCase), ...layers];
  }
  return layers;
}
