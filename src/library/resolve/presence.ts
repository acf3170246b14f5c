// How much of a call's path is there, from one of its two places.
import { dirname, posix } from "node:path";
import { statOfGuess } from "../../shared/disk/look.js";
import { onRealDisk } from "../../shared/disk/real-fs.js";
import { PathEscapeError } from "../../shared/errors.js";
import { joinSegments } from "./join.js";

/** A test's made-up file system may hold it, or the real one. */
export function exists(path: string): boolean {
  return (statOfGuess(path) ?? onRealDisk(() => statOfGuess(path))) !== undefined;
}

/** The path that the segments name from `directory`. There is none if one is absolute, and lies outside that. */
export function pathFrom(directory: string, segments: readonly string[]): string | undefined {
  try {
    return joinSegments(directory, segments);
  } catch (error) {
    if (error instanceof PathEscapeError) return undefined;
    throw error;
  }
}

/** How many names the segments have of their own: two for `../data/a.csv`. */
export function countNames(segments: readonly string[]): number {
  const names = posix.join(".", segments.join("/").replaceAll("\\", "/")).split("/");
  return names.filter((name) => !/^\.{0,2}$/.test(name)).length;
}

/** How many of the `count` names at the end of `path` are there, from the first on. */
export function countPresent(path: string, count: number): number {
  let present = count;
  for (let part = path; present > 0 && !exists(part); part = dirname(part)) present--;
  return present;
}

/** Whether the segments are a glob for compiled code, such as `*.js` or `*.{ts,js}`. No such file is among the sources. */
export function isGlobForCode(segments: readonly string[]): boolean {
  const glob = segments.join("/");
  const ending = glob.slice(glob.lastIndexOf("*") + 1);
  return glob.includes("*") && /\b[cm]?js\b(?![./])|[\])}]s$/.test(ending);
}
