// Where a project ends.
import { statOfGuess } from "../disk/look.js";
import { ancestorsOf, withSeparator } from "./paths.js";

/** The nearest directory that sets itself apart from what lies around it. */
export function edgeAround(directory: string): string | undefined {
  return ancestorsOf(directory).find((each) =>
    DEFAULT_MARKERS.some((name) => statOfGuess(withSeparator(each) + name)),
  );
}

export const DEFAULT_MARKERS: readonly string[] = /* @__PURE__ */ Object.freeze([
  ".project-root",
  ".git",
]);
