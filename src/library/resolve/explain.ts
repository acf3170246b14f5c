import { basisOf } from "../caller/index.js";
import type { Search } from "../root/search.js";
import { findRootFor, startOf } from "./base.js";
import { readOptionsCall } from "./call.js";
import { makeBindable } from "./entry.js";
import type { Options, Start } from "./options.js";

/**
 * What `explainRoot` returns.
 *
 * @example
 * const { root, searched }: RootExplanation = explainRoot();
 * if (root === undefined) console.error("No root in", searched);
 */
export interface RootExplanation {
  /** The root, or `undefined` where there is none. */
  root: string | undefined;
  /** Why it is the root. `"package"` is the directory of an installed package. */
  reason: "marker" | "package" | "override" | "fallback" | undefined;
  /** Where the reason is `"marker"`: its path, or the name of its function. */
  marker: string | undefined;
  /** The calling source file, or the `from` option. */
  caller: string;
  /** The file that runs, or the `from` option. */
  running: string;
  /**
   * How the caller is known: it was given, a build plugin wrote it, a source map says so, it is the
   * file that runs, or it is a guess.
   */
  basis: "given" | "build" | "map" | "file" | "guess";
  /** The directories looked in, in order. Empty under an override. */
  searched: string[];
}

/**
 * The root that `fromRoot` uses here, and why. Where there is none it does not throw.
 *
 * @example
 * explainRoot();
 * // { root: "/my-app", reason: "marker", marker: ".git",
 * //   caller: "/my-app/src/main.ts", running: "/my-app/dist/main.js", basis: "map",
 * //   searched: ["/my-app/src", "/my-app"] }
 */
export function explainRoot(options?: Options): RootExplanation;
export function explainRoot(...args: unknown[]): RootExplanation {
  const call = readOptionsCall(explainRoot, args);
  const start = startOf(call);
  return explain(start, findRootFor(call, start));
}

export function explain(start: Start, { root, reason, marker, searched }: Search): RootExplanation {
  return {
    root,
    reason,
    marker,
    caller: start.file,
    running: start.running,
    basis: basisOf(start),
    searched: [...searched],
  };
}

makeBindable({ explainRoot });
