// Functions whose text is sent elsewhere to run, where nothing of their module is to be had.
// A test runner moves the factory of a mock above the imports, which comes to the same.
import type { Node } from "@babel/types";
import type { Module } from "./module.js";
import { isCall, isFunction, isMember, lastName } from "./parse.js";

const SENDS =
  /^(evaluate\w*|\$\$?eval|execute(Async)?(Script)?|addInitScript|waitForFunction|String|mock|hoisted)$/;

/** Whether `node` lies in such a function. */
export function isSentElsewhere(node: Node, module: Module): boolean {
  const isSent = (use: Node): boolean => {
    const outer = module.parentOf(use);
    if (!outer || outer.type === "TemplateLiteral") return outer !== undefined;
    if (isMember(outer)) return outer.object === use && lastName(outer) === "toString";
    return isCall(outer) && outer.callee !== use && SENDS.test(lastName(outer.callee) ?? "");
  };
  return [...module.around(node)].filter(isFunction).some((owner) => {
    const holder = owner.type === "FunctionDeclaration" ? owner : module.parentOf(owner);
    const name = holder && "id" in holder && holder.id ? lastName(holder.id) : undefined;
    return isSent(owner) || (name !== undefined && module.namesLike(name).some(isSent));
  });
}
