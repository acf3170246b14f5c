// Whether a failure at some place is caught, or expected.
import type { Node } from "@babel/types";
import type { Module } from "./module.js";
import { bare, contains, isCall, isFunction, isMember, lastName, literalText } from "./parse.js";

/** Whether the code that gets an error can go on. */
export function forgivesError(handler: string): boolean {
  return (
    !/\bthrow\b|\bprocess\.exit\(\s*[1-9]/.test(handler) ||
    /ENOENT|NOT_FOUND|\.code\b|\binstanceof\b/.test(handler)
  );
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
    // The handler is the first argument of `catch`, and the second of `then`.
    const handler = outer.arguments[["catch", "then"].indexOf(name ?? "")];
    if (isSameRun && handler && forgivesError(text.slice(handler.start!, handler.end!)))
      return true;
  }
  return false;
}

function isRunAtOnce(callback: Node, module: Module): boolean {
  const call = module.parentOf(callback);
  return !!call && isCall(call) && /^(map|flatMap|forEach|then)$/.test(lastName(call.callee) ?? "");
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
