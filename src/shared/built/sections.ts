// esbuild, Rolldown and Bun put a comment with each module's path above its code. The same words
// may stand in a string or a template of any module, so the code is read token by token.

import { SUFFIX } from "../layout/suffixes.js";
import { lineEndsIn } from "../text/map-comment.js";

/** A run of lines in a bundle. */
export interface Section {
  /** Its first line, from 1, and where that starts. */
  readonly line: number;
  readonly start: number;
  /** Its module, from the directory that the bundler worked in. Missing if none is named. */
  readonly path: string | undefined;
}

/** The path at the start of a comment's text, without any query. */
const SOURCE = /* @__PURE__ */ new RegExp(
  `^[^:\\0]+\\.(?:${SUFFIX.script}|${SUFFIX.component})(?=$|\\?)`,
);

/** Comments, strings, a regular expression where no division can stand, and what opens a template. */
const LITERAL =
  /\/\/.*|\/\*[^]*?\*\/|"[^"\\\n]*(?:\\[^][^"\\\n]*)*"|'[^'\\\n]*(?:\\[^][^'\\\n]*)*'|\/(?<=(?:[(,=:[!&|?{;>]|\b(?:return|case))\s*\/)(?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\])+\/|`/;
const TEMPLATE_TEXT = /[^`\\$]*(?:(?:\\[^]|\$(?!\{))[^`\\$]*)*(`|\$\{|$)/y;

/**
 * What starts a line outside all literals: comments, and the declarations that no bundler leaves in a
 * module. Those are exports and tsc's imports. Any other declaration is its author's style.
 */
function* lineStartsIn(code: string): Generator<[text: string, index: number]> {
  const outside = new RegExp(`${LITERAL.source}|^(?:export \\w|const \\w+_1\\b)`, "gm");
  const inside = new RegExp(`${LITERAL.source}|[{}]`, "g");
  /** The braces that are open within templates. */
  const open: string[] = [];
  for (let at = 0; ;) {
    const tokens = open.length > 0 ? inside : outside;
    tokens.lastIndex = at;
    const found = tokens.exec(code);
    if (!found) return;
    const { 0: token, index } = found;
    at = tokens.lastIndex;
    if (token === "{") open.push(token);
    const closed = token === "}" ? open.pop() : undefined;
    if (token === "`" || closed === "${") {
      TEMPLATE_TEXT.lastIndex = at;
      const end = TEMPLATE_TEXT.exec(code)?.[1];
      if (!end) return;
      if (end === "${") open.push(end);
      at = TEMPLATE_TEXT.lastIndex;
    } else if (open.length === 0 && /^[\n\ufeff]?$/.test(code.charAt(index - 1)))
      yield [token, index];
  }
}

/** Whether the place of a call in some code may bear on its source. */
export function mayNameModules(code: string): boolean {
  const header = String.raw`\n/[/*](?: |#region )[^\n:]+\.${SUFFIX.script}( \*/)?\r?\n`;
  return new RegExp(header).test(code);
}

/** Bun puts a path that is not ASCII into a block comment. */
const asLineComment = (text: string): string =>
  /[^ -~]/.test(text) ? text.replace(/^\/\*( .*\.\w+) \*\/$/, "//$1") : text;

/** What the start of a line says about the module that follows. */
interface Mark {
  /** "header" is a comment with one word or a path. "code" is a statement that only stands outside all modules. */
  readonly kind: "region" | "region end" | "header" | "code";
  readonly path?: string | undefined;
}

/** Nothing for a comment that is only prose. */
function markOf(text: string): Mark | undefined {
  if (!text.startsWith("/")) return { kind: "code" };
  const [, style, name = ""] = /^\/\/( |#region |#endregion)(.*)/.exec(asLineComment(text)) ?? [];
  const path = SOURCE.exec(name)?.[0];
  if (style === "#region ") return { kind: "region", path };
  if (style === "#endregion") return { kind: "region end" };
  const isHeader = style === " " && (path !== undefined || !name.includes(" "));
  return isHeader ? { kind: "header", path } : undefined;
}

export function sectionsIn(code: string): Section[] {
  const sections: Section[] = [];
  /** The paths of Rolldown's regions that are open. */
  const regions: (string | undefined)[] = [];
  let previous: Mark | undefined;

  for (const [text, start] of lineStartsIn(code)) {
    const mark = markOf(text);
    // Within a region, a comment like a header is the module's own.
    if (!mark || (mark.kind === "header" && regions.length > 0)) continue;
    if (mark.kind === "region") regions.push(mark.path ?? regions.at(-1));
    if (mark.kind === "region end") regions.pop();
    const path = mark.kind === "header" || mark.kind === "code" ? mark.path : regions.at(-1);
    const last = sections.at(-1);
    if (path === last?.path) continue;

    // A footer may follow the last module. Before another one, such code shows that no bundler named it.
    if (previous?.kind === "code") sections.splice(-2, 2, { ...sections.at(-2)!, path: undefined });
    previous = mark;
    const line = (last?.line ?? 1) + lineEndsIn(code, last?.start ?? 0, start);
    sections.push({ line, start, path });
  }
  return sections;
}
