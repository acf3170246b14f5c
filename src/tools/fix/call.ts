// The call that names a path from a source file. None is given out until it has been worked out from there.
import { dirname, join, relative } from "node:path";
import { findPackage } from "../../library/root/package.js";
import { projectRootOf } from "../../library/root/search.js";
import { isWithin, toPosix } from "../../shared/layout/paths.js";
import { quoted } from "./find/texts.js";
import type { Situation } from "./situation.js";

/** The call to write. `path` has `/`, and counts from where the function starts. */
export interface NewCall {
  readonly by: "fromHere" | "fromRoot" | "fromPackage" | "fromApp";
  readonly path: string;
  readonly packageName?: string;
}

/** A call, or the reason to leave the path as it is. */
export type Decision = NewCall | string;

const pathFrom = (directory: string, target: string): string =>
  toPosix(relative(directory, target)) || ".";

/** The call if it names `target` from the file, and else why it does not. */
function checked(call: NewCall, target: string, { file, project }: Situation): Decision {
  const here = dirname(file);
  if (call.by === "fromPackage") {
    const directory = findPackage(call.packageName!, here);
    const isRight = directory !== undefined && join(directory, call.path) === target;
    return isRight ? call : "fromPackage would give another package of that name";
  }
  // With no marker yet, the user is told to put one into the project's root.
  const start = call.by === "fromHere" ? here : (projectRootOf(here) ?? project.root);
  return join(start, call.path) === target
    ? call
    : "its file lies under a root of its own, which fromRoot would give";
}

/** The call for `target`, which the program counts from the directory `base`. */
export function callFor(target: string, base: string, situation: Situation): Decision {
  const { project, own, file } = situation;
  if (base === dirname(file) && base !== project.root && base !== own.directory)
    return callBeside(target, situation);
  const isOfMember =
    own.directory !== project.root &&
    (base === own.directory || (base !== project.root && isWithin(own.directory, target)));
  if (!isOfMember)
    return checked({ by: "fromRoot", path: pathFrom(project.root, target) }, target, situation);
  const { name } = own.manifest;
  if (typeof name !== "string" || name === "")
    return "its package has no name for fromPackage to go by";
  const path = pathFrom(own.directory, target);
  return checked({ by: "fromPackage", path, packageName: name }, target, situation);
}

export function callBeside(target: string, situation: Situation): Decision {
  const path = pathFrom(dirname(situation.file), target);
  return checked({ by: "fromHere", path }, target, situation);
}

/** A call as code. `segments` are its path's arguments, if they are not simply the one path. */
export function callAsCode(call: NewCall, quote = '"', segments?: readonly string[]): string {
  const { by, path, packageName } = call;
  const args = [
    ...(packageName === undefined ? [] : [quoted(packageName, quote)]),
    ...(segments ?? (path === "." ? [] : [quoted(path, quote)])),
    ...(by === "fromApp" ? [`{ markers: ${quoted("node_modules", quote)} }`] : []),
  ];
  return `${by}(${args.join(", ")})`;
}
