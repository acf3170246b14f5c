// Goes through a module, and notes each path that it makes and what becomes of it.
import type { Node } from "@babel/types";
import { needsFile } from "../../shared/disk/effects.js";
import { API } from "../../shared/formats/library.js";
import { contentsOf, givesPaths, closureKey, type PathExports } from "./path-exports.js";
import { isGuarded, isInTestOfAbsence } from "./syntax/guards.js";
import { operationsIn, type Module } from "./syntax/module.js";
import { bare, isCall, isFunction, isMember, keyText, lastName } from "./syntax/parse.js";
import { callsInMarkup, placeOf } from "./syntax/place.js";
import {
  fileParametersOf,
  suggestsExclusion,
  suggestsOutput,
  useBy,
  type Use,
} from "./table/functions.js";
import type { UseLog } from "./use-log.js";
import { FOR_EACH } from "./values/bindings.js";
import { BUDGET, type Evaluator, type Evaluation } from "./values/evaluator.js";
import { joinedParts, readCallee } from "./values/expressions.js";
import { joined, segmentsOf, unreadAt } from "./values/paths.js";
import { dottedNameOf } from "./values/texts.js";
import {
  elementsOf,
  isPath,
  itemsOf,
  textsOf,
  type Alternative,
  type Closure,
  type List,
  type PathValue,
  type Value,
} from "./values/value.js";

/** How many operations may be visited in the functions that one call leads to. */
const MOST_FOLLOWED = 2000;

/** An operation, and whether an error in it is caught further out. */
interface Visit extends Evaluation {
  readonly isGuarded: boolean;
}

/** The `out` of `const out = …` or of `{ out: … }`. */
function nameGivenBy(holder: Node | undefined): string | undefined {
  if (holder?.type === "VariableDeclarator") return lastName(holder.id);
  return holder?.type === "ObjectProperty" ? keyText(holder.key) : undefined;
}

export class Walker {
  readonly #evaluator: Evaluator;
  readonly #log: UseLog;
  readonly #pathExports: PathExports;
  #followed = 0;

  constructor(evaluator: Evaluator, log: UseLog, pathExports: PathExports) {
    this.#evaluator = evaluator;
    this.#log = log;
    this.#pathExports = pathExports;
  }

  walk(module: Module): void {
    for (const at of callsInMarkup(module))
      this.#log.noteUnread({ at, why: "it is in a template" });
    this.#evaluator.renew();
    const reached = this.#pathExports.reachIn(module);
    const operations = module.operations.filter((each) => reached.has(each));
    for (const [index, node] of operations.entries()) {
      this.#followed = 0;
      this.#visit({ evaluator: this.#evaluator, node, context: { module }, isGuarded: false });
      if (this.#evaluator.isSpent) return this.#abandon(module, operations.slice(index));
    }
    const [evaluator, context] = [this.#evaluator, { module }];
    for (const node of module.compared.filter((each) => reached.has(each)))
      for (const path of evaluator.valueOf(node, context).filter(isPath))
        this.#note(path, "harmless", { evaluator, node, context, isGuarded: false });
  }

  /** `rest` are the operations that were not read. Any of them may make a path. */
  #abandon(module: Module, rest: readonly Node[]): void {
    const why = `its file takes more than ${BUDGET.toLocaleString("en")} steps to read`;
    this.#log.abandon(module.file, why);
    const isOurs = (node: Node): boolean =>
      isCall(node) && API.paths.includes(lastName(node.callee) ?? "");
    const calls = rest.filter(isOurs);
    for (const node of calls.length > 0 ? calls : [module.operations.findLast(isOurs) ?? rest[0]!])
      this.#log.noteUnread({ at: placeOf(node, module), why });
  }

  #visit(visit: Visit): void {
    const { node, context } = visit;
    const parent = context.module.parentOf(node);
    const isPartOfSum =
      node.type === "BinaryExpression" &&
      parent?.type === "BinaryExpression" &&
      parent.operator === "+" &&
      parent.left === node;
    if (isPartOfSum) return;
    const of = (inner: Node): Value => this.#evaluator.valueOf(inner, context);
    const results = node.type === "AssignmentExpression" ? [] : of(node).filter(isPath);
    for (const path of results) this.#note(path, undefined, visit);

    if (isCall(node) || node.type === "NewExpression")
      return this.#visitCall(visit, node.callee, node.arguments, results);
    if (node.type === "ImportExpression") return this.#pass(of(node.source), "loaded", visit);
    if (node.type === "JSXExpressionContainer")
      return this.#pass(of(node.expression), "passed", visit);
    if (node.type === "TaggedTemplateExpression")
      return node.quasi.expressions.forEach((each) =>
        this.#pass(of(each), "perhaps written", visit),
      );
    if (node.type === "AssignmentExpression") {
      // Where it goes from there cannot be followed.
      const isKept =
        node.operator === "+=" ||
        (isMember(node.left) &&
          (context.frame || of(node.left.object)[0]?.kind === "foreign") &&
          !context.module.text.startsWith("module.exports", node.start!));
      return isKept ? this.#pass(of(node.right), "passed", visit, lastName(node.left)) : undefined;
    }
    // A path inside other text. Where more of a path follows, it is probably a command's.
    const parts = joinedParts(visit)?.map((part) => part()) ?? [];
    for (const [index, part] of parts.entries()) {
      if (!part.some(isPath)) continue;
      const goesOn = /^[\\/]/.test(textsOf(parts[index + 1] ?? [])[0]!.text);
      if (index > 0 || results.length === 0)
        this.#pass(part, goesOn ? "perhaps written" : "shown", visit);
    }
  }

  #visitCall(visit: Visit, written: Node, nodes: readonly Node[], results: PathValue[]): void {
    const { context } = visit;
    const [node, args] = readCallee(visit, written, nodes);
    const name = lastName(node) ?? "";
    const given = itemsOf(args).map((item) => item());
    const hasPath = given.some((each) =>
      contentsOf(each, visit).some(([inner]) => isPath(inner) || givesPaths(inner)),
    );
    const evaluate = (): Value => this.#evaluator.valueOf(node, context);
    const callees =
      hasPath || API.paths.includes(name) ? this.#evaluator.deeply(evaluate) : evaluate();

    for (const callee of callees) {
      if (callee.kind === "ours" && API.paths.includes(callee.name)) {
        this.#log.noteCall(placeOf(visit.node, context.module));
        // The function may have been reached through an import that is not usually read.
        if (results.length === 0)
          for (const path of this.#evaluator
            .deeply(() => this.#evaluator.valueOf(visit.node, context))
            .filter(isPath))
            this.#note(path, undefined, visit);
      } else if (API.paths.includes(name) && mayBeOurs(callee)) {
        this.#log.noteCall(placeOf(visit.node, context.module));
        this.#note(unreadAt(visit, "it is not known whose function this is"), undefined, visit);
      } else if (
        callee.kind === "method" &&
        callee.of.kind === "list" &&
        FOR_EACH.test(callee.name)
      ) {
        const list = callee.of;
        const each: List = { kind: "list", items: [() => elementsOf(list)] };
        if (nodes[0] && !isFunction(bare(nodes[0])))
          for (const inner of given[0] ?? [])
            this.#call(inner, lastName(nodes[0]) ?? "", each, [], visit);
      } else if (callee.kind === "function" || results.length === 0) {
        this.#call(callee, name, args, nodes, visit, hasPath);
      }
    }
  }

  #call(
    callee: Alternative,
    written: string,
    args: List,
    nodes: readonly Node[],
    visit: Visit,
    hasPath = true,
  ): void {
    const { module } = visit.context;
    if (callee.kind === "function") {
      if (!hasPath && !this.#pathExports.makesPaths(callee))
        return this.#passAll(args, () => undefined, visit);
      if (this.#follow(callee, args, visit)) {
        // Its own name may say more than its body.
        const hint = (position: number): Use | undefined => {
          const use = useBy(written, position, nodes, module);
          if (use === "tested" || use === "caught") return use;
          return /written|made/.test(use) ? "perhaps written" : undefined;
        };
        return this.#passAll(args, hint, visit);
      }
    }
    const name =
      callee.kind === "foreign" && callee.keys.length > 0 ? dottedNameOf(callee)! : written;
    const own = callee.kind === "method" && callee.of.kind === "path" ? callee.of : undefined;
    if (own) {
      const target = /^glob/.test(name)
        ? this.#evaluator.deeply(() => joined([own], segmentsOf(args).slice(0, 1), visit))
        : [own];
      this.#pass(target, useBy(name, 0, [], module), visit);
    }
    if (own && needsFile(name) && !name.startsWith("is")) this.#note(own, "as a file", visit);
    for (const [at, wanted = ""] of fileParametersOf(dottedNameOf(callee) ?? ""))
      for (const [each, key] of contentsOf(args.items[at]?.() ?? [], visit))
        if (isPath(each) && key === wanted) this.#note(each, "as a file", visit);
    this.#passAll(args, (position) => useBy(name, position + Number(!!own), nodes, module), visit);
  }

  /** Goes through a function with these arguments, if the limits allow. */
  #follow(callee: Closure, args: List, visit: Visit): boolean {
    const context = this.#evaluator.enter(callee, args, visit);
    const operations = operationsIn(callee.context.module, callee.node);
    this.#followed += operations.length;
    if (!context || this.#followed > MOST_FOLLOWED) {
      this.#log.noteEscape(closureKey(callee));
      return false;
    }
    // A method may be called on an object that is not known.
    if (!callee.node.type.startsWith("Class")) this.#log.noteFollowed(closureKey(callee));
    const guarded = visit.isGuarded || isGuarded(visit.node, visit.context.module);
    for (const node of operations)
      this.#visit({ evaluator: this.#evaluator, node, context, isGuarded: guarded });
    return true;
  }

  #passAll(args: List, useAt: (position: number) => Use | undefined, visit: Visit): void {
    for (const [position, item] of itemsOf(args).entries())
      this.#pass(item(), () => useAt(position), visit);
  }

  #pass(value: Value, given: Use | (() => Use | undefined), visit: Visit, name = ""): void {
    for (const [each, key] of contentsOf(value, visit)) {
      if (each.kind === "function") this.#log.noteEscape(closureKey(each));
      if (!isPath(each) && !givesPaths(each)) continue;
      const told = typeof given === "string" ? given : given();
      if (told === undefined) continue;
      const use = isPath(each) && suggestsExclusion(key) ? "harmless" : told;
      if (!isPath(each)) {
        if (use === "passed")
          this.#note(
            unreadAt(visit, "it passes one of from-root's functions on"),
            undefined,
            visit,
          );
        continue;
      }
      // What a function does with one of its options is not known.
      const isOption = !value.includes(each) && use !== "shown" && use !== "harmless";
      const isOutput = suggestsOutput(key || name) || /written|made/.test(use);
      if (isOutput && (isOption || name)) this.#note(each, "perhaps written", visit);
      else this.#note(each, isOption ? "passed" : use, visit);
    }
  }

  #note(path: PathValue, use: Use | undefined, visit: Visit): void {
    const { node, context } = visit;
    const { module } = context;
    const mayFail = use
      ? ["opened", "loaded", "passed", "as a file"].includes(use)
      : path.fault?.kind === "throws";
    const isCaught =
      mayFail && (visit.isGuarded || isGuarded(node, module) || isInTestOfAbsence(node, module));
    if (isCaught && use === "as a file") return;
    let lenient = use;
    if (isCaught) lenient = "caught";
    else if (mayFail && placeOf(node, module).isExcused) lenient = "harmless";
    this.#log.note(path, lenient, context.frame?.site.place.file ?? module.file);
    const name = nameGivenBy(module.parentOf(node));
    if (!use && name && suggestsOutput(name) && !/filename/i.test(name))
      this.#log.noteOutputName(path);
  }
}

/** For a callee under one of our names. A method of what a package exports is that package's own. */
function mayBeOurs(callee: Alternative): boolean {
  if (callee.kind !== "foreign") return callee.kind === "unknown";
  return callee.keys.length === 1 || /^[.~#$]|^@\//.test(callee.specifier);
}
