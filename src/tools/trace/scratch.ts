// The directory in which `trace --elsewhere` starts a command. Whatever is used there has come from
// the working directory. It is empty, but for copies of the files that the program's arguments name.
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { entriesOf, realPath, statOfGuess } from "../../shared/disk/look.js";
import { isWithin } from "../../shared/layout/paths.js";
import { quote } from "../../shared/text/printable.js";

const MOST_MEGABYTES = 100;
const MOST_ENTRIES = 10_000;
/** The working directory lies at least this far below the top, so that `../x` is caught too. */
const FEWEST_LEVELS = 3;

export interface Scratch {
  /** The directory that was made for this run. */
  readonly top: string;
  /** The working directory. */
  readonly cwd: string;
  /** Each copy, with the stamp that it had before the run. */
  readonly copies: ReadonlyMap<string, string>;
}

/** Changes when a file is written or replaced. A directory has only one, since its entries speak for it. */
function stampOf(path: string): string {
  const stats = fs.lstatSync(path, { bigint: true });
  return stats.isDirectory() ? "directory" : `${stats.ino} ${stats.size} ${stats.mtimeNs}`;
}

interface Original {
  /** From the working directory. */
  readonly path: string;
  readonly isDirectory: boolean;
}

/** The files and directories at or below some relative paths. Links are followed, since a copied link would lead to the original. */
function originalsAt(paths: readonly string[]): Original[] {
  const originals = new Map<string, Original>();
  let bytes = 0;
  const visit = (path: string, argument: string, above: readonly string[]): void => {
    const stats = statOfGuess(path);
    if (originals.has(path) || !stats || !(stats.isFile() || stats.isDirectory())) return;
    const real = realPath(path);
    if (above.includes(real)) return;
    originals.set(path, { path, isDirectory: stats.isDirectory() });
    if (stats.isFile()) bytes += stats.size;
    if (bytes > MOST_MEGABYTES * 1e6 || originals.size > MOST_ENTRIES)
      throw new TypeError(
        `The argument ${quote(argument)} names too much to copy. --elsewhere copies up to ${MOST_MEGABYTES} MB in ${MOST_ENTRIES.toLocaleString("en")} files.\n` +
          "Name something smaller. Or give an absolute path, through which the program can change the original.",
      );
    for (const { name } of stats.isDirectory() ? entriesOf(path) : [])
      if (name !== "node_modules" && name !== ".git")
        visit(join(path, name), argument, [...above, real]);
  };
  for (const path of paths) visit(join(path), path, []);
  return [...originals.values()];
}

/** As many levels as the paths climb, so that none of them leads out of the scratch directory. */
function levelsFor(paths: readonly string[]): string[] {
  const climbOf = (path: string): number =>
    join(path)
      .split(/[\\/]/)
      .filter((name) => name === "..").length;
  const depth = Math.max(FEWEST_LEVELS, ...paths.map(climbOf));
  return Array.from({ length: depth }, (_, at) => String(at + 1));
}

/** `paths` are the relative paths that the program's arguments may name. Those that exist are copied. */
export function makeScratch(paths: readonly string[]): Scratch {
  const originals = originalsAt(paths);
  const top = realPath(fs.mkdtempSync(join(tmpdir(), "from-root-elsewhere-")));
  const cwd = join(top, ...levelsFor(paths));
  const copies = new Map<string, string>();
  try {
    fs.mkdirSync(cwd, { recursive: true });
    for (const { path, isDirectory } of originals) {
      const copy = resolve(cwd, path);
      fs.mkdirSync(isDirectory ? copy : dirname(copy), { recursive: true });
      if (!isDirectory) fs.copyFileSync(path, copy);
      copies.set(copy, stampOf(copy));
      for (let above = dirname(copy); isWithin(top, above); above = dirname(above))
        copies.set(above, "directory");
    }
  } catch (error) {
    fs.rmSync(top, { recursive: true, force: true });
    throw error;
  }
  return { top, cwd, copies };
}

/** The files and the empty directories that the program has made or changed. With none, the scratch directory is removed. */
export function closeScratch({ top, cwd, copies }: Scratch): string[] {
  const leftIn = (directory: string): string[] =>
    entriesOf(directory).flatMap((entry) => {
      const path = join(directory, entry.name);
      const inside = entry.isDirectory() ? leftIn(path) : [];
      const isOurs = isWithin(path, cwd) || copies.get(path) === stampOf(path);
      return inside.length > 0 || isOurs ? inside : [path];
    });
  const left = leftIn(top).sort();
  if (left.length === 0) fs.rmSync(top, { recursive: true, force: true, maxRetries: 3 });
  return left;
}
