// Which output goes whole.
import { basename, join } from "node:path";
import { isToolsName } from "../../../shared/built/tools.js";
import { isWithin } from "../../../shared/layout/paths.js";
import type { Order } from "../plan.js";
import type { Policy } from "../policy/policy.js";
import type { Work } from "./work.js";

/** Whether the output is a directory of committed sources, as in `ship src`. */
export function holdsCommittedSources({ output }: Order, policy: Policy): boolean {
  if (isToolsName(basename(output)) || policy.isIgnored(join(output, "any name"))) return false;
  return [...policy.ignores.tracked().keys()].some((file) => isWithin(output, file));
}

/** Whether a path needs no taking, since it goes with the output. */
export function goesWithOutput({ order, contents, isOutputWritten }: Work, path: string): boolean {
  const { root, output, release } = order;
  if (output === root || !isWithin(output, path)) return false;
  return release === undefined || !isOutputWritten || path === output || contents.has(path);
}
