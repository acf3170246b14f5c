// Which project a Path belongs to.
import { requireRoot, rootOf, findRootFor } from "../resolve/base.js";
import { readOptionsCall, type ResolverCall } from "../resolve/call.js";
import type { Start } from "../resolve/options.js";

/** Gives the root, or throws why there is none. */
export type PathProject = () => string;

/** The caller's project as it is now, under the overrides now in force. Any error waits until the root is asked for. */
export function projectOfCall(call: ResolverCall, start: Start): PathProject {
  try {
    const result = findRootFor(call, start);
    return () => requireRoot(call, result);
  } catch (error) {
    return () => {
      throw error;
    };
  }
}

export function rootAround(path: string): string {
  const call = readOptionsCall(rootAround, [{ from: path }]);
  return rootOf(call, call.settings.from!);
}
