// How much of a call's path is there, from one of its two places.
import { basename, dirname, relative, sep } from "node:path";
import { filesBelow } from "../../shared/disk/below.js";
import { statOfGuess } from "../../shared/disk/look.js";
import { onRealDisk } from "../../shared/disk/real-fs.js";
import { JS_FILE, JS_SUFFIXES } from "../../shared/layout/suffixes.js";
import { joinSegments } from "./join.js";

export interface Presence {
  /** Empty if an absolute segment lies outside this place. */
  readonly path: string;
  /** The longest part of it that is there. */
  readonly part: string;
  /** How many names are missing after that. Infinite if none of the path's own is there. */
  readonly lacks: number;
  readonly isFile?: boolean;
  /** Set for a glob that asks for compiled code. */
  readonly isCodeGlob?: boolean;
}

/** What a path lacks if only a loader's suffix is missing: less than a name, and more than nothing. */
const ONLY_SUFFIX = 0.5;

/** A test's made-up file system may hold it, or the real one. */
const statOf = (path: string): ReturnType<typeof statOfGuess> =>
  statOfGuess(path) ?? onRealDisk(() => statOfGuess(path));

export function presenceIn(
  directory: string,
  segments: readonly string[],
  isOutput: boolean,
): Presence {
  let path: string;
  try {
    path = joinSegments(directory, segments);
  } catch {
    return { path: "", part: "", lacks: Infinity };
  }
  const stats = statOf(path);
  if (stats) return { path, part: path, lacks: 0, isFile: !stats.isDirectory() };
  if (isOutput && JS_SUFFIXES.some((suffix) => statOf(path + suffix)))
    return { path, part: path, lacks: ONLY_SUFFIX };

  const names = relative(directory, path)
    .split(sep)
    .filter((name) => name !== "..");
  let part = dirname(path);
  let lacks = 1;
  while (lacks < names.length && !statOf(part)) {
    part = dirname(part);
    lacks++;
  }
  const presence = { path, part, lacks: lacks < names.length ? lacks : Infinity };
  const lacksPattern = /[*{]/.test(names.at(-lacks) ?? "");
  if (!lacksPattern && !basename(path).includes("*")) return presence;

  // A glob is there if its directory holds a file that ends as it does.
  const ending = basename(path).replace(/.*\*/, "");
  const isCodeGlob = isOutput && /js\b|[\])}]s$/.test(ending);
  const suffixes = ending.match(/\w+(?![\w.])/g) ?? [""];
  const fits = (name: string): boolean =>
    isCodeGlob ? JS_FILE.test(name) : suffixes.some((suffix) => name.endsWith(suffix));
  const isMatched = lacksPattern && filesBelow(part).some(fits);
  return { ...presence, isCodeGlob, ...(isMatched && { lacks: 0 }) };
}
