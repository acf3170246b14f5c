// What the code around an expression does with it.
import type { Identifier, Node } from "@babel/types";
import { alters } from "../../../shared/disk/effects.js";
import {
  isCall,
  referencesTo,
  isFunction,
  isMember,
  keyText,
  lastName,
  takesPattern,
  useBy,
  type Module,
} from "../../analysis/index.js";
import type { Bases } from "./bases.js";

/** The call that an expression is an argument of, and which. */
export function callTaking(
  node: Node,
  module: Module,
): [call: Node & { callee: Node; arguments: Node[] }, at: number] | undefined {
  const call = module.parentOf(node);
  if (!call || !(isCall(call) || call.type === "NewExpression")) return undefined;
  const at = (call.arguments as Node[]).indexOf(node);
  return at === -1 ? undefined : [call, at];
}

/** Whether `fs` or a library of the table takes it as a path. `mkdtemp` hands it back. */
export function isGiven(node: Node, meanings: Bases): boolean {
  const given = meanings.given().get(node);
  return given !== undefined && !meanings.calleeOf(given.call)?.startsWith("fs.mkdtemp");
}

/** Whether a copy may have a filter, which is given each path. fs-extra also takes one in place of options. */
function mayFilter(name: string, options: Node | undefined): boolean {
  if (!options || !/^fs\.(cp|copy)(Sync)?$/.test(name)) return false;
  if (options.type !== "ObjectExpression") return name.endsWith("Sync") || !isFunction(options);
  return options.properties.some((each) => !("key" in each) || keyText(each.key) === "filter");
}

/** Whether the module may get back a path that it gave to `fs`: from a directory entry or a stream, or in a filter. */
export function comesBack(node: Node, meanings: Bases): boolean {
  const { module } = meanings;
  const [call] = callTaking(node, module) ?? [];
  if (mayFilter(meanings.calleeOf(call) ?? "", call?.arguments[2])) return true;
  const isRead = (name: Node): boolean => {
    const outer = module.parentOf(name)!;
    return isMember(outer) && outer.property === name;
  };
  const keepsPath =
    /Stream$|opendir/.test(meanings.calleeOf(call) ?? "") ||
    (!!call && module.text.slice(node.end!, call.end!).includes("withFileTypes"));
  return (
    keepsPath &&
    (module.namesLike("parentPath").length > 0 || module.namesLike("path").some(isRead))
  );
}

/** The name of the variable that an expression is the first value of. */
export function variableHolding(node: Node, module: Module): Identifier | undefined {
  const outer = module.parentOf(node);
  return outer?.type === "VariableDeclarator" &&
    outer.init === node &&
    outer.id.type === "Identifier"
    ? outer.id
    : undefined;
}

export type LaterUse = "written" | "loaded" | "matched" | "matched by fs" | "left again";

/** What becomes of a path in its module, also by way of variables and of paths that are made from it. */
export function laterUsesOf(node: Node, meanings: Bases): Set<LaterUse> {
  const { module } = meanings;
  const laterUses = new Set<LaterUse>();
  const holders = new Set([node]);
  for (const each of holders) {
    const variable = variableHolding(each, module);
    for (const use of variable ? referencesTo(variable, module) : []) holders.add(use);
    const outer = module.parentOf(each)!;
    const [call, at = 0] = callTaking(each, module) ?? [];
    const name = meanings.calleeOf(call);
    const effect = meanings.given().get(each)?.effect;
    if (call && at === 0 && takesPattern(name ?? lastName(call.callee) ?? ""))
      laterUses.add("matched");
    if (name?.startsWith("fs.glob")) laterUses.add("matched by fs");
    if (outer.type === "ArrayExpression") holders.add(outer);
    if (effect !== undefined) {
      if (effect !== "served" && alters(effect)) laterUses.add("written");
    } else if (outer.type === "ImportExpression") laterUses.add("loaded");
    else if (
      name?.startsWith("path.") ||
      outer.type === "BinaryExpression" ||
      outer.type === "TemplateLiteral"
    ) {
      if (
        name === "path.dirname" ||
        /\.\.([/"'`]|$)/.test(module.text.slice(each.end!, outer.end!))
      )
        laterUses.add("left again");
      holders.add(outer);
    } else if (call) {
      const use = useBy(name ?? lastName(call.callee) ?? "", at, call.arguments, module);
      if (use === "loaded") laterUses.add("loaded");
      else if (/written|made/.test(use)) laterUses.add("written");
    }
  }
  return laterUses;
}
