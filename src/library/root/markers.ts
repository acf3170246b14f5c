import { entriesOf, statIfPresent, statOfGuess } from "../../shared/disk/look.js";
import { DEFAULT_MARKERS } from "../../shared/layout/edges.js";
import { withSeparator } from "../../shared/layout/paths.js";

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

/** What a preset knows about one of its markers, beyond what the list can say. */
export type Refine = (marker: Marker) => Partial<Pick<Criterion, "files" | "isWeak">> | undefined;

export const refinedPresets: [readonly Marker[], Refine][] = [];

/** A preset. It refines its markers in any list that has them all; a marker on its own is taken literally. */
export function preset(markers: Marker[], refine: Refine): readonly Marker[] {
  refinedPresets.push([markers, refine]);
  return Object.freeze(markers);
}

export const DEFAULT_CRITERIA: readonly Criterion[] = /* @__PURE__ */ DEFAULT_MARKERS.map((path) =>
  pathCriterion(path),
);

export function pathCriterion(path: string, type?: "file" | "directory"): Criterion {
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
