// What a file of code imports, and the paths that it names without our functions. A part that is
// known only at run time is a hole.
import path, { dirname, isAbsolute, resolve } from "node:path";
import type { Node } from "@babel/types";
import { isWithin } from "../../../shared/layout/paths.js";
import {
  contains,
  HOLE,
  isGuarded,
  isRelative,
  specifierOf,
  likelyImportsIn,
  isCall,
  isFunction,
  literalText,
  lastName,
  Meanings,
  moduleOf,
  dottedNameOf,
  parseScripts,
  specifierIn,
  visit,
  type Module,
} from "../../analysis/index.js";
import { plainPathsIn, possibleTexts, type PlainPath } from "./plain.js";

export interface References {
  readonly specifiers: readonly string[];
  /** Those that the code can do without: each import of them is under a condition, or in a `try` that can go on. */
  readonly optional?: ReadonlySet<string>;
  readonly paths: readonly PlainPath[];
}

/** A larger file is a bundle, most of which is other people's code. Only its written imports count. */
const LARGEST_SEARCHED = 2 ** 20;
const SIGN_OF_WORKING_OUT =
  /\b(__(dir|file)name|import\.meta|createRequire|typeof require)\b|\bcwd\b\)?\(|(\b(import|require(\.resolve)?)\s*\(\s*|\bPromise\.resolve\((?=`))([^\s"')`]|`\$)|\b(read(File|dir)(Sync)?|createReadStream|static|path\w*(\.default)?\.resolve)\)?\(\s*["'`]/;

/** Whether it may import or name more than `likelyImportsIn` shows. `starts` is from `startsOfPaths`. */
export const mayWorkOutPaths = (code: string, starts: RegExp | undefined): boolean =>
  code.length <= LARGEST_SEARCHED && (SIGN_OF_WORKING_OUT.test(code) || !!starts?.test(code));

function textWithHoles(node: Node): string {
  if (node.type === "BinaryExpression" && node.operator === "+")
    return textWithHoles(node.left) + textWithHoles(node.right);
  if (node.type === "TemplateLiteral")
    return node.quasis
      .map(
        ({ value }, at) =>
          value.cooked + (node.expressions[at] ? textWithHoles(node.expressions[at]) : ""),
      )
      .join("");
  // As compilers write a template for old targets.
  if (node.type === "CallExpression" && node.callee.type === "MemberExpression") {
    const { object, property } = node.callee;
    if (property.type === "Identifier" && property.name === "concat")
      return [object, ...node.arguments].map(textWithHoles).join("");
  }
  return literalText(node) ?? HOLE;
}

/** tsc and swc turn `import(x)` into `Promise.resolve(x).then((s) => require(s))`. */
function deferredIn(node: Node, code: string): Node | undefined {
  if (node.type !== "CallExpression" || !code.startsWith("Promise.resolve(", node.start!))
    return undefined;
  return /^\.then\([^;]{0,120}\brequire\(/.test(code.slice(node.end!, node.end! + 150))
    ? node.arguments[0]
    : undefined;
}

/** What names a module in each import. Those of types alone are left out. */
function importsIn(scripts: Module["scripts"], code: string): Node[] {
  const found: Node[] = [];
  visit(scripts, (node) => {
    const specifier = specifierIn(node) ?? deferredIn(node, code);
    const isType =
      ("importKind" in node && node.importKind === "type") ||
      ("exportKind" in node && node.exportKind === "type");
    if (specifier && !isType) found.push(specifier);
  });
  return found;
}

const LOADS = /^(require(\.resolve)?|import\.meta\.(resolve|require))$/;

/** Those by another name for `require`, or by a function that imports its first argument. */
function furtherImportsIn(module: Module, meanings: Meanings, imports: readonly Node[]): Node[] {
  const wrappers = new Set(
    imports.flatMap((node) => {
      const [binding] = node.type === "Identifier" ? module.bindingsOf(node.name, node) : [];
      const owner = binding && module.parentOf(binding);
      return owner && isFunction(owner) && owner.params[0] === binding ? owner : [];
    }),
  );
  if (wrappers.size === 0 && !/createRequire|typeof require|import\.meta\.re/.test(module.text))
    return [];
  // A bundler's stand-in for `require` is what a function returns.
  const callees = new Meanings(module, {
    skipsFunctions: false,
    call: (callee, _, { node }) =>
      `${dottedNameOf(callee)} ${"callee" in node && lastName(node.callee)}`.includes(
        "createRequire",
      )
        ? [{ kind: "foreign", specifier: "", keys: ["require"] }]
        : undefined,
  });
  const loads = (callee: Node): boolean =>
    callees
      .valueOf(callee)
      .some((each) =>
        each.kind === "function" ? wrappers.has(each.node) : LOADS.test(dottedNameOf(each) ?? ""),
      );
  return module.operations.filter(isCall).flatMap(({ callee, arguments: [first] }) => {
    const isNamed = first && possibleTexts(first, meanings).some((each) => !each.startsWith(HOLE));
    return isNamed && loads(callee) ? first : [];
  });
}

/** Whether a statement may end its function or its round of a loop, as `if (!isDev) return;` does. */
function mayLeave(statement: Node): boolean {
  if (statement.type !== "IfStatement") return false;
  const { consequent } = statement;
  const last = consequent.type === "BlockStatement" ? consequent.body.at(-1) : consequent;
  return /^(Return|Continue|Break)Statement$/.test(last?.type ?? "");
}

function isOptional(node: Node, module: Module): boolean {
  const isBranch = (outer: Node): boolean =>
    outer.type === "LogicalExpression"
      ? contains(outer.right, node)
      : /^(IfStatement|ConditionalExpression|SwitchCase)$/.test(outer.type) &&
        !("test" in outer && outer.test && contains(outer.test, node));
  const mayEndBefore = (outer: Node): boolean =>
    outer.type === "BlockStatement" &&
    outer.body.some((each) => each.end! <= node.start! && mayLeave(each));
  return (
    isGuarded(node, module) ||
    [...module.around(node)].some((each) => isBranch(each) || mayEndBefore(each))
  );
}

function specifiersOf(module: Module, meanings: Meanings): Omit<References, "paths"> {
  const imports = importsIn(module.scripts, module.text);
  const nodes = [...imports, ...furtherImportsIn(module, meanings, imports)];
  // As a bundled tool loads whatever file its user names.
  const isAnything = (pattern: string): boolean => {
    const [start = "", end] = pattern.split(HOLE);
    const isAbove = isWithin(resolve(start), dirname(dirname(module.file)));
    return end !== undefined && isAbsolute(start) && isAbove && /[\\/]$/.test(start);
  };
  // The program may change a value, so what is written keeps its holes beside what is worked out.
  const namedBy = (node: Node): string[] => [
    textWithHoles(node),
    ...possibleTexts(node, meanings)
      .filter((each) => !isAnything(each))
      .map((each) => (isAbsolute(each) ? specifierOf(each, module.file) : each))
      .filter((each) => isRelative(each) || each.startsWith("#")),
  ];
  const sure = new Set(nodes.filter((node) => !isOptional(node, module)).flatMap(namedBy));
  const specifiers = [...new Set(nodes.flatMap(namedBy))];
  return { specifiers, optional: new Set(specifiers.filter((each) => !sure.has(each))) };
}

/** By the parser, if that can read it. Without `cwd` it gives no paths. */
export function referencesIn(code: string, file: string, cwd: string | undefined): References {
  let module: Module;
  try {
    if (code.length > LARGEST_SEARCHED) {
      const written = importsIn(parseScripts(code, file), code).map(textWithHoles);
      return { specifiers: [...new Set(written)], paths: [] };
    }
    module = moduleOf(file, code);
  } catch {
    return { specifiers: likelyImportsIn(code), paths: [] };
  }
  const meanings = new Meanings(module, { surroundings: { file, cwd, path, mayBeMinified: true } });
  return {
    ...specifiersOf(module, meanings),
    paths: cwd === undefined ? [] : plainPathsIn(meanings, cwd),
  };
}
