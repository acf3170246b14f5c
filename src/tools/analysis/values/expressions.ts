// The value of each kind of expression.
import type { Node } from "@babel/types";
import { bare, isFunction, isMember, keyText, lastName, literalText } from "../syntax/parse.js";
import { valueOfName } from "./bindings.js";
import type { Evaluation } from "./evaluator.js";
import { imported, required, isLibrary, propertyOf } from "./properties.js";
import { resultOnTexts } from "./texts.js";
import {
  constant,
  HOLE,
  orElse,
  text,
  textsOf,
  truthOf,
  union,
  UNKNOWN,
  type Alternative,
  type Lazy,
  type List,
  type Value,
} from "./value.js";

export function evaluate(step: Evaluation): Value {
  const { evaluator, node, context } = step;
  const of = (inner: Node): Value => evaluator.valueOf(inner, context);
  const literal = literalText(node);
  if (literal !== undefined) return text(literal);
  if (isFunction(node)) return [{ kind: "function", node, context }];
  if (isMember(node)) {
    const keys = node.computed ? textsOf(of(node.property)) : text(keyText(node.property)!);
    const owner = of(node.object);
    return union(
      keys.map(({ text: key }) => propertyOf(owner, key.includes(HOLE) ? undefined : key, step)),
    );
  }
  switch (node.type) {
    case "BooleanLiteral":
    case "NumericLiteral":
      return constant(node.value);
    case "NullLiteral":
      return constant(null);
    case "UnaryExpression":
      return node.operator === "void" ? constant(undefined) : UNKNOWN;
    case "ArrayExpression":
      return [evaluator.listOf(node.elements, context)];
    case "ObjectExpression":
    case "ClassExpression":
    case "ClassDeclaration":
    case "TSEnumDeclaration":
      return [{ kind: "object", node, context }];
    case "ThisExpression":
      return evaluator.host.isCautious ? UNKNOWN : valueOfThis(step);
    case "MetaProperty":
      return [{ kind: "foreign", specifier: "", keys: ["import.meta"] }];
    case "Identifier":
      return valueOfName(node.name, step);
    case "AwaitExpression":
      return of(node.argument);
    case "AssignmentExpression":
      return node.operator === "+=" ? UNKNOWN : of(node.right);
    case "ConditionalExpression": {
      // Only an argument is taken at its word: anything else may have been changed.
      const truth =
        context.frame && node.test.type === "Identifier" ? truthOf(of(node.test)) : undefined;
      if (truth !== undefined) return of(truth ? node.consequent : node.alternate);
      return union([of(node.consequent), of(node.alternate)]);
    }
    case "LogicalExpression":
      return node.operator === "&&" ? of(node.right) : orElse(of(node.left), () => of(node.right));
    case "TemplateLiteral":
    case "BinaryExpression": {
      const parts = joinedParts(step);
      return (parts && evaluator.host.concatenate?.(parts, step)) ?? UNKNOWN;
    }
    case "ImportExpression":
      return imported(literalText(node.source), step);
    case "CallExpression":
    case "OptionalCallExpression":
    case "NewExpression":
      return resultOfCall(step, node.callee, node.arguments);
    default:
      return UNKNOWN;
  }
}

/** What a template or a row of `+` puts together. */
export function joinedParts({ evaluator, node, context }: Evaluation): Lazy[] | undefined {
  const lazy = (inner: Node) => () => evaluator.valueOf(inner, context);
  if (node.type === "TemplateLiteral")
    return node.quasis.flatMap(({ value: { cooked } }, index) => [
      ...(cooked ? [() => text(cooked)] : []),
      ...node.expressions.slice(index, index + 1).map(lazy),
    ]);
  const parts: Lazy[] = [];
  let left: Node = node;
  for (; left.type === "BinaryExpression" && left.operator === "+"; left = left.left)
    parts.push(lazy(left.right));
  return parts.length > 0 ? [lazy(left), ...parts.reverse()] : undefined;
}

/** A class stands for its instances too. */
function valueOfThis({ node, context }: Evaluation): Value {
  for (const outer of context.module.around(node)) {
    const owner = context.module.parentOf(outer);
    const isOwned = outer.type === "ObjectMethod" || outer.type === "ClassBody";
    if (isOwned) return [{ kind: "object", node: owner!, context }];
    if (outer.type === "FunctionDeclaration" || outer.type === "FunctionExpression") break;
  }
  return UNKNOWN;
}

/** The function that a call runs, and its arguments, also by way of `call` and `apply`. */
export function readCallee(step: Evaluation, callee: Node, nodes: readonly Node[]): [Node, List] {
  const { evaluator, context } = step;
  const node = bare(callee);
  const through = isMember(node) && lastName(node);
  if (!isMember(node) || (through !== "call" && through !== "apply"))
    return [node, evaluator.listOf(nodes, context)];
  const spread = nodes.slice(1, 2).map((argument) => ({ type: "SpreadElement", argument }) as Node);
  return [node.object, evaluator.listOf(through === "call" ? nodes.slice(1) : spread, context)];
}

/** What compilers put around an import, and Vue around a name in a template. */
const TRANSPARENT = /^_+(import(Star|Default)|toESM|interop\w+)$|^_?unref$/;

function resultOfCall(step: Evaluation, written: Node, nodes: readonly Node[]): Value {
  const { evaluator, context } = step;
  const [first] = nodes;
  const name = lastName(written) ?? "";
  const specifier = first && literalText(first);
  const isPlain = written.type === "Identifier";
  // A bundler may have renamed `require`, and a function from `createRequire` may have any name.
  const loadsLibrary = specifier && isLibrary(specifier) && /req|load/i.test(name);
  if (isPlain && (/^_*require\d*$/.test(name) || loadsLibrary)) return required(specifier, step);
  if (first && TRANSPARENT.test(name)) return evaluator.valueOf(first, context);

  const [callee, args] = readCallee(step, written, nodes);
  return union(evaluator.valueOf(callee, context).map((each) => resultOf(each, args, step)));
}

/** What calling one alternative gives. */
export function resultOf(callee: Alternative, args: List, step: Evaluation): Value {
  const { evaluator, node, context } = step;
  if (callee.kind === "object") return [callee];
  if (callee.kind === "ours" && callee.name === "createResolver")
    return [{ kind: "resolver", node, context, options: args.items[0] }];
  if (callee.kind === "function") {
    const inside = evaluator.enter(callee, args, step);
    return inside ? evaluator.resultOf(callee.node, inside) : UNKNOWN;
  }
  if (callee.kind === "foreign") {
    const name = callee.keys.join(".");
    // Rollup's CommonJS plugin turns `require` into the call of an import.
    if (name === "__require") return [{ ...callee, keys: [] }];
    if (
      /^(Object\.freeze|Promise\.(all|resolve)|Set|Array\.from)$/.test(name) &&
      args.items.length === 1
    )
      return args.items[0]!();
  }
  if (callee.kind === "ours" && callee.name === "__require") return [{ kind: "library" }];
  const { host } = evaluator;
  const result = host.call?.(callee, args, step);
  return (
    result ??
    (host.concatenate && resultOnTexts(callee, args, step)) ??
    host.resultOfUnknown?.(callee) ??
    UNKNOWN
  );
}
