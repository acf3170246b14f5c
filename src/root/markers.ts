import { isPlainObject, wrongArgument } from "../shared/arguments.js";
import { DEFAULT_MARKERS } from "../shared/layout.js";
import { withSeparator } from "../shared/paths.js";
import { quote } from "../shared/printable.js";
import { entriesOf, statIfPresent, statOfGuess } from "../shared/disk.js";

/**
 * What makes a directory the root: a relative path that exists in it, one that exists as a file or
 * as a directory, or a synchronous test of the directory.
 *
 * @example
 * const markers: Marker[] = [
 *   "conf/app.ini",
 *   { path: ".git", type: "directory" },
 *   (directory) => directory.endsWith("-site"),
 * ];
 * fromRoot({ markers });
 */
export type Marker =
  | string
  | { readonly path: string; readonly type: "file" | "directory" }
  | ((directory: string) => boolean);

/** A marker as a test, with the name that errors and explanations give it. */
export interface Criterion {
  readonly name: string;
  /** Equal for markers that always give equal answers. */
  readonly key: string;
  /** The files that it looks at, where those are known. */
  readonly files: readonly string[];
  holds(directory: string): boolean;
  /** Whether it marks a root only if nothing further up does. */
  readonly isWeak?: ((directory: string) => boolean) | undefined;
}

/** What a preset knows about its markers, beyond what the list can say. */
export type Refinements = ReadonlyMap<Marker, Partial<Pick<Criterion, "files" | "isWeak">>>;

const refinedPresets: [readonly Marker[], Refinements][] = [];

/** A preset. Its refinements hold in any list that has all of its markers; a marker on its own is taken literally. */
export function preset(markers: Marker[], refinements: Refinements): readonly Marker[] {
  refinedPresets.push([markers, refinements]);
  return Object.freeze(markers);
}

export const DEFAULT_CRITERIA: readonly Criterion[] = /* @__PURE__ */ DEFAULT_MARKERS.map((path) =>
  pathCriterion(path),
);

/** Gives `DEFAULT_CRITERIA` itself for any list that says the same. */
export function readMarkers(value: unknown, name: string): readonly Criterion[] {
  const markers: unknown[] = Array.isArray(value) ? value : [value];
  if (markers.length === 0) throw new TypeError(`${name} must hold at least one marker.`);
  const isDefault =
    new Set(markers).size === DEFAULT_MARKERS.length &&
    DEFAULT_MARKERS.every((each) => markers.includes(each));
  if (isDefault) return DEFAULT_CRITERIA;
  const included = refinedPresets.filter(([all]) => all.every((each) => markers.includes(each)));
  return Array.from(markers, (marker) => {
    const criterion = criterionOf(marker, name);
    const refined = included
      .map(([, refinements]) => refinements.get(marker as Marker))
      .find(Boolean);
    return refined ? { ...criterion, ...refined, key: `refined ${criterion.key}` } : criterion;
  });
}

function criterionOf(marker: unknown, name: string): Criterion {
  if (typeof marker === "function") return testCriterion(marker as (directory: string) => unknown);
  if (!isPlainObject(marker)) return pathCriterion(readMarkerPath(marker, name));
  const { path, type, ...others } = marker;
  const [other] = Object.keys(others);
  if (other !== undefined)
    throw new TypeError(`${name} has a marker with the unknown key ${quote(other)}.`);
  if (type !== "file" && type !== "directory")
    throw wrongArgument(`${name}: a marker's type`, '"file" or "directory"', type);
  return pathCriterion(readMarkerPath(path, name), type);
}

function readMarkerPath(path: unknown, name: string): string {
  if (typeof path === "string" && !/^\.?$|^([a-z]:)?[\\/]|(^|[\\/])\.\.([\\/]|$)|\0/i.test(path))
    return path;
  throw wrongArgument(
    `${name}: each marker`,
    'a relative path without "..", { path, type } or a function',
    path,
  );
}

function pathCriterion(path: string, type?: "file" | "directory"): Criterion {
  const relative = path.replaceAll("\\", "/");
  return {
    name: path,
    key: `${type ?? "any"} ${path}`,
    files: [relative],
    isWeak: relative === ".git" ? isStrayGit : undefined,
    holds(directory) {
      const stats = statIfPresent(withSeparator(directory) + relative);
      return (
        stats !== undefined && (!type || (type === "file" ? stats.isFile() : stats.isDirectory()))
      );
    },
  };
}

/** Tools that install hooks may make a .git that holds nothing else. An empty one was made on purpose. */
function isStrayGit(directory: string): boolean {
  const git = `${withSeparator(directory)}.git`;
  return !statOfGuess(`${git}/HEAD`) && entriesOf(git).length > 0;
}

const testNumbers = new WeakMap<object, number>();
let testCount = 0;

function testCriterion(test: (directory: string) => unknown): Criterion {
  if (!testNumbers.has(test)) testNumbers.set(test, ++testCount);
  return {
    // A function written in place is named after the option.
    name: test.name && test.name !== "markers" ? `${test.name}()` : "a function",
    key: `test ${testNumbers.get(test)}`,
    files: [],
    holds(directory) {
      const answer = test(directory);
      // A promise is truthy, and would make the first directory the root.
      if (typeof (answer as PromiseLike<unknown> | undefined)?.then === "function") {
        throw wrongArgument("A marker function's result", "true or false", answer);
      }
      return Boolean(answer);
    },
  };
}
