// The paths from the working directory that reach `fs` or a library, also through imports and the program's own functions.
import type { Node } from "@babel/types";
import { alters } from "../../../shared/disk/effects.js";
import {
  lastName,
  leavesOf,
  operationsIn,
  pathsGivenBy,
  placeOf,
  useBy,
  type Module,
  type OwnModules,
  type CodePlace,
} from "../../analysis/index.js";
import { Bases } from "./bases.js";

export interface Flow {
  /** With holes. */
  readonly path: string;
  readonly isRelative: boolean;
  readonly isWritten: boolean;
  /** Where it is used, and where this module passes it on its way there. */
  readonly use: CodePlace;
  readonly start: CodePlace;
}

/** How many operations may be visited in the functions that one call leads to. */
const MOST_FOLLOWED = 300;

export function flowsIn(
  module: Module,
  has: (library: string) => boolean,
  own: OwnModules,
): Flow[] {
  const meanings = new Bases(module, has, own);
  const flows: Flow[] = [];
  let followed = 0;
  const visit = (call: Node, inside: Module, start?: CodePlace): void => {
    if (!("arguments" in call)) return;
    const note = (node: Node, isWritten: boolean): void => {
      const found = meanings.fromCwd(node);
      const use = found.length > 0 && placeOf(start ? call : node, inside);
      if (use)
        flows.push(...found.map((each) => ({ ...each, isWritten, use, start: start ?? use })));
    };
    const given = pathsGivenBy(call, meanings, has);
    for (const { node, effect } of given) note(node, effect !== "served" && alters(effect));
    // It makes a relative path absolute, most often for `import()`.
    if (meanings.nameOf(call.callee) === "url.pathToFileURL" && call.arguments[0])
      return note(call.arguments[0], false);
    const first =
      given.length > 0
        ? undefined
        : call.arguments.flatMap(leavesOf).find((each) => meanings.fromCwd(each).length > 0);
    if (!first) return;
    // Only a path that is made absolute is sure to be one, where nothing is known of the function but its name.
    const use = useBy(lastName(call.callee) ?? "", 0, call.arguments, inside);
    const writes =
      /written|made/.test(use) ||
      /^(rimraf|del|rm|remove)(Sync)?$/.test(lastName(call.callee) ?? "");
    if (writes && meanings.fromCwd(first).every((each) => !each.isRelative)) note(first, true);
    meanings.inside(call, (owner, next) => {
      const operations = operationsIn(next, owner);
      followed += operations.length;
      if (followed <= MOST_FOLLOWED)
        for (const each of operations) visit(each, next, start ?? placeOf(first, inside));
    });
  };
  for (const call of module.operations) {
    followed = 0;
    visit(call, module);
  }
  return flows;
}
