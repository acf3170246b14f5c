// The one reader of calls. It goes by names, so what it finds may be a namesake: the rewrite leaves
// that to run time, and `check` and `ship` ask what the name stands for.
import type {
  CallExpression,
  MemberExpression,
  Node,
  OptionalCallExpression,
  OptionalMemberExpression,
} from "@babel/types";
import { bare, keyText, visit, type Script } from "./parse.js";

/** The functions, and the static methods of `Path`, that a plugin binds. */
export const ENTRY_NAMES: readonly string[] = [
  "fromRoot",
  "fromHere",
  "fromPackage",
  "fromId",
  "createResolver",
  "explainRoot",
  "thisFile",
  "listFiles",
  "listFilesSync",
];

export type Member = MemberExpression | OptionalMemberExpression;

export interface FoundCall {
  readonly node: CallExpression | OptionalCallExpression;
  /** The expression that gives the function. */
  readonly callee: Node;
  /** Set for `.call` and `.apply`, which follow `callee`. */
  readonly through?: string;
}

export function isMember(node: Node): node is Member {
  return node.type === "MemberExpression" || node.type === "OptionalMemberExpression";
}

/** The last name in `a` or `x.a`. */
function lastName(expression: Node): string | undefined {
  const node = bare(expression);
  return isMember(node)
    ? keyText(node.property, node.computed)
    : node.type === "Identifier"
      ? node.name
      : undefined;
}

/** The name that `node` introduces, and the name whose value it gets. */
function aliasIn(
  node: Node,
  parent: Node | undefined,
): [alias?: string, original?: string] | undefined {
  if (node.type === "ImportSpecifier") return [node.local.name, keyText(node.imported)];
  if (node.type === "VariableDeclarator")
    return node.init ? [lastName(node.id), lastName(node.init)] : undefined;
  if (node.type === "AssignmentExpression" || node.type === "AssignmentPattern")
    return [lastName(node.left), lastName(node.right)];
  if (node.type !== "ObjectProperty" && node.type !== "ClassProperty") return undefined;
  const key = keyText(node.key, node.computed);
  const value = node.value
    ? lastName(node.value.type === "AssignmentPattern" ? node.value.left : node.value)
    : undefined;
  return parent?.type === "ObjectPattern" ? [value, key] : [key, value];
}

/** The calls of functions with these names, or with names that the module gives them. */
export function findCalls(scripts: Script[], ownNames: Iterable<string>): FoundCall[] {
  const aliases = new Map<string, string[]>();
  const parameters = new Set<string | undefined>();
  const calls: FoundCall["node"][] = [];
  visit(scripts, (node, parent) => {
    if (node.type === "CallExpression" || node.type === "OptionalCallExpression") calls.push(node);
    if ("params" in node) for (const each of node.params) parameters.add(lastName(each));
    const [alias, original] = aliasIn(node, parent) ?? [];
    if (alias && original && alias !== original)
      aliases.set(original, [...(aliases.get(original) ?? []), alias]);
  });
  const names = new Set<string | undefined>(ownNames);
  for (const name of names) for (const alias of aliases.get(name!) ?? []) names.add(alias);

  const isNamed = (node: Node): boolean => names.has(lastName(node));
  const isPassedOn = calls.some((call) => call.arguments.some(isNamed));
  const mayBeOurs = (expression: Node): boolean => {
    const node = bare(expression);
    if (node.type === "ConditionalExpression")
      return [node.consequent, node.alternate].some(mayBeOurs);
    if (node.type === "LogicalExpression") return [node.left, node.right].some(mayBeOurs);
    // Vue compiles a template's call to unref(fromHere)(…).
    if (node.type === "CallExpression")
      return /^_?unref$/.test(lastName(node.callee) ?? "") && node.arguments.some(isNamed);
    return isNamed(node) || (isPassedOn && node.type === "Identifier" && parameters.has(node.name));
  };

  return calls.flatMap((node): FoundCall[] => {
    const callee = bare(node.callee);
    if (mayBeOurs(callee)) return [{ node, callee }];
    const through = isMember(callee) && /^(call|apply)$/.exec(lastName(callee) ?? "")?.[0];
    return through && isNamed(callee.object)
      ? [{ node, callee: bare(callee.object), through }]
      : [];
  });
}
