// Asks the evaluator about one module's expressions. By default, what another module or a function gives is not known.
import type { Node } from "@babel/types";
import { packageNamedBy } from "../resolver.js";
import type { Module } from "../syntax/module.js";
import { Evaluator, type Host } from "./evaluator.js";
import { concatenate } from "./operations.js";
import { propertyOf } from "./properties.js";
import { dottedNameOf } from "./texts.js";
import {
  UNKNOWN,
  type Alternative,
  type Closure,
  type Context,
  type List,
  type Value,
} from "./value.js";

/** What a package's function gives is that package's too, under the key `()`. */
function resultOfUnknown(callee: Alternative): Value | undefined {
  const isPackages =
    callee.kind === "foreign" && packageNamedBy(callee.specifier) && callee.keys.length < 8;
  return isPackages ? [{ ...callee, keys: [...callee.keys, "()"] }] : undefined;
}

export class Meanings {
  readonly module: Module;
  readonly #evaluator: Evaluator;
  #context: Context;

  constructor(module: Module, manner: Partial<Host>) {
    this.module = module;
    this.#context = { module };
    this.#evaluator = new Evaluator({
      skipsFunctions: true,
      follow: () => undefined,
      moduleAt: () => undefined,
      concatenate,
      resultOfUnknown,
      ...manner,
    });
  }

  valueOf(node: Node | undefined): Value {
    const evaluator = this.#evaluator;
    evaluator.renew();
    return node ? evaluator.deeply(() => evaluator.valueOf(node, this.#context)) : UNKNOWN;
  }

  /** The values of a list's written items. */
  itemsOf({ items }: List): Value[] {
    return items.map((item) => this.#evaluator.deeply(item));
  }

  /** A module may be one function, as with `module.exports = read`. A class runs its constructor. */
  #functionsRunBy(call: Node & { callee: Node }): Closure[] {
    const evaluator = this.#evaluator;
    const step = { evaluator, node: call, context: this.#context };
    const inner = (owner: Alternative, key: string): Value =>
      evaluator.deeply(() => propertyOf([owner], key, step));
    return this.valueOf(call.callee)
      .flatMap((each) => (each.kind === "module" ? inner(each, "default") : each))
      .flatMap((each) => (each.kind === "object" ? inner(each, "constructor") : each))
      .filter((each) => each.kind === "function");
  }

  /** Runs `work` inside each of the program's own functions that a call runs. Values there are those of that call. */
  inside(
    call: Node & { callee: Node; arguments: Node[] },
    work: (owner: Node, module: Module) => void,
  ): void {
    const [evaluator, context] = [this.#evaluator, this.#context];
    for (const callee of this.#functionsRunBy(call)) {
      const args = evaluator.deeply(() => evaluator.listOf(call.arguments, context));
      const inner = evaluator.enter(callee, args, { evaluator, node: call, context });
      if (!inner) continue;
      this.#context = inner;
      try {
        work(callee.node, inner.module);
      } finally {
        this.#context = context;
      }
    }
  }

  nameOf(node: Node): string | undefined {
    const [only, other] = this.valueOf(node);
    return only && !other ? dottedNameOf(only) : undefined;
  }

  /** The function that a call or a `new` runs. */
  calleeOf(node: Node | undefined): string | undefined {
    return node && "callee" in node ? this.nameOf(node.callee) : undefined;
  }
}
