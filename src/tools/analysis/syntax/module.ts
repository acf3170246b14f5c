// A parsed source file, with its scopes and its exports.
import type { Node } from "@babel/types";
import { bare, keyText, parseScripts, specifierIn, type ParsedScript } from "./parse.js";
import { add, namesIn, scopesOf, type Scopes } from "./scope.js";

/** An expression, or what `keys` lead to in another module. */
export type Export = Node | { readonly specifier: string; readonly keys: readonly string[] };

export interface Module extends Scopes {
  readonly file: string;
  readonly text: string;
  readonly scripts: ParsedScript[];
  /** The expressions that may make a path or use one, in the order of the text. */
  readonly operations: readonly Node[];
  /** The two sides of each `===` and its kin. */
  readonly compared: readonly Node[];
  /** The names that are spelt so, of variables and of properties. `this` counts as one. */
  namesLike(name: string): readonly Node[];
  /** The texts that may name another module. */
  readonly specifiers: readonly Node[];
  /** `module.exports = …` is under `""`. */
  readonly exports: ReadonlyMap<string, Export>;
  /** The modules that it exports all of. */
  readonly passesOn: readonly string[];
}

const OPERATIONS = new Set([
  "CallExpression",
  "OptionalCallExpression",
  "NewExpression",
  "ImportExpression",
  "TaggedTemplateExpression",
  "TemplateLiteral",
  "AssignmentExpression",
  "JSXExpressionContainer",
]);

/** `exports.name` and `module.exports.name` give the name, and `module.exports` an empty one. */
function commonJsName(node: Node): string | undefined {
  if (node.type !== "MemberExpression") return undefined;
  const key = keyText(node.property, node.computed);
  const owner =
    node.object.type === "Identifier"
      ? node.object.name
      : commonJsName(node.object) === "" && "exports";
  if (owner === "exports") return key;
  return owner === "module" && key === "exports" ? "" : undefined;
}

function exportsIn(statement: Node): [string | undefined, Export][] {
  if (statement.type === "ExportDefaultDeclaration") return [["default", statement.declaration]];
  if (statement.type === "TSExportAssignment") return [["", statement.expression]];
  if (statement.type === "ExpressionStatement") {
    const node = bare(statement.expression);
    return node.type === "AssignmentExpression" ? [[commonJsName(node.left), node.right]] : [];
  }
  if (statement.type !== "ExportNamedDeclaration") return [];
  const { declaration, specifiers, source } = statement;
  if (declaration?.type === "VariableDeclaration")
    return declaration.declarations.flatMap(({ id }) => namesIn(id)).map((id) => [id.name, id]);
  if (declaration)
    return "id" in declaration && declaration.id ? [[keyText(declaration.id), declaration]] : [];
  return specifiers.map((each) => {
    const local = each.type === "ExportSpecifier" ? each.local : undefined;
    const keys = local ? [keyText(local)!] : [];
    return [keyText(each.exported), source ? { specifier: source.value, keys } : local!];
  });
}

/** Throws if it cannot be parsed. */
export function moduleOf(file: string, text: string, isCompiled?: boolean): Module {
  const scripts = parseScripts(text, file, isCompiled);
  const statements = scripts.flatMap((script) => script.statements);
  const operations: Node[] = [];
  const compared: Node[] = [];
  const specifiers: Node[] = [];
  const names = new Map<string, Node[]>();
  const scopes = scopesOf(scripts, (node) => {
    if (node.type === "ThisExpression") return add(names, "this", node);
    if (node.type === "Identifier") return add(names, node.name, node);
    const specifier = specifierIn(node);
    if (specifier) specifiers.push(specifier);
    if (OPERATIONS.has(node.type) || (node.type === "BinaryExpression" && node.operator === "+"))
      operations.push(node);
    else if (node.type === "BinaryExpression" && /^[=!]=/.test(node.operator))
      compared.push(node.left, node.right);
  });
  return {
    ...scopes,
    file,
    text,
    scripts,
    compared,
    specifiers,
    namesLike: (name) => names.get(name) ?? [],
    operations: operations.sort((a, b) => a.start! - b.start!),
    exports: new Map(
      statements
        .flatMap(exportsIn)
        .filter((each): each is [string, Export] => each[0] !== undefined),
    ),
    passesOn: statements.flatMap((each) =>
      each.type === "ExportAllDeclaration" ? [each.source.value] : [],
    ),
  };
}

/** The statements at the top of a module's first script. */
export const statementsOf = ({ scripts }: Module): Node[] => scripts[0]?.statements ?? [];

/** The operations inside a node. */
export function operationsIn({ operations }: Module, { start, end }: Node): readonly Node[] {
  const firstFrom = (position: number): number => {
    let [low, high] = [0, operations.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (operations[middle]!.start! < position) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return operations.slice(firstFrom(start!), firstFrom(end!)).filter((each) => each.end! <= end!);
}
