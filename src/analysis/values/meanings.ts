// Asks the evaluator about one module's expressions. What another module gives is not known.
import type { Node } from "@babel/types";
import { packageNamedBy } from "../resolver.js";
import type { Module } from "../syntax/module.js";
import { Evaluator, type Host } from "./evaluator.js";
import { concatenate } from "./operations.js";
import { nameOf } from "./texts.js";
import { UNKNOWN, type Alternative, type Value } from "./value.js";

/** What a package's function gives is that package's too, under the key `()`. */
function resultOfUnknown(callee: Alternative): Value | undefined {
  const isPackages =
    callee.kind === "foreign" && packageNamedBy(callee.specifier) && callee.keys.length < 8;
  return isPackages ? [{ ...callee, keys: [...callee.keys, "()"] }] : undefined;
}

export class Meanings {
  readonly module: Module;
  readonly #evaluator: Evaluator;

  constructor(module: Module, manner: Partial<Host>) {
    this.module = module;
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
    return node
      ? evaluator.deeply(() => evaluator.valueOf(node, { module: this.module }))
      : UNKNOWN;
  }

  nameOf(node: Node): string | undefined {
    const [only, other] = this.valueOf(node);
    return only && !other ? nameOf(only) : undefined;
  }

  /** The function that a call or a `new` runs. */
  calleeOf(node: Node | undefined): string | undefined {
    return node && "callee" in node ? this.nameOf(node.callee) : undefined;
  }
}
