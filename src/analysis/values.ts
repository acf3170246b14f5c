// What an expression stands for, as far as the source shows. This tells our functions from namesakes.
import type { CallExpression, Node, ObjectExpression, OptionalCallExpression } from "@babel/types";
import { presets } from "../root/presets.js";
import { importedFile } from "../shared/layout/modules.js";
import { isMember } from "./calls.js";
import type { Module } from "./module.js";
import { bare, keyText, literalText } from "./parse.js";
import type { Declaration } from "./scope.js";

/** A call of `createResolver`. */
export interface Made {
  readonly module: Module;
  readonly call: CallExpression | OptionalCallExpression;
}

export type Value =
  /** An entry of the library, or the class `Path`. */
  | { kind: "library" }
  | { kind: "function"; name: string; resolver?: Made }
  | ({ kind: "resolver" } & Made)
  | { kind: "module"; module: Module }
  | { kind: "object"; module: Module; node: ObjectExpression }
  | { kind: "constant"; value: unknown }
  /** The program's own. */
  | { kind: "other" }
  | { kind: "unknown" };

const UNKNOWN: Value = { kind: "unknown" };
const OTHER: Value = { kind: "other" };
const DEEPEST = 40;

export class Evaluator {
  readonly #load: (file: string) => Module | undefined;
  #depth = 0;

  constructor(load: (file: string) => Module | undefined) {
    this.#load = load;
  }

  valueOf(expression: Node, module: Module): Value {
    return this.#guarded(() => this.#evaluate(bare(expression), module));
  }

  /** Names and imports may go round in circles. */
  #guarded(evaluate: () => Value): Value {
    try {
      return ++this.#depth > DEEPEST ? UNKNOWN : evaluate();
    } finally {
      this.#depth--;
    }
  }

  #evaluate(node: Node, module: Module): Value {
    const text = literalText(node);
    if (text !== undefined) return { kind: "constant", value: text };
    if (isMember(node))
      return this.propertyOf(
        this.valueOf(node.object, module),
        keyText(node.property, node.computed),
      );
    switch (node.type) {
      case "BooleanLiteral":
      case "NumericLiteral":
        return { kind: "constant", value: node.value };
      case "NullLiteral":
        return { kind: "constant", value: null };
      case "ArrayExpression":
        return this.#listOf(node.elements, module);
      case "ObjectExpression":
        return { kind: "object", module, node };
      case "Identifier": {
        const declaration = module.declarationOf(node.name, node);
        if (declaration) return this.declared(declaration, module);
        return node.name === "undefined" ? { kind: "constant", value: undefined } : UNKNOWN;
      }
      case "AwaitExpression":
        return this.valueOf(node.argument, module);
      case "ImportExpression":
        return this.#imported(literalText(node.source), module);
      case "CallExpression":
      case "OptionalCallExpression":
        return this.#resultOf(node, module);
      default:
        return /Function|Class|^New/.test(node.type) ? OTHER : UNKNOWN;
    }
  }

  #listOf(elements: (Node | null)[], module: Module): Value {
    const items = elements.map((each) =>
      each ? this.valueOf(each.type === "SpreadElement" ? each.argument : each, module) : UNKNOWN,
    );
    return items.every((item) => item.kind === "constant")
      ? { kind: "constant", value: items.flatMap(({ value }) => value) }
      : UNKNOWN;
  }

  #resultOf(call: Made["call"], module: Module): Value {
    const [first] = call.arguments;
    const name = call.callee.type === "Identifier" ? call.callee.name : "";
    if (first && /^(__)?require$/.test(name)) return this.#imported(literalText(first), module);
    if (first && /^_+(importStar|toESM|interop\w+)$/.test(name)) return this.valueOf(first, module);
    const callee = this.valueOf(call.callee, module);
    return callee.kind === "function" && callee.name === "createResolver"
      ? { kind: "resolver", module, call }
      : UNKNOWN;
  }

  declared({ specifier, expression, keys }: Declaration, module: Module): Value {
    const whole =
      specifier !== undefined
        ? this.#imported(specifier, module)
        : expression
          ? this.valueOf(expression, module)
          : UNKNOWN;
    return keys.reduce<Value>((value, key) => this.propertyOf(value, key), whole);
  }

  #imported(specifier: string | undefined, importer: Module): Value {
    if (specifier === undefined) return UNKNOWN;
    if (/^from-root(\/path|\/project)?$/.test(specifier)) return { kind: "library" };
    if (specifier.startsWith("from-root/")) return OTHER; // the plugins, which are called fromRoot too
    const file = importedFile(specifier, importer.file);
    const module = file === undefined ? undefined : this.#load(file);
    return module ? { kind: "module", module } : UNKNOWN;
  }

  propertyOf(owner: Value, key: string | undefined): Value {
    if (key === undefined) return UNKNOWN;
    switch (owner.kind) {
      case "library":
        if (key === "presets") return { kind: "constant", value: presets };
        return key === "Path" || key === "default" ? owner : { kind: "function", name: key };
      case "resolver":
        return { kind: "function", name: key, resolver: owner };
      case "constant":
        return owner.value === presets
          ? { kind: "constant", value: presets[key as keyof typeof presets] }
          : OTHER;
      case "module":
        return this.#guarded(() => this.#exportOf(owner, key));
      case "object":
        return this.entriesOf(owner)?.get(key)?.() ?? UNKNOWN;
      default:
        return owner.kind === "other" ? OTHER : UNKNOWN;
    }
  }

  readonly #searching = new Set<Module>();

  #exportOf(owner: Value & { kind: "module" }, key: string): Value {
    const { module } = owner;
    const [own, whole] = [module.exports.get(key), module.exports.get("")];
    if (own) return this.declared(own, module);
    if (whole)
      return key === "default"
        ? this.declared(whole, module)
        : this.propertyOf(this.declared(whole, module), key);
    if (key === "default") return owner;
    if (this.#searching.has(module)) return UNKNOWN;
    this.#searching.add(module);
    // The library comes last, since it seems to have every name.
    const sources = module.passesOn
      .map((each) => this.#imported(each, module))
      .sort((a, b) => Number(a.kind === "library") - Number(b.kind === "library"));
    const found = sources
      .map((source) => this.propertyOf(source, key))
      .find(({ kind }) => kind !== "unknown");
    this.#searching.delete(module);
    return found ?? UNKNOWN;
  }

  /** An object's properties, unless a spread or a computed key hides some. */
  entriesOf({ node, module }: Value & { kind: "object" }): Map<string, () => Value> | undefined {
    const entries = new Map<string, () => Value>();
    for (const property of node.properties) {
      if (property.type === "SpreadElement") {
        const spread = this.valueOf(property.argument, module);
        const inner =
          spread.kind === "object" && spread.node.end! <= node.start!
            ? this.entriesOf(spread)
            : undefined;
        if (!inner) return undefined;
        for (const [key, value] of inner) entries.set(key, value);
        continue;
      }
      const key = keyText(property.key, property.computed);
      if (key === undefined) return undefined;
      entries.set(key, () =>
        property.type === "ObjectMethod" ? OTHER : this.valueOf(property.value, module),
      );
    }
    return entries;
  }
}
