// What a pattern names on disk.
import { basename, dirname, join, relative } from "node:path";
import { glob } from "../../library/path/glob.js";
import { runSync } from "../../shared/disk/io.js";
import { entriesOf, statOfGuess } from "../../shared/disk/look.js";
import { isWithin, toPosix } from "../../shared/layout/paths.js";
import { escapeRegExp } from "../../shared/text/printable.js";
import type { NamedPath } from "./reading.js";
import { HOLE } from "./values/value.js";

/** The longest whole directory or file. */
export function wholePartOf(pattern: string): string {
  const hole = pattern.indexOf(HOLE);
  return hole === -1 ? pattern : dirname(pattern.slice(0, hole + 1));
}

/** As in `{{lng}}`, `<id>`, `:lng`, `%04d` or `$1`. `${name}` is none: it is a template in the wrong quotes. */
const PLACEHOLDER =
  /(?<!\$)\{\{?\w+\}\}?|<\w+>|(?<=[\\/]):\w+|%[A-Z]+%|%(0\d)?[sdYmHMS](?![a-z])|\$\d\b/g;

/** Makes a hole of each name below `base` that a library will fill in, unless the path is there as it is. */
export function withPlaceholders(pattern: string, base: string): string {
  const start = pattern.startsWith(base) ? base : "";
  const open = start + pattern.slice(start.length).replace(PLACEHOLDER, HOLE);
  return open === pattern || statOfGuess(wholePartOf(pattern)) ? pattern : open;
}

/** Matches what a pattern may stand for. Only its ends count, which keeps the test quick. */
export function expressionOf(pattern: string): RegExp {
  const parts = pattern.split(HOLE).map(escapeRegExp);
  return new RegExp(`^${parts[0]}${parts.length > 1 ? `.*${parts.at(-1)}` : ""}$`, "s");
}

/** A path that reads as a glob: the directory that the search starts in, and the rest. */
export function globIn({
  path,
  base,
  reader,
}: NamedPath): [directory: string, glob: string] | undefined {
  if ((reader && !path.includes("*")) || statOfGuess(path)) return undefined;
  let shared = base.directory;
  while (!isWithin(shared, path) && shared !== dirname(shared)) shared = dirname(shared);
  const names = toPosix(relative(shared, path)).split("/");
  const first = names.findIndex(
    (name, index) =>
      /[*?]|\{.*,|\[.+\]|[@+!]\(/.test(name) &&
      !statOfGuess(join(shared, ...names.slice(0, index + 1))),
  );
  return first === -1
    ? undefined
    : [join(shared, ...names.slice(0, first)), names.slice(first).join("/")];
}

export function matchesOf(directory: string, pattern: string): string[] {
  const filter = (path: string): boolean => !/^(node_modules|\.git)$/.test(basename(path));
  try {
    return runSync(glob(directory, pattern, { filter }));
  } catch {
    return []; // it is past the limits of a glob
  }
}

function startingWith(directory: string, start: string): string[] {
  return entriesOf(directory)
    .filter(({ name }) => name.startsWith(start))
    .map(({ name }) => join(directory, name));
}

/** The existing files and directories that a path stands for. */
export function pathsNamedBy(named: NamedPath): string[] {
  const { path, pattern, base, reader } = named;
  // "config.${mode}.json" would otherwise name all of its base.
  const start =
    pattern.includes(HOLE) && isWithin(path, base.directory)
      ? relative(path, pattern.split(HOLE)[0]!)
      : "";
  if (start) return startingWith(path, start);
  if (statOfGuess(path)) return [path];
  const [directory, rest] = globIn(named) ?? [];
  if (directory !== undefined)
    return isWithin(directory, base.directory)
      ? matchesOf(directory, rest!)
      : [directory].filter(statOfGuess);
  // A loader adds the suffix.
  const mayGrow = reader !== "file" && path === pattern && named.use !== "written";
  return mayGrow
    ? startingWith(dirname(path), `${basename(path)}.`).filter(
        (each) => !/\.(example|sample|template|dist|bak|map)$/.test(each),
      )
    : [];
}

/** What is to be copied for a path. A part that holds the calling source is only a way to other paths. */
export function pathsToCopy(named: NamedPath): string[] {
  const isWay =
    named.use === "part" &&
    [named.base.source, named.base.directory].some((each) => isWithin(named.path, each));
  return isWay ? [] : pathsNamedBy(named);
}
