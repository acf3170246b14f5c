// The paths from the working directory that reach `fs` or a library, also through imports and the program's own functions.
import { join } from "node:path";
import type { Node } from "@babel/types";
import { alters } from "../../../shared/disk/effects.js";
import { isFile } from "../../../shared/disk/look.js";
import {
  argumentsFromCwd,
  isMember,
  lastName,
  leavesOf,
  operationsIn,
  pathsGivenBy,
  placeOf,
  useBy,
  type Call,
  type CodePlace,
  type Module,
  type OwnModules,
} from "../../analysis/index.js";
import type { Package } from "../project.js";
import { Bases, type CwdText } from "./bases.js";
import { mayTakePath } from "./guesses.js";

export interface Flow {
  /** With holes. */
  readonly path: string;
  readonly isRelative: boolean;
  readonly isWritten: boolean;
  /** Where it is used, and where this module passes it on its way there. */
  readonly use: CodePlace;
  readonly start: CodePlace;
  /** The constant that it was made from, if that holds the working directory. */
  readonly constant: CodePlace | undefined;
}

export interface Flows {
  readonly flows: readonly Flow[];
  /** This module's calls of `fs` of whose path nothing is known, not even where it counts from. */
  readonly unread: readonly CodePlace[];
  /** The calls of `fs`, in any module, whose path has come from a call in this one, and is known. */
  readonly explained: readonly CodePlace[];
}

/** How many operations may be visited in the functions that one call leads to. */
const MOST_FOLLOWED = 300;

class FlowFinder implements Flows {
  readonly flows: Flow[] = [];
  readonly unread: CodePlace[] = [];
  readonly explained: CodePlace[] = [];
  readonly #meanings: Bases;
  readonly #own: Package;
  #followed = 0;

  constructor(module: Module, own: Package, modules: OwnModules) {
    this.#meanings = new Bases(module, own.has, modules);
    this.#own = own;
    for (const operation of module.operations) {
      this.#followed = 0;
      if ("arguments" in operation) this.#visitCall(operation, module, undefined);
    }
  }

  #add(texts: CwdText[], use: CodePlace, start: CodePlace | undefined, isWritten: boolean): void {
    for (const { path, isRelative, constant } of texts)
      this.flows.push({
        path,
        isRelative,
        isWritten,
        use,
        start: start ?? use,
        constant: constant && placeOf(constant.node, constant.module),
      });
  }

  /** Where nothing shows that a string is a path, it counts as one only if it names a file of the package. */
  #namingFiles(node: Node): CwdText[] {
    return this.#meanings
      .fromCwd(node)
      .filter(({ path, isRelative }) => isRelative && isFile(join(this.#own.directory, path)));
  }

  /** For `this.file = file`, where a method later opens `this.file`. */
  #visitAssignment(
    { left, right }: { left: Node; right: Node },
    module: Module,
    start: CodePlace,
  ): void {
    if (!isMember(left) || left.object.type !== "ThisExpression") return;
    const texts = this.#namingFiles(right);
    if (texts.length === 0) return;
    const opening = [...new Bases(module, this.#own.has).given().values()].find(
      ({ node }) => isMember(node) && lastName(node) === lastName(left),
    );
    if (opening) this.#add(texts, placeOf(opening.call, module), start, false);
  }

  /** `start` is where the module passed a path to the function that holds the call. It is undefined for the module's own calls. */
  #visitCall(call: Call, module: Module, start: CodePlace | undefined): void {
    const meanings = this.#meanings;
    const note = (node: Node, isWritten: boolean, texts = meanings.fromCwd(node)): void => {
      if (texts.length > 0)
        this.#add(texts, placeOf(start ? call : node, module), start, isWritten);
    };
    const given = pathsGivenBy(call, meanings, this.#own.has);
    for (const { node, effect } of given) note(node, effect !== "served" && alters(effect));
    const toFs = given.filter(({ parameter }) => parameter === undefined);
    const isKnown = toFs.every(({ node }) => meanings.hasKnownStart(node));
    if (!start && !isKnown) this.unread.push(placeOf(call, module));
    if (start && isKnown && toFs.length > 0) this.explained.push(placeOf(call, module));
    if (given.length > 0) return;

    // It makes a relative path absolute, most often for `import()`.
    if (meanings.nameOf(call.callee) === "url.pathToFileURL" && call.arguments[0])
      return note(call.arguments[0], false);
    const first = call.arguments
      .flatMap(leavesOf)
      .find((each) => meanings.fromCwd(each).length > 0);
    if (!first) return;
    // Only a path that is made absolute is sure to be one, where nothing is known of the function but its name.
    const name = lastName(call.callee) ?? "";
    const writes =
      /written|made/.test(useBy(name, 0, call.arguments, module)) ||
      /^(rimraf|del|rm|remove)(Sync)?$/.test(name);
    if (writes && meanings.fromCwd(first).every((each) => !each.isRelative)) note(first, true);
    // A helper may hand its argument to a library that is in no table.
    if (start && mayTakePath(call, meanings))
      for (const node of argumentsFromCwd(call, meanings).flatMap(leavesOf))
        note(node, false, this.#namingFiles(node));

    const origin = start ?? placeOf(first, module);
    meanings.inside(call, (owner, next) => {
      const operations = operationsIn(next, owner);
      this.#followed += operations.length;
      if (this.#followed > MOST_FOLLOWED) return;
      for (const each of operations) {
        if (each.type === "AssignmentExpression") this.#visitAssignment(each, next, origin);
        else if ("arguments" in each) this.#visitCall(each, next, origin);
      }
    });
  }
}

export function flowsIn(module: Module, own: Package, modules: OwnModules): Flows {
  return new FlowFinder(module, own, modules);
}
