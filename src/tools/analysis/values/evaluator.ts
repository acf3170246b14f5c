// The one evaluator. It follows names, imports and the program's own functions, within limits.
import type { Node } from "@babel/types";
import type { Module } from "../syntax/module.js";
import { bare } from "../syntax/parse.js";
import { siteOf } from "../syntax/place.js";
import { evaluate } from "./expressions.js";
import type { RunningPlaces } from "./texts.js";
import {
  elementsOf,
  union,
  UNKNOWN,
  type Alternative,
  type Closure,
  type Context,
  type Lazy,
  type List,
  type Value,
} from "./value.js";

/** An expression that is being worked out. */
export interface Evaluation {
  readonly evaluator: Evaluator;
  readonly node: Node;
  readonly context: Context;
}

export interface Host {
  /** The file that an import means, if it is worth reading. See `deeply`. */
  follow(specifier: string, importer: string, isDeep: boolean): string | undefined;
  moduleAt(file: string): Module | undefined;
  /** Set if what the program's own functions return does not matter. */
  readonly skipsFunctions?: boolean;
  /** Set if a value that anything may change is to count as not known. */
  readonly isCautious?: boolean;
  readonly surroundings?: RunningPlaces;
  /** What any other call gives. */
  resultOfUnknown?(callee: Alternative): Value | undefined;
  /** The result of a call that is not of the program's own functions, if it is known. */
  call?(callee: Alternative, args: List, step: Evaluation): Value | undefined;
  /** The result of `+` or a template. Without it, no text is worked out. */
  concatenate?(parts: readonly Lazy[], step: Evaluation): Value;
}

/** What a module passes on with `export *`. */
export interface Barrel {
  /** The file that exports each name. */
  readonly files: ReadonlyMap<string, string>;
  /** One whose names are not known, as with `module.exports = …`. */
  readonly other: string | undefined;
  readonly hasLibrary: boolean;
}

const DEEPEST = 80;
const MOST_STEPS = 5000;
const MOST_FRAMES = 5;
/** How many steps all the expressions of one file may take. Each alternative of a value is one too, and so is each join that has made a path. */
export const BUDGET = 200_000;

const noValues = (): WeakMap<object, Map<object, Value>>[] => [new WeakMap(), new WeakMap()];

export class Evaluator {
  readonly host: Host;
  isDeep = false;
  /** For each mode, the values in each module or frame. */
  #known = noValues();
  readonly #barrels = new Map<string, Barrel>();
  #depth = 0;
  #steps = 0;
  #left = BUDGET;
  /** How often a limit was met. What rests on that is not kept. */
  #cuts = 0;

  constructor(host: Host) {
    this.host = host;
  }

  /** For when the host follows more imports than before. */
  forget(): void {
    this.#known = noValues();
    this.#barrels.clear();
  }

  /** Worked out once for each module, and kept without its syntax. */
  barrelOf({ file }: Module, find: () => Barrel): Barrel {
    const key = `${this.isDeep} ${file}`;
    return this.#barrels.get(key) ?? this.#barrels.set(key, find()).get(key)!;
  }

  /** Starts on another file's budget. */
  renew(): void {
    this.#left = BUDGET;
  }

  get isSpent(): boolean {
    return this.#left <= 0;
  }

  /** Most imports have nothing to do with paths, and are read only when a value is needed for one. */
  deeply<Result>(work: () => Result): Result {
    const before = this.isDeep;
    this.isDeep = true;
    try {
      return work();
    } finally {
      this.isDeep = before;
    }
  }

  /** Names, imports and calls may go round in circles. */
  limited(work: Lazy): Value {
    if (this.#depth === 0) this.#steps = 0;
    const isTooDeep = this.#depth >= DEEPEST;
    if (!isTooDeep) this.#steps++;
    if (isTooDeep || this.#steps > MOST_STEPS || this.isSpent) {
      this.#cuts++;
      return UNKNOWN;
    }
    this.#depth++;
    try {
      const value = work();
      for (const each of value) this.#left -= 1 + (each.kind === "path" ? (each.depth ?? 0) : 0);
      this.#left--;
      return value;
    } finally {
      this.#depth--;
    }
  }

  valueOf(expression: Node, context: Context): Value {
    const node = bare(expression);
    return this.once(node, context, () => evaluate({ evaluator: this, node, context }));
  }

  /** `work` gives the value that belongs to a node. A node that needs its own value gets an unknown one. */
  once(node: object, { module, frame }: Context, work: Lazy): Value {
    const tables = this.#known[Number(this.isDeep)]!;
    const owner = frame ?? module;
    const known = tables.get(owner) ?? tables.set(owner, new Map()).get(owner)!;
    if (known.has(node)) return known.get(node)!;
    const cuts = this.#cuts;
    known.set(node, UNKNOWN);
    const value = this.limited(work);
    if (cuts === this.#cuts) known.set(node, value);
    else known.delete(node);
    return value;
  }

  /** Arguments, or the elements of an array. */
  listOf(nodes: readonly (Node | null)[], context: Context): List {
    const items: Lazy[] = [];
    const further: Lazy[] = [];
    for (const node of nodes) {
      const into = further.length > 0 ? further : items;
      if (node?.type !== "SpreadElement") {
        into.push(() => (node ? this.valueOf(node, context) : UNKNOWN));
        continue;
      }
      const [spread, other] = this.valueOf(node.argument, context);
      if (spread?.kind !== "list" || other) further.push(() => UNKNOWN);
      else if (into.length + spread.items.length > MOST_STEPS) further.push(() => UNKNOWN);
      else {
        into.push(...spread.items);
        if (spread.rest) further.push(spread.rest);
      }
    }
    const rest = (): Value => this.limited(() => elementsOf({ kind: "list", items: further }));
    return { kind: "list", items, rest: further.length > 0 ? rest : undefined };
  }

  /** The inside of a function that `step` calls, unless too many calls lead there. */
  enter(callee: Closure, args: List, { node, context }: Evaluation): Context | undefined {
    const { site = siteOf(node, context.module), depth = 0 } = context.frame ?? {};
    const frame = { owner: callee.node, args, outer: callee.context.frame, site, depth: depth + 1 };
    return depth < MOST_FRAMES && !this.host.skipsFunctions
      ? { module: callee.context.module, frame }
      : undefined;
  }

  /** What a function returns. */
  resultOf(owner: Node, context: Context): Value {
    const results = context.module.resultsOf(owner);
    return results.length > 0 ? union(results.map((each) => this.valueOf(each, context))) : UNKNOWN;
  }
}
