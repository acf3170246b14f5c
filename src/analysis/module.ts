// A parsed source file, with its scopes and its exports.
import type { Node } from "@babel/types";
import { bare, keyText, parseScripts, type Script } from "./parse.js";
import { namesIn, scopesOf, type Declaration, type Scopes } from "./scope.js";

export interface Module extends Scopes {
  readonly file: string;
  readonly text: string;
  readonly scripts: Script[];
  /** `module.exports = …` is under `""`. */
  readonly exports: ReadonlyMap<string, Declaration>;
  /** The modules that it exports all of. */
  readonly passesOn: readonly string[];
}

/** `exports.name` and `module.exports.name` give the name, and `module.exports` an empty one. */
function commonJsName(node: Node): string | undefined {
  if (node.type !== "MemberExpression") return undefined;
  const key = keyText(node.property, node.computed);
  const owner =
    node.object.type === "Identifier"
      ? node.object.name
      : commonJsName(node.object) === "" && "exports";
  return owner === "exports" ? key : owner === "module" && key === "exports" ? "" : undefined;
}

function exportsIn(statement: Node): [string | undefined, Declaration][] {
  const value = (expression: Node): Declaration => ({ expression, keys: [] });
  if (statement.type === "ExportDefaultDeclaration")
    return [["default", value(statement.declaration)]];
  if (statement.type === "ExpressionStatement") {
    const node = bare(statement.expression);
    return node.type === "AssignmentExpression"
      ? [[commonJsName(node.left), value(node.right)]]
      : [];
  }
  if (statement.type !== "ExportNamedDeclaration") return [];
  const { declaration, specifiers, source } = statement;
  if (declaration?.type === "VariableDeclaration") {
    return declaration.declarations.flatMap(({ id, init }) =>
      namesIn(id).map(([name, keys]): [string, Declaration] => [name, { expression: init, keys }]),
    );
  }
  if (declaration)
    return "id" in declaration && declaration.id
      ? [[keyText(declaration.id), value(declaration)]]
      : [];
  return specifiers.map((each) => {
    const local = each.type === "ExportSpecifier" ? each.local : undefined;
    const from = { specifier: source?.value, keys: local ? [keyText(local)] : [] };
    return [keyText(each.exported), source || !local ? from : value(local)];
  });
}

/** Throws if it cannot be parsed. */
export function moduleOf(file: string, text: string): Module {
  const scripts = parseScripts(text, file);
  const statements = scripts.flatMap((script) => script.statements);
  return {
    ...scopesOf(scripts),
    file,
    text,
    scripts,
    exports: new Map(
      statements
        .flatMap(exportsIn)
        .filter((each): each is [string, Declaration] => each[0] !== undefined),
    ),
    passesOn: statements.flatMap((each) =>
      each.type === "ExportAllDeclaration" ? [each.source.value] : [],
    ),
  };
}
