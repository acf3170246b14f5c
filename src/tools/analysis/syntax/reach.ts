// Which parts of a module a value can reach. It errs only by giving too much, and spares the evaluator the rest.
import type { Identifier, Node } from "@babel/types";
import type { Module } from "./module.js";
import { contains, isCall, isFunction, isMember } from "./parse.js";
import { sameVariableNames } from "./references.js";
import { namesIn } from "./scope.js";

/** The object at the start of `a.b.c`, or the node itself. */
const leftmostObject = (node: Node): Node => (isMember(node) ? leftmostObject(node.object) : node);

/** The patterns and objects that get something of what `outer` holds in `inner`. */
function receiversIn(
  outer: Node,
  inner: Node,
  module: Module,
): readonly (Node | null | undefined)[] {
  if (isCall(outer))
    return inner === outer.callee
      ? outer.arguments.flatMap((each): Node[] => (isFunction(each) ? each.params : []))
      : [];
  switch (outer.type) {
    case "AssignmentExpression":
    case "AssignmentPattern":
      return inner === outer.right ? [leftmostObject(outer.left)] : [];
    case "ForOfStatement":
      if (inner !== outer.right) return [];
      return ["declarations" in outer.left ? outer.left.declarations[0]?.id : outer.left];
    case "ImportDeclaration":
      return inner === outer.source ? outer.specifiers.map(({ local }) => local) : [];
    case "ImportSpecifier":
      return [outer.local];
    case "ClassBody":
    case "ObjectExpression":
      return module.namesLike("this").filter((each) => contains(outer, each));
    default:
      return "id" in outer ? [outer.id] : [];
  }
}

/** The nodes that hold one of `sources`, or a name that may have its value. */
export function reachOf(module: Module, sources: readonly Node[]): ReadonlySet<Node> {
  const reached = new Set<Node>();
  const ahead = [...sources];
  const spread = new Set<readonly Node[]>();
  const spreadTo = (name: Identifier): void => {
    const uses = sameVariableNames(name, module);
    if (!spread.has(uses)) for (const each of uses) ahead.push(each);
    spread.add(uses);
  };

  for (let inner of ahead) {
    while (!reached.has(inner)) {
      reached.add(inner);
      const outer = module.parentOf(inner);
      if (!outer) break;
      const isNew =
        !reached.has(outer) || (outer.type !== "ClassBody" && outer.type !== "ObjectExpression");
      for (const each of isNew ? receiversIn(outer, inner, module) : []) {
        if (each?.type === "ThisExpression") ahead.push(each);
        else namesIn(each).forEach(spreadTo);
      }
      inner = outer;
    }
  }
  return reached;
}
