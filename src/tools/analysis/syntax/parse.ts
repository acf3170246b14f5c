// Parses a module, or the scripts of a component, whatever syntax its tools allow.
import type { ParserOptions, ParserPlugin } from "@babel/parser";
import type {
  CallExpression,
  Comment,
  Function as FunctionNode,
  MemberExpression,
  Node,
  OptionalCallExpression,
  OptionalMemberExpression,
  Statement,
} from "@babel/types";
import loadBabel from "inlined:@babel/parser";
import { JS_OR_JSX_FILE } from "../../../shared/layout/suffixes.js";
import { lazy } from "../../../shared/values/cache.js";

/** One run of code in a file. Positions count from the start of the file. */
export interface ParsedScript {
  readonly statements: Statement[];
  readonly comments: Comment[];
  readonly start: number;
  readonly end: number;
}

const babel = lazy(loadBabel);

const LENIENT: ParserOptions = {
  sourceType: "unambiguous",
  allowAwaitOutsideFunction: true,
  allowImportExportEverywhere: true,
  allowNewTargetOutsideFunction: true,
  allowReturnOutsideFunction: true,
  allowUndeclaredExports: true,
  attachComment: false,
  createImportExpressions: true,
};
const PROPOSALS: ParserPlugin[] = [
  "decoratorAutoAccessors",
  "deferredImportEvaluation",
  "deprecatedImportAssert",
  "exportDefaultFrom",
  "sourcePhaseImports",
];

/** The likeliest first. Type assertions rule out JSX. */
function languagesOf(file: string): ParserPlugin[][] {
  if (JS_OR_JSX_FILE.test(file)) return [["jsx"], ["jsx", "flow"]];
  if (file.endsWith(".tsx")) return [["typescript", "jsx"]];
  return [["typescript"], ["typescript", "jsx"]];
}

/** Each language with each kind of decorator, since the two rule each other out. */
function dialectsOf(file: string): ParserPlugin[][] {
  return languagesOf(file).flatMap((language) =>
    (["decorators-legacy", "decorators"] as const).map((decorators) => [
      ...language,
      decorators,
      ...PROPOSALS,
    ]),
  );
}

function parseRange(
  code: string,
  file: string,
  start: number,
  end: number,
  isCompiled = false,
): ParsedScript {
  const lines = code.slice(0, start).split("\n");
  const place = { startIndex: start, startLine: lines.length, startColumn: lines.at(-1)!.length };
  // A byte-order mark would keep a hashbang from being one.
  const text = code.slice(start, end).replace(/^\ufeff#!/, " //");
  const errors: unknown[] = [];
  for (const plugins of [...(isCompiled ? [[]] : []), ...dialectsOf(file)]) {
    try {
      const { program, comments } = babel().parse(text, { ...LENIENT, ...place, plugins });
      return { statements: program.body, comments: comments ?? [], start, end };
    } catch (error) {
      errors.push(error);
    }
  }
  throw errors[0];
}

/** Where a component's code is. Astro's script tags run in the browser, and are left out. */
function rangesInComponent(code: string, file: string): [number, number][] {
  const matches = file.endsWith(".astro")
    ? code.matchAll(/^\ufeff?\s*---([^]*?\n)---/dg)
    : code.matchAll(
        /<!--[^]*?-->|<script(?=[\s>])(?![^>]*json)(?:"[^"]*"|'[^']*'|[^"'>])*(?<!\/)>([^]*?)<\/script\s*>/dg,
      );
  return [...matches].flatMap(({ indices }) => (indices![1] ? [indices![1]] : []));
}

/** Throws a SyntaxError if the code cannot be parsed. A component may already have been compiled. Where that `isCompiled` is likely, plain JavaScript is tried first, which is quicker. */
export function parseScripts(code: string, file: string, isCompiled = false): ParsedScript[] {
  const isComponent = /\.(vue|svelte|astro)$/.test(file);
  const isMarkup = isComponent && /^\ufeff?\s*(<|---)/.test(code);
  if (!isMarkup) {
    try {
      return [parseRange(code, file, 0, code.length, isCompiled)];
    } catch (error) {
      if (!isComponent) throw error;
    }
  }
  return rangesInComponent(code, file).map(([start, end]) => parseRange(code, file, start, end));
}

/** Visits every node with its parent, in the order of the text. It does not recurse, since expressions can be very deep. */
export function visit(
  scripts: ParsedScript[],
  enter: (node: Node, parent: Node | undefined) => void,
): void {
  const ahead: Node[] = scripts.flatMap(({ statements }) => statements).reverse();
  const parents: (Node | undefined)[] = ahead.map(() => undefined);
  while (ahead.length > 0) {
    const node = ahead.pop()!;
    enter(node, parents.pop());
    for (const value of Object.values(node).reverse() as unknown[]) {
      if (typeof value !== "object" || value === null) continue;
      for (const child of (Array.isArray(value)
        ? value.toReversed()
        : [value]) as (Node | null)[]) {
        if (!child?.type) continue;
        ahead.push(child);
        parents.push(node);
      }
    }
  }
}

/** Whether only TypeScript sees a node, as in `a!` or `a as B`. */
export const isTypeWrapper = ({ type }: Node): boolean =>
  /^TS(NonNull|As|Satisfies|Instantiation)Expression$|^TSTypeAssertion$/.test(type);

/** An expression without what only TypeScript sees, and without the `0,` of `(0, f)`. */
export function bare(node: Node): Node {
  if (node.type === "SequenceExpression") return bare(node.expressions.at(-1)!);
  return isTypeWrapper(node) ? bare((node as { expression: Node }).expression) : node;
}

export function literalText(node: Node): string | undefined {
  if (node.type === "StringLiteral") return node.value;
  const isPlain = node.type === "TemplateLiteral" && node.expressions.length === 0;
  return isPlain ? (node.quasis[0]!.value.cooked ?? undefined) : undefined;
}

/** The name of a property, or of an import or export. */
export function keyText(key: Node, isComputed = false): string | undefined {
  if (key.type === "PrivateName") return `#${key.id.name}`;
  if (key.type === "NumericLiteral") return String(key.value);
  return key.type === "Identifier" && !isComputed ? key.name : literalText(key);
}

export type Member = MemberExpression | OptionalMemberExpression;
export type CallNode = CallExpression | OptionalCallExpression;

export function isMember(node: Node): node is Member {
  return node.type === "MemberExpression" || node.type === "OptionalMemberExpression";
}

export function isCall(node: Node): node is CallNode {
  return node.type === "CallExpression" || node.type === "OptionalCallExpression";
}

export function isFunction(node: Node): node is FunctionNode {
  return "params" in node && "body" in node;
}

export function contains(outer: Node, inner: Node): boolean {
  return outer.start! <= inner.start! && inner.end! <= outer.end!;
}

/** The last name in `a` or `x.a`. */
export function lastName(expression: Node): string | undefined {
  const node = bare(expression);
  if (isMember(node)) return keyText(node.property, node.computed);
  return node.type === "Identifier" ? node.name : undefined;
}

/** What names a module in an import, a re-export, or a call that looks like `require`. */
export function specifierIn(node: Node): Node | null | undefined {
  if (node.type === "TSExternalModuleReference") return node.expression;
  if (!isCall(node)) return "source" in node ? node.source : undefined;
  const [first] = node.arguments;
  const callee =
    isMember(node.callee) && lastName(node.callee) === "resolve" ? node.callee.object : node.callee;
  const isImport =
    /require/i.test(lastName(callee) ?? "") ||
    (first && literalText(first)?.startsWith("from-root"));
  return isImport ? first : undefined;
}

/** The expressions in an argument, through objects and lists. */
export function leavesOf(node: Node | null): Node[] {
  if (node?.type === "ArrayExpression") return node.elements.flatMap(leavesOf);
  if (node?.type !== "ObjectExpression") return node ? [node] : [];
  return node.properties.flatMap((each) => ("value" in each ? leavesOf(each.value) : []));
}
