// The uses of our functions in a module that the rewrite cannot bind, as far as they can be seen.
import type { Node } from "@babel/types";
import { API } from "../../shared/formats/library.js";
import {
  isCall,
  isLibrary,
  isMember,
  keyText,
  lastName,
  literalText,
  placeOf,
  placeText,
  type Module,
} from "../analysis/index.js";
import type { FoundCall } from "./find-calls.js";

const READS_STACK = [...API.fromCaller, ...API.aboutCaller].filter((name) => name !== "callerFile");

/** The expressions in a module that stand for one of our functions, straight from the library. */
function mentionsIn(module: Module): Node[] {
  const fromLibrary = module.specifiers.filter((each) => isLibrary(literalText(each) ?? ""));
  const holders = new Set(
    fromLibrary.flatMap(
      (each) =>
        [...module.around(each)].find(({ type }) =>
          /^ImportDeclaration$|^VariableDeclarator$/.test(type),
        ) ?? [],
    ),
  );
  return module.declared().flatMap((name) => {
    const item = module.parentOf(name)!;
    if (![...module.around(name)].slice(0, 3).some((each) => holders.has(each))) return [];
    const key =
      item.type === "ImportSpecifier"
        ? keyText(item.imported)
        : item.type === "ObjectProperty"
          ? keyText(item.key)
          : undefined;
    const uses = module
      .namesLike(name.name)
      .filter(
        (each) => module.parentOf(each) !== item && module.bindingsOf(name.name, each)[0] === name,
      );
    if (key !== undefined) return READS_STACK.includes(key) ? uses : [];
    return uses
      .map((each) => module.parentOf(each)!)
      .filter((each) => isMember(each) && READS_STACK.includes(lastName(each) ?? ""));
  });
}

/** Each with its place and the reason. `bound` are those of the `found` calls that will be bound. */
export function unboundIn(
  module: Module,
  found: readonly FoundCall[],
  bound: readonly FoundCall[],
): [place: string, why: string][] {
  const at = (node: Node): string => placeText(placeOf(node, module));
  const calls = found
    .filter((each) => !bound.includes(each))
    .map(({ node, name }): [string, string] => [
      at(node),
      name === "callerFile"
        ? "callerFile() always reads the stack"
        : `this call of ${name} cannot be rewritten`,
    ]);
  // Under its own name a function is bound wherever it is called.
  const isRenamed = (use: Node): boolean => {
    const outer = module.parentOf(use)!;
    if (outer.type === "ExportSpecifier")
      return outer.local === use && !READS_STACK.includes(keyText(outer.exported) ?? "");
    if (outer.type === "VariableDeclarator")
      return (
        module.exports.has(lastName(outer.id) ?? "") &&
        !READS_STACK.includes(lastName(outer.id) ?? "")
      );
    if (isMember(outer)) return outer.object === use && lastName(outer) === "bind";
    return (
      (isCall(outer) || outer.type === "NewExpression") && (outer.arguments as Node[]).includes(use)
    );
  };
  const passed = mentionsIn(module)
    .filter(isRenamed)
    .map((use): [string, string] => [
      at(use),
      `${lastName(use)} is passed on, to be called elsewhere`,
    ]);
  const renamed = [...module.exports].flatMap(([name, value]): [string, string][] =>
    "keys" in value &&
    isLibrary(value.specifier) &&
    READS_STACK.includes(value.keys[0] ?? "") &&
    !READS_STACK.includes(name)
      ? [[module.file, `${value.keys[0]} is exported as ${name}, to be called elsewhere`]]
      : [],
  );
  return [...calls, ...passed, ...renamed];
}
