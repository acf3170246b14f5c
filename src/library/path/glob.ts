// minimatch expands a pattern into rows of parts, and matches one name at a time without backtracking.
// Following those rows, the search reads only the directories that can hold a match.
import { join, resolve } from "node:path";
import loadMinimatch from "inlined:minimatch/raw";
import type { Minimatch } from "minimatch";
import { readDirectory } from "../../shared/disk/directory.js";
import { io, optional, type Task } from "../../shared/disk/io.js";
import { wrongArgument } from "../../shared/values/arguments.js";
import { Cache, lazy } from "../../shared/values/cache.js";
import { isDirectory } from "./ask.js";
import { kindOfEntry, type EntryKind, type WalkSettings } from "./listing.js";

const ABSOLUTE = /^([a-z]:)?\//i;
const MOST_ALTERNATIVES = 10_000;
const MOST_CHARACTERS = 1_000_000;
const OPTIONS = {
  dot: true,
  nonegate: true,
  nocomment: true,
  optimizationLevel: 0,
  platform: "linux",
  braceExpandMax: MOST_ALTERNATIVES + 1,
} as const;

const minimatch = /* @__PURE__ */ lazy(loadMinimatch);
const compiled = /* @__PURE__ */ new Cache<string, Minimatch[]>(256);

function readPattern(pattern: unknown): string {
  if (typeof pattern !== "string" || pattern === "")
    throw wrongArgument("The pattern", "a glob", pattern);
  return pattern.replace(/^(\.\/)+(?=.)/, "");
}

const CLASS = /\\.|\[[!^]?\]?(?:\[:\w+:\]|\\.|[^\]\\/,{}])*\]/g;
const asText = (text: string): string => text.replace(/[[\]{}()|*?!+@\\]/g, "\\$&");

/** A name that is spelt as the pattern matches too, as `[id]` and `{name}` do in routers and templates. */
function readingsOf(pattern: string): string[] {
  const withClasses = pattern.replace(CLASS, (part) =>
    part.startsWith("[") ? `@(${part}|${asText(part)})` : part,
  );
  const spelt = pattern.replace(/\\.|[[\]{}()|]/g, (part) =>
    part.length === 1 ? asText(part) : part,
  );
  return /\{|[?*+@!]\(/.test(pattern) ? [withClasses, spelt] : [withClasses];
}

function compile(pattern: string): Minimatch[] {
  const known = compiled.get(pattern);
  if (known) return known;
  // Past its own limits, the library would drop alternatives in silence.
  const alternatives = minimatch().braceExpand(pattern, OPTIONS);
  if (alternatives.length > MOST_ALTERNATIVES || alternatives.join("").length > MOST_CHARACTERS)
    throw wrongArgument(
      "The pattern",
      "within the limit of 10,000 alternatives and 1,000,000 characters once its braces are expanded",
      pattern.slice(0, 200),
    );
  return compiled.keep(
    pattern,
    readingsOf(pattern).map((each) => new (minimatch().Minimatch)(each, OPTIONS)),
  );
}

/** As in pathlib, a relative pattern matches the end of the path and an absolute one all of it. */
export function matches(posixPath: string, given: string): boolean {
  const pattern = readPattern(given);
  const [whole, path] = ABSOLUTE.test(pattern)
    ? [pattern, posixPath]
    : [`**/${pattern}`, posixPath.replace(/^\/+/, "")];
  // With a final slash, "dist/**" matches dist too.
  const forms = /[^*]\/\*\*([,}]|$)/.test(pattern) ? [path, `${path}/`] : [path];
  return compile(whole).some((reading) => forms.some((form) => reading.match(form)));
}

/** A part of a row, with all that follows it. */
interface Step {
  readonly part: Minimatch["set"][number][number];
  readonly next: Rest;
}

/** What is left of a row to match. Rows share their ends, so equal rests are the same object. */
type Rest = Step | "end";

/** An entry, and the rests that apply inside it. */
interface Reached {
  readonly rests: Set<Rest>;
  kind: EntryKind | "not listed";
  /** The rests that came by its literal name, and so go through a symlink. */
  readonly named: Set<Rest>;
}

/** A pattern that ends in a slash has an empty last part. */
const isFinalSlash = (rest: Rest): boolean =>
  rest !== "end" && rest.part === "" && rest.next === "end";

export function* glob(
  directory: string,
  given: string,
  { followSymlinks, filter }: WalkSettings,
): Task<string[]> {
  const pattern = readPattern(given);
  const readings = compile(pattern);
  if (readings[0]!.globSet.some((each) => ABSOLUTE.test(each)))
    throw wrongArgument("The pattern", "relative", given);
  const { GLOBSTAR } = minimatch();
  const found = new Set<string>();

  /** `path` is a directory. `above` holds the real paths on the way to it, while following symlinks. */
  function* search(path: string, start: Iterable<Rest>, above: string[]): Task<void> {
    const rests = new Set(start);
    // These parts may stand for no name at all.
    for (const rest of rests)
      if (rest !== "end" && [GLOBSTAR, "", "."].includes(rest.part as string)) rests.add(rest.next);
    if (rests.has("end")) found.add(path);

    const inside = new Map<string, Reached>();
    function reach(name: string): Reached {
      if (!inside.has(name))
        inside.set(name, { rests: new Set(), kind: "not listed", named: new Set() });
      return inside.get(name)!;
    }

    // A part that is a plain name needs no listing.
    const wild: Step[] = [];
    for (const rest of rests) {
      if (rest === "end") continue;
      if (typeof rest.part !== "string") wild.push(rest);
      else if (rest.part !== "" && rest.part !== ".") reach(rest.part).named.add(rest.next);
    }
    const entries = wild.length > 0 ? yield* optional(readDirectory(path)) : [];
    for (const entry of entries ?? []) {
      for (const rest of wild) {
        const { part, next } = rest;
        if (typeof part === "object" && !part.test(entry.name)) continue;
        const reached = reach(entry.name);
        reached.kind = kindOfEntry(entry);
        if (part !== GLOBSTAR || next === "end") reached.rests.add(next);
        if (part === GLOBSTAR) reached.rests.add(rest);
      }
    }
    for (const [name, reached] of inside) {
      if (filter?.(join(path, name)) ?? true) yield* arrive(join(path, name), reached, above);
    }
  }

  function* arrive(path: string, { rests, named, kind }: Reached, above: string[]): Task<void> {
    const all = new Set([...rests, ...named]);
    const endsHere = all.delete("end");
    // A path that no listing has shown may not be there.
    if (endsHere && (kind !== "not listed" || (yield* optional(io("lstat", path)))))
      found.add(path);
    if (all.size === 0 || kind === "other") return;
    if (kind !== "directory" && !(yield* isDirectory(path))) return;

    if (followSymlinks) {
      const real = yield* io("realpath", path);
      const isLoop = kind === "symlink" && above.includes(real);
      if (!isLoop) return yield* search(path, all, [...above, real]);
    } else if (kind !== "symlink") return yield* search(path, all, above);
    // A symlink that is not entered is a directory all the same.
    const asksForDirectory = (rest: Rest): boolean =>
      rest !== "end" && (rest.part === "" || (rest.part === GLOBSTAR && isFinalSlash(rest.next)));
    if ([...rests].some(asksForDirectory)) found.add(path);
    if (named.size > 0) yield* search(path, named, above);
  }

  const rows = readings
    .flatMap(({ set }) => set)
    .map((row) => row.reduceRight<Rest>((next, part) => ({ part, next }), "end"));
  if (yield* isDirectory(directory))
    yield* search(directory, rows, followSymlinks ? [yield* io("realpath", directory)] : []);
  // "dist/**" is what dist holds, and not dist.
  const leading = /^((?:[^*?[{(\\/]+\/)*)(\*\*\/*)+$/.exec(pattern)?.[1];
  if (leading !== undefined) found.delete(resolve(directory, leading));
  return [...found].sort();
}
