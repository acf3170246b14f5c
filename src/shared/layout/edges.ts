// What the names of directories say about a project.
import { statOfGuess } from "../disk/look.js";
import { ancestorsOf, withSeparator } from "./paths.js";

/** The nearest directory that sets itself apart from what lies around it. */
export function edgeAround(directory: string): string | undefined {
  return ancestorsOf(directory).find((each) =>
    DEFAULT_MARKERS.some((name) => statOfGuess(withSeparator(each) + name)),
  );
}

/** Whether only tools write into a directory of this name. */
export function isOutputName(name: string): boolean {
  return /^(dist|\.next|\.nuxt|\.output|\.svelte-kit|\.angular|\.webpack)$/.test(name);
}

export const DEFAULT_MARKERS: readonly string[] = /* @__PURE__ */ Object.freeze([
  ".project-root",
  ".git",
]);
