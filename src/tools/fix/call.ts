// The call that names a path from a source file. None is given out until it has been worked out from there.
import { dirname, join, relative } from "node:path";
import { findPackage } from "../../library/root/package.js";
import { projectRootOf } from "../../library/root/search.js";
import { isWithin, toPosix } from "../../shared/layout/paths.js";
import { quoted } from "./find/texts.js";
import { isRefusal, type Refusal } from "./refusal.js";
import type { Situation } from "./situation.js";

/** The call to write. `path` has `/`, and counts from where the function starts. */
export interface NewCall {
  readonly by: "fromHere" | "fromRoot" | "fromPackage" | "fromApp";
  readonly path: string;
  readonly packageName?: string;
}

/** One that counts from a directory of the project. */
type OwnCall = NewCall & { readonly by: "fromHere" | "fromRoot" | "fromPackage" };

/** A call, or the reason to leave the path as it is. */
export type Decision = NewCall | Refusal;

const pathFrom = (directory: string, target: string): string =>
  toPosix(relative(directory, target)) || ".";

/** The directory that a call counts from, when it is made in the file. */
function startOf({ by, packageName }: NewCall, { file, project }: Situation): string | undefined {
  const here = dirname(file);
  if (by === "fromPackage") return findPackage(packageName!, here);
  // With no marker yet, the user is told to put one into the project's root.
  return by === "fromHere" ? here : (projectRootOf(here) ?? project.root);
}

/** Why a call would not name `target` from the file. */
function whyNamesOther(call: NewCall, target: string, situation: Situation): Refusal | undefined {
  const start = startOf(call, situation);
  if (start !== undefined && join(start, call.path) === target) return undefined;
  const why =
    call.by === "fromPackage"
      ? "fromPackage would give another package of that name"
      : "its file lies under a root of its own, which fromRoot would give";
  return { why, remedy: "Name the file with fromHere" };
}

/** The calls that may name `target`, which the program counts from the directory `base`. The best comes first. */
function candidatesFor(target: string, base: string, situation: Situation): OwnCall[] {
  const { project, own, file } = situation;
  const fromHere: OwnCall = { by: "fromHere", path: pathFrom(dirname(file), target) };
  const fromRoot: OwnCall = { by: "fromRoot", path: pathFrom(project.root, target) };
  if (base === dirname(file) && base !== project.root && base !== own.directory) return [fromHere];
  const isOfMember =
    own.directory !== project.root &&
    (base === own.directory || (base !== project.root && isWithin(own.directory, target)));
  if (!isOfMember) return [fromRoot];

  const { name } = own.manifest;
  if (typeof name !== "string" || name === "") return [fromRoot, fromHere];
  return [{ by: "fromPackage", path: pathFrom(own.directory, target), packageName: name }];
}

/** The call for `target`, which the program counts from the directory `base`. */
export function callFor(target: string, base: string, situation: Situation): Decision {
  const { project, own, file, isFromCwd } = situation;
  const naming = { file, home: own.directory, target, cwd: isFromCwd ? base : undefined };
  const decisions = candidatesFor(target, base, situation).map(
    (call): Decision =>
      whyNamesOther(call, target, situation) ??
      project.images().whyFails({ ...naming, by: call.by }) ??
      call,
  );
  return decisions.find((each) => !isRefusal(each)) ?? decisions[0]!;
}

export function callBeside(target: string, { file }: Situation): NewCall {
  return { by: "fromHere", path: pathFrom(dirname(file), target) };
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
