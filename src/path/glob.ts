import { relative, resolve } from "node:path";
import loadPicomatch from "inlined:picomatch";
import { wrongArgument } from "../shared/arguments.js";
import { Cache } from "../shared/cache.js";
import { io, optional, type Task } from "../shared/io.js";
import { toPosix } from "../shared/paths.js";
import { isDirectory } from "./ask.js";
import { readWalkOptions, Walk, type WalkOptions } from "./listing.js";

const ABSOLUTE = /^([a-z]:)?\//i;
let picomatch: ReturnType<typeof loadPicomatch> | undefined;
const matchers = new Cache<string, (path: string) => boolean>(256);

function readPattern(pattern: unknown): string {
  if (typeof pattern !== "string" || pattern === "")
    throw wrongArgument("The pattern", "a glob", pattern);
  return pattern.replace(/^(\.\/)+(?=.)/, "");
}

function matcherFor(pattern: string): (path: string) => boolean {
  const known = matchers.get(pattern);
  if (known) return known;
  picomatch ??= loadPicomatch();
  // Outside an extglob, picomatch would take the parentheses of "copy (2)" for a regular expression's.
  const glob = /[?*+@!]\(/.test(pattern) ? pattern : pattern.replace(/(?<!\\)[()|]/g, "\\$&");
  return matchers.keep(
    pattern,
    picomatch(glob, { dot: true, nonegate: true, posix: true, windows: false }),
  );
}

/** As in pathlib, a relative pattern matches the end of the path and an absolute one all of it. */
export function matches(posixPath: string, given: string): boolean {
  const pattern = readPattern(given);
  if (ABSOLUTE.test(pattern)) return matcherFor(pattern)(posixPath);
  return matcherFor(`**/${pattern}`)(posixPath.replace(/^\/+/, ""));
}

export function* glob(directory: string, given: string, options?: WalkOptions): Task<string[]> {
  const pattern = readPattern(given);
  if (ABSOLUTE.test(pattern)) throw wrongArgument("The pattern", "relative", given);
  readWalkOptions(options);

  // The leading parts without wildcards say where to start, and the rest how deep to go.
  const parts = pattern.split("/").filter(Boolean);
  const wildcard = parts.findIndex((part) => /[*?[{(\\]/.test(part));
  const start = resolve(directory, ...(wildcard === -1 ? parts : parts.slice(0, wildcard)));
  const rest = wildcard === -1 ? [] : parts.slice(wildcard);

  let found: string[];
  if (rest.length === 0) {
    found = (yield* optional(io("lstat", start))) ? [start] : [];
  } else {
    const isMatch = matcherFor(rest.join("/"));
    const walk = new Walk(start, options, pattern.includes("**") ? Infinity : rest.length);
    found = ((yield* optional(walk.all())) ?? []).filter((path) =>
      isMatch(toPosix(relative(start, path))),
    );
  }
  if (!pattern.endsWith("/")) return found.sort();
  const directories: string[] = [];
  for (const path of found) if (yield* isDirectory(path)) directories.push(path);
  return directories.sort();
}
