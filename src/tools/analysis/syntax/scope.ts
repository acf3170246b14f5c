// Where a name gets its values.
import type { AssignmentExpression, Identifier, Node } from "@babel/types";
import {
  isFunction,
  isMember,
  keyText,
  lastName,
  visit,
  type Member,
  type ParsedScript,
} from "./parse.js";

export interface Scopes {
  parentOf(node: Node): Node | undefined;
  /** The nodes around one, the nearest first. */
  around(node: Node): Iterable<Node>;
  /** The places that give a name a value: its declaration, then any assignments. None for a global. */
  bindingsOf(name: string, at: Node): readonly Identifier[];
  /** The places that assign to a name which is not declared. */
  assignedGlobal(name: string): readonly Identifier[];
  /** The names that are declared, in any scope. */
  declared(): Identifier[];
  /** The assignments to properties of this name. */
  assignmentsTo(key: string): readonly AssignmentExpression[];
  /** Whether the array or object under a name is seen to get more in it. */
  isAddedTo(name: string): boolean;
  /** The expressions that a function may return. */
  resultsOf(owner: Node): readonly Node[];
}

/** The names in a pattern. */
export function namesIn(pattern: Node | null | undefined): Identifier[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern];
    case "ObjectPattern":
      return pattern.properties.flatMap((each) => namesIn("value" in each ? each.value : each));
    case "ArrayPattern":
      return pattern.elements.flatMap(namesIn);
    case "AssignmentPattern":
      return namesIn(pattern.left);
    case "RestElement":
      return namesIn(pattern.argument);
    case "TSAsExpression":
    case "TSNonNullExpression":
      return namesIn(pattern.expression);
    case "TSParameterProperty":
      return namesIn(pattern.parameter);
    default:
      return [];
  }
}

const holdsVariables = (node: Node): boolean =>
  isFunction(node) || node.type === "StaticBlock" || node.type === "TSModuleBlock";
const isBlock = (node: Node): boolean =>
  holdsVariables(node) || /^(Block|For|ForIn|ForOf|Switch)Statement$/.test(node.type);

/** Whether a part of a node is worked out before that node's scope begins. */
function isOutside(part: Node, owner: Node): boolean {
  if (owner.type === "SwitchStatement") return part === owner.discriminant;
  if (owner.type === "FunctionDeclaration") return part === owner.id;
  return part.type === "Decorator" || ("key" in owner && part === owner.key);
}

export function add<Key, Item>(table: Map<Key, Item[]>, key: Key, item: Item): void {
  const items = table.get(key);
  if (items) items.push(item);
  else table.set(key, [item]);
}

/** `notice` sees each node on the way. */
export function scopesOf(scripts: ParsedScript[], notice: (node: Node) => void): Scopes {
  const parents = new Map<Node, Node | undefined>();
  /** The module's own scope is under `undefined`. */
  const scopes = new Map<Node | undefined, Map<string, Identifier[]>>();
  const assignedNames: Identifier[] = [];
  const assignedKeys = new Map<string | undefined, AssignmentExpression[]>();
  const addedTo = new Set<string | undefined>();
  const results = new Map<Node | undefined, Node[]>();

  const nearest = (node: Node, isScope: (node: Node) => boolean): Node | undefined => {
    let scope = parents.get(node);
    while (scope && !isScope(scope)) scope = parents.get(scope);
    return scope;
  };
  const declare = (scope: Node | undefined, pattern: Node | null | undefined): void => {
    if (!scopes.has(scope)) scopes.set(scope, new Map());
    for (const each of namesIn(pattern)) add(scopes.get(scope)!, each.name, each);
  };
  const bindingsOf = (name: string, at: Node): Identifier[] => {
    for (let part = at, scope; ; part = scope) {
      scope = parents.get(part);
      const found = scopes.get(scope)?.get(name);
      if (!scope || (found && !isOutside(part, scope))) return found ?? [];
    }
  };
  /** A function's body has its own variables, which the parameters' defaults do not see. One that is a parameter too stays that. */
  const declareIn = (scope: Node | undefined, name: Identifier): void => {
    const owner = scope && (isFunction(scope) ? scope : parents.get(scope));
    if (!owner || !isFunction(owner) || (scope !== owner && scope !== owner.body))
      return declare(scope, name);
    const isParameter = owner.params.flatMap(namesIn).some((each) => each.name === name.name);
    declare(isParameter ? owner : owner.body, name);
  };

  visit(scripts, (node, parent) => {
    parents.set(node, parent);
    notice(node);
    if (isFunction(node)) for (const each of node.params) declare(node, each);
    switch (node.type) {
      case "CatchClause":
        return declare(node, node.param);
      case "FunctionExpression":
      case "ClassExpression":
        return scopes.get(node)?.has(node.id?.name ?? "") ? undefined : declare(node, node.id);
      case "FunctionDeclaration":
      case "ClassDeclaration":
      case "TSEnumDeclaration":
      case "TSImportEqualsDeclaration":
        return void (node.id && declareIn(nearest(node, isBlock), node.id));
      case "ImportDeclaration":
        return node.specifiers.forEach(({ local }) => declare(undefined, local));
      case "VariableDeclaration": {
        const scope = nearest(node, node.kind === "var" ? holdsVariables : isBlock);
        return node.declarations
          .flatMap(({ id }) => namesIn(id))
          .forEach((each) => declareIn(scope, each));
      }
      case "CallExpression": {
        const name = (isMember(node.callee) && lastName(node.callee)) || "";
        if (/^(push|unshift|splice|add)$/.test(name))
          addedTo.add(lastName((node.callee as Member).object));
        return void (
          name === "assign" &&
          node.arguments[0] &&
          addedTo.add(lastName(node.arguments[0]))
        );
      }
      case "AssignmentExpression":
        if (isMember(node.left) && node.left.computed) addedTo.add(lastName(node.left.object));
        if (isMember(node.left))
          add(assignedKeys, keyText(node.left.property, node.left.computed), node);
        return void assignedNames.push(...namesIn(node.left));
      case "ForInStatement":
      case "ForOfStatement":
        return void assignedNames.push(...namesIn(node.left));
      case "UpdateExpression":
        return void assignedNames.push(...namesIn(node.argument));
      case "ReturnStatement":
        return void (node.argument && add(results, nearest(node, isFunction), node.argument));
      case "ArrowFunctionExpression":
        return void (node.body.type !== "BlockStatement" && add(results, node, node.body));
    }
  });
  const assignedGlobals = new Map<string, Identifier[]>();
  for (const each of assignedNames) {
    const bindings = bindingsOf(each.name, each);
    if (bindings.length > 0) bindings.push(each);
    else add(assignedGlobals, each.name, each);
  }

  return {
    parentOf: (node) => parents.get(node),
    *around(node) {
      for (let outer = parents.get(node); outer; outer = parents.get(outer)) yield outer;
    },
    bindingsOf,
    assignedGlobal: (name) => assignedGlobals.get(name) ?? [],
    declared: () =>
      [...scopes.values()].flatMap((names) => [...names.values()].map(([first]) => first!)),
    assignmentsTo: (key) => assignedKeys.get(key) ?? [],
    isAddedTo: (name) => addedTo.has(name),
    resultsOf: (owner) => results.get(owner) ?? [],
  };
}
