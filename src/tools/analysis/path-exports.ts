// Which values, functions and modules have a path to give.
import type { Node } from "@babel/types";
import { API } from "../../shared/formats/library.js";
import { operationsIn, type Module } from "./syntax/module.js";
import { isCall, literalText } from "./syntax/parse.js";
import { functionKey } from "./syntax/place.js";
import { reachOf } from "./syntax/reach.js";
import type { Evaluator, Evaluation } from "./values/evaluator.js";
import { exportOf, imported, ownKeysOf, propertyOf } from "./values/properties.js";
import {
  HOLE,
  isPath,
  itemsOf,
  type Alternative,
  type Closure,
  type Value,
} from "./values/value.js";

const DEEPEST_CONTENT = 3;
const MOST_CONTENTS = 300;
const LONGEST_CHAIN = 50;

export const closureKey = ({ node, context }: Closure): string => functionKey(context.module, node);

/** Whether it is one of our functions that name a path, or a resolver. */
export function givesPaths(each: Alternative): boolean {
  return each.kind === "resolver" || (each.kind === "ours" && API.paths.includes(each.name));
}

/** What a value is or holds, each with the key that it is under. What a class holds is its own, unless `opensClasses`. */
export function contentsOf(
  value: Value,
  step: Evaluation,
  opensClasses = false,
): [Alternative, string][] {
  const all = value.map((each): [Alternative, string, number] => [each, "", 0]);
  for (const [each, key, depth] of all) {
    const add = (inner: Value, name: string): void =>
      void inner.forEach((one) => all.push([one, name, depth + 1]));
    if (depth >= DEEPEST_CONTENT) continue;
    const room = Math.max(0, MOST_CONTENTS - all.length);
    if (each.kind === "object" && (opensClasses || each.node.type === "ObjectExpression"))
      for (const name of ownKeysOf(each).slice(0, room)) add(propertyOf([each], name, step), name);
    if (each.kind !== "list") continue;
    // An argument of a command is named by the flag before it.
    let flag = key;
    for (const item of itemsOf(each).slice(0, room)) {
      const inner = item();
      add(inner, flag);
      flag = inner[0]?.kind === "text" && inner[0].text.startsWith("-") ? inner[0].text : key;
    }
  }
  return all.map(([each, key]) => [each, key]);
}

export class PathExports {
  readonly #evaluator: Evaluator;
  readonly #makers = new Map<string, boolean>();
  #reached = new WeakMap<Module, ReadonlySet<Node>>();

  constructor(evaluator: Evaluator) {
    this.#evaluator = evaluator;
  }

  /** For when more imports are followed than before. */
  forget(): void {
    this.#evaluator.forget();
    this.#makers.clear();
    this.#reached = new WeakMap();
  }

  /** The nodes of a module that may have to do with a path. */
  reachIn(module: Module): ReadonlySet<Node> {
    if (!this.#reached.has(module)) {
      const isRead = (node: Node): boolean =>
        imported(literalText(node), this.#stepIn(module)).some(
          ({ kind }) => kind === "library" || kind === "module",
        );
      const names = API.paths.flatMap((name) => module.namesLike(name));
      this.#reached.set(module, reachOf(module, [...names, ...module.specifiers.filter(isRead)]));
    }
    return this.#reached.get(module)!;
  }

  #stepIn(module: Module): Evaluation {
    return {
      evaluator: this.#evaluator,
      node: module.scripts[0]?.statements[0] as Node,
      context: { module },
    };
  }

  /** What a module exports that may have to do with a path, and what that holds. */
  exportsOf(module: Module): Alternative[] {
    const step = this.#stepIn(module);
    const reached = this.reachIn(module);
    const values = [...module.exports]
      .filter(([, each]) => !("type" in each) || reached.has(each))
      .map(([key]) => exportOf(module, key || "default", step) ?? []);
    return [
      ...values.flatMap((value) => contentsOf(value, step, true).map(([each]) => each)),
      ...module.passesOn.flatMap((each) => imported(each, step)),
    ];
  }

  /** Whether other modules can get a path from an export, or a way of making one. */
  isOffer(each: Alternative): boolean {
    if (each.kind !== "function")
      return ["path", "ours", "resolver", "library", "module"].includes(each.kind);
    const results = (): Value => this.#evaluator.resultOf(each.node, each.context);
    return (
      this.makesPaths(each) ||
      contentsOf(results(), this.#stepIn(each.context.module)).some(([result]) => isPath(result))
    );
  }

  /** Whether a function makes a path that its arguments may complete. */
  makesPaths(closure: Closure, depth = 0): boolean {
    const key = closureKey(closure);
    if (this.#makers.has(key) || depth > LONGEST_CHAIN) return this.#makers.get(key) ?? false;
    const { module } = closure.context;
    const reached = this.reachIn(module);
    if (!reached.has(closure.node)) return false;
    const valueOf = (node: Node): Value => this.#evaluator.valueOf(node, { module });
    const isOpen = (each: Alternative): boolean =>
      isPath(each) && (!!each.fault || each.pattern.includes(HOLE));
    const isMaker = (each: Alternative): boolean =>
      each.kind === "function" && this.makesPaths(each, depth + 1);
    const makes = (node: Node): boolean =>
      valueOf(node).some(isOpen) || (isCall(node) && valueOf(node.callee).some(isMaker));
    this.#makers.set(key, false); // it may call itself
    const found =
      closure.node.params.length > 0 &&
      operationsIn(module, closure.node).some((node) => reached.has(node) && makes(node));
    this.#makers.set(key, found);
    return found;
  }
}
