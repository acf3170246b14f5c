// Which declaration a name refers to.
import type { Node } from "@babel/types";
import { keyText, literalText, visit, type Script } from "./parse.js";

/** Where a name's value comes from: `keys` lead to it in a module or an expression. With neither it may be anything. */
export interface Declaration {
  readonly specifier?: string | undefined;
  readonly expression?: Node | null | undefined;
  readonly keys: readonly (string | undefined)[];
}

export interface Scopes {
  parentOf(node: Node): Node | undefined;
  /** Nothing for a global. */
  declarationOf(name: string, at: Node): Declaration | undefined;
}

/** The names in a pattern, each with the keys that lead to its value. An unknown key is `undefined`. */
export function namesIn(
  pattern: Node | null | undefined,
  keys: Declaration["keys"] = [],
): [string, Declaration["keys"]][] {
  const unknown = [...keys, undefined];
  switch (pattern?.type) {
    case "Identifier":
      return [[pattern.name, keys]];
    case "ObjectPattern":
      return pattern.properties.flatMap((each) =>
        each.type === "RestElement"
          ? namesIn(each, keys)
          : namesIn(each.value, [...keys, keyText(each.key, each.computed)]),
      );
    case "ArrayPattern":
      return pattern.elements.flatMap((each) => namesIn(each, unknown));
    case "AssignmentPattern":
      return namesIn(pattern.left, unknown);
    case "RestElement":
      return namesIn(pattern.argument, unknown);
    case "TSParameterProperty":
      return namesIn(pattern.parameter, unknown);
    default:
      return [];
  }
}

const isFunction = (node: Node): boolean =>
  "params" in node || node.type === "StaticBlock" || node.type === "TSModuleBlock";
const isBlock = (node: Node): boolean =>
  isFunction(node) || /^(Block|For|ForIn|ForOf|Switch)Statement$/.test(node.type);

export function scopesOf(scripts: Script[]): Scopes {
  const parents = new Map<Node, Node | undefined>();
  /** The module's own scope is under `undefined`. */
  const scopes = new Map<Node | undefined, Map<string, Declaration>>();
  const reassigned = new Set<string>();
  const changeable = new Set<Declaration>();

  const around = (node: Node, isScope: (node: Node) => boolean): Node | undefined => {
    let scope = parents.get(node);
    while (scope && !isScope(scope)) scope = parents.get(scope);
    return scope;
  };
  const declare = (
    scope: Node | undefined,
    pattern: Node | null | undefined,
    from: Declaration = { keys: [] },
  ): Declaration[] =>
    namesIn(pattern, from.keys).map(([name, keys]) => {
      const declaration = { ...from, keys };
      scopes.set(
        scope,
        (scopes.get(scope) ?? new Map<string, Declaration>()).set(name, declaration),
      );
      return declaration;
    });

  visit(scripts, (node, parent) => {
    parents.set(node, parent);
    if ("params" in node && "body" in node) for (const each of node.params) declare(node, each);
    if (node.type === "CatchClause") declare(node, node.param);
    if (node.type === "AssignmentExpression")
      for (const [name] of namesIn(node.left)) reassigned.add(name);
    if (node.type === "FunctionExpression" || node.type === "ClassExpression")
      declare(node, node.id, { expression: node, keys: [] });
    if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration")
      declare(around(node, isBlock), node.id, { expression: node, keys: [] });
    if (
      node.type === "TSImportEqualsDeclaration" &&
      node.moduleReference.type === "TSExternalModuleReference"
    )
      declare(undefined, node.id, {
        specifier: literalText(node.moduleReference.expression),
        keys: [],
      });
    if (node.type === "VariableDeclaration") {
      const scope = around(node, node.kind === "var" ? isFunction : isBlock);
      const all = node.declarations.flatMap(({ id, init }) =>
        declare(scope, id, { expression: init, keys: [] }),
      );
      if (node.kind !== "const") for (const each of all) changeable.add(each);
    }
    if (node.type === "ImportDeclaration") {
      for (const each of node.specifiers) {
        const keys =
          each.type === "ImportSpecifier"
            ? [keyText(each.imported)]
            : each.type === "ImportDefaultSpecifier"
              ? ["default"]
              : [];
        declare(undefined, each.local, { specifier: node.source.value, keys });
      }
    }
  });

  return {
    parentOf: (node) => parents.get(node),
    declarationOf(name, at) {
      const found = scopes
        .get(around(at, (node) => scopes.get(node)?.has(name) ?? false))
        ?.get(name);
      return found && changeable.has(found) && reassigned.has(name) ? { keys: [] } : found;
    },
  };
}
