// The expressions that a call gives to `fs`, or to a library of the table, as paths.
import type { Node } from "@babel/types";
import type { Effect } from "../../shared/disk/effects.js";
import { bare, keyText, lastName, literalText } from "../syntax/parse.js";
import type { Meanings } from "../values/meanings.js";
import { effectOfFs } from "./functions.js";
import { PATH_PARAMETERS, type PathParameter } from "./libraries.js";

export interface GivenPath {
  readonly node: Node;
  readonly call: Node & { callee: Node; arguments: Node[] };
  readonly effect: Effect | "served";
  /** Missing for `fs`. */
  readonly parameter?: PathParameter;
}

/** What is written under some keys of an object, which may be in a variable. */
export function optionAt(
  node: Node | undefined,
  keys: readonly string[],
  meanings: Meanings,
): Node | undefined {
  const [key, ...further] = keys;
  if (key === undefined) return node;
  const [object] = meanings.valueOf(node).filter((each) => each.kind === "object");
  const members = object?.node.type === "ObjectExpression" ? object.node.properties : [];
  const found = members.findLast(
    (each) => "key" in each && keyText(each.key, each.computed) === key,
  );
  return found && "value" in found ? optionAt(found.value, further, meanings) : undefined;
}

/** The rows of the table that hold for a call. `has` says whether the package uses a library. */
export function parametersOf(
  call: Node,
  meanings: Meanings,
  has: (library: string) => boolean,
): PathParameter[] {
  if (!("arguments" in call)) return [];
  const args = call.arguments as Node[];
  const name = meanings.nameOf(call.callee);
  return PATH_PARAMETERS.filter(
    ({ library, callee, isMethod, after, base }) =>
      callee.test(name ?? ((isMethod && lastName(call.callee)) || "")) &&
      (!isMethod || (name ? name.startsWith(`${library}.`) : has(library))) &&
      (after === undefined || (args[0] && literalText(args[0]) === after)) &&
      !(base && optionAt(args[base[0]], [base[1]], meanings)),
  );
}

export function pathsGivenBy(
  node: Node,
  meanings: Meanings,
  has: (library: string) => boolean,
): GivenPath[] {
  if (!("arguments" in node)) return [];
  const call = node as GivenPath["call"];
  const name = meanings.nameOf(call.callee) ?? "";
  if (name.startsWith("fs."))
    return call.arguments.slice(0, 2).flatMap((each, at) => {
      const effect = effectOfFs(name, at, call.arguments);
      return effect ? { node: bare(each), call, effect } : [];
    });
  return parametersOf(call, meanings, has).flatMap((parameter) => {
    const [at, ...keys] = parameter.at;
    const given = optionAt(call.arguments[at], keys, meanings);
    const all = given?.type === "ArrayExpression" ? given.elements : [given];
    return all.flatMap((each) =>
      each ? { node: bare(each), call, effect: parameter.effect, parameter } : [],
    );
  });
}
