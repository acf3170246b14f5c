// Whether a failure at some place is caught, or expected.
import type { Node } from "@babel/types";
import type { Module } from "./module.js";
import {
  bare,
  contains,
  isCall,
  isFunction,
  isMember,
  lastName,
  literalText,
  type CallNode,
} from "./parse.js";

/** Whether the code that gets an error can go on. */
export function forgivesError(handler: string): boolean {
  return (
    !/\bthrow\b|\bprocess\.exit\(\s*[1-9]/.test(handler) ||
    /ENOENT|NOT_FOUND|\.code\b|\binstanceof\b/.test(handler)
  );
}

/** The first argument of a promise's `catch`, or the second of its `then`. */
function errorHandlerOf(call: CallNode): Node | undefined {
  const name = lastName(bare(call.callee));
  if (name === "catch") return call.arguments[0];
  return name === "then" ? call.arguments[1] : undefined;
}

const EXPECTS_FAILURE = /\.(rejects|toThrow\w*|throws?|rejected\w*)\b/;

/** Whether an error at `node` is caught, or is what a test expects. */
export function isGuarded(node: Node, module: Module): boolean {
  const { text } = module;
  let isSameRun = true;
  for (const outer of module.around(node)) {
    if (isSameRun && outer.type === "TryStatement" && outer.handler && contains(outer.block, node))
      if (forgivesError(text.slice(outer.handler.start!, outer.handler.end!))) return true;
    if (isFunction(outer)) isSameRun &&= isRunAtOnce(outer, module);
    if (!isCall(outer)) continue;
    const callee = bare(outer.callee);
    const name = lastName(callee) ?? "";
    if (/^(throws|throwsAsync|rejects|assertThrows|assertRejects|allSettled)$/.test(name))
      return true;
    if (!isMember(callee) || !contains(callee, node)) continue;
    if (
      EXPECTS_FAILURE.test(text.slice(node.end!, callee.end!)) &&
      !/\.not\./.test(text.slice(node.end!, callee.end!))
    )
      return true;
    const handler = errorHandlerOf(outer);
    if (isSameRun && handler && forgivesError(text.slice(handler.start!, handler.end!)))
      return true;
  }
  return false;
}

function isRunAtOnce(callback: Node, module: Module): boolean {
  const call = module.parentOf(callback);
  return !!call && isCall(call) && /^(map|flatMap|forEach|then)$/.test(lastName(call.callee) ?? "");
}

/** Whether a name is the parameter of a `catch` block, or of a promise's handler of errors. */
function isCaughtError(binding: Node, module: Module): boolean {
  const owner = module.parentOf(binding);
  if (owner?.type === "CatchClause") return true;
  const call = owner && isFunction(owner) ? module.parentOf(owner) : undefined;
  return !!call && isCall(call) && errorHandlerOf(call) === owner;
}

/** Whether `node` is surely an error: a new one, a caught one, or `error` under `if (error)`. */
export function isSurelyError(node: Node, module: Module): boolean {
  if (node.type === "NewExpression") return true;
  if (node.type !== "Identifier") return false;
  const [binding, ...assignments] = module.bindingsOf(node.name, node);
  if (binding === undefined || assignments.length > 0) return false;
  const testsIt = (outer: Node): boolean =>
    (outer.type === "IfStatement" || outer.type === "ConditionalExpression") &&
    outer.test.type === "Identifier" &&
    module.bindingsOf(outer.test.name, outer.test)[0] === binding &&
    contains(outer.consequent, node);
  return isCaughtError(binding, module) || [...module.around(node)].some(testsIt);
}

const ABSENT =
  /missing|non-?_?exist|no[-_ ]?such|not[-_ ]?(exist|found|there|present|a[-_ ]|real)|n't exist|absent|nope|nowhere|ENOENT/i;

/** Whether `node` is in a test whose title says that something is missing. */
export function isInTestOfAbsence(node: Node, module: Module): boolean {
  return [...module.around(node)].some(
    (outer) =>
      isCall(outer) &&
      /^(test|it|describe)\b/.test(module.text.slice(outer.start!, outer.start! + 9)) &&
      ABSENT.test((outer.arguments[0] && literalText(outer.arguments[0])) ?? ""),
  );
}

export const suggestsAbsence = (name: string): boolean => ABSENT.test(name);
