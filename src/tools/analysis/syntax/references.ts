// The places that read a variable.
import type { Identifier, Node } from "@babel/types";
import type { Module } from "./module.js";
import { isCall, isMember } from "./parse.js";
import { add } from "./scope.js";

const known = new WeakMap<Module, Map<string, Map<Node | undefined, Node[]>>>();

/** The names that are spelt like `name` and mean the same variable. Some may be keys, and no variables. */
export function sameVariableNames(name: Identifier, module: Module): readonly Node[] {
  const byName = known.get(module) ?? known.set(module, new Map()).get(module)!;
  if (!byName.has(name.name)) {
    const groups = new Map<Node | undefined, Node[]>();
    for (const each of module.namesLike(name.name))
      add(groups, module.bindingsOf(name.name, each)[0], each);
    byName.set(name.name, groups);
  }
  return byName.get(name.name)!.get(module.bindingsOf(name.name, name)[0]) ?? [];
}

export function referencesTo(name: Identifier, module: Module): Node[] {
  const [binding] = module.bindingsOf(name.name, name);
  const isReference = (each: Node): boolean => {
    const outer = module.parentOf(each)!;
    const isKey =
      (isMember(outer) && outer.property === each) || ("key" in outer && outer.key === each);
    if (
      outer.type === "ImportSpecifier" ||
      (outer.type === "ExportSpecifier" && outer.local !== each)
    )
      return false;
    return !isKey || ("computed" in outer && outer.computed === true);
  };
  return sameVariableNames(name, module).filter((each) => each !== binding && isReference(each));
}

export function isExported(name: Node, module: Module): boolean {
  const declaration = module.parentOf(module.parentOf(name) ?? name);
  return [declaration, declaration && module.parentOf(declaration)].some(
    (each) => each?.type === "ExportNamedDeclaration",
  );
}

/** Whether the object in a variable is used only to read its properties, so that nothing changes it. */
export function isOnlyRead(name: Identifier, module: Module): boolean {
  const isRead = (use: Node): boolean => {
    const member = module.parentOf(use)!;
    if (member.type === "VariableDeclarator") return member.id.type === "ObjectPattern";
    if (!isMember(member)) return false;
    const outer = module.parentOf(member)!;
    const isChanged =
      outer.type === "AssignmentExpression"
        ? outer.left === member
        : /^(Update|Unary|For(In|Of)|\w+Pattern)/.test(outer.type);
    return !isChanged && !(isCall(outer) && outer.callee === member);
  };
  return !isExported(name, module) && referencesTo(name, module).every(isRead);
}
