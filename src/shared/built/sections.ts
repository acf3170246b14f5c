// esbuild, Rolldown and Bun put a comment with each module's path above its code. The same words
// may stand in a string or a template of any module, so the code is read token by token.

/** A run of lines in a bundle. */
export interface Section {
  /** Its first line, from 1, and where that starts. */
  readonly line: number;
  readonly start: number;
  /** Its module, from the directory that the bundler worked in. Missing if none is named. */
  readonly path: string | undefined;
}

const SOURCE = /^[^:\0]+\.(?:[cm]?[jt]sx?|vue|svelte|astro)(?=$|\?)/;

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
    else if (token === "`" || (token === "}" && open.pop() === "${")) {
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
  return /\n\/[/*](?: |#region )[^\n:]+\.[cm]?[jt]sx?( \*\/)?\r?\n/.test(code);
}

/** Bun puts a path that is not ASCII into a block comment. */
const asLineComment = (text: string): string =>
  /[^ -~]/.test(text) ? text.replace(/^\/\*( .*\.\w+) \*\/$/, "//$1") : text;

export function sectionsIn(code: string): Section[] {
  const sections: Section[] = [];
  /** The paths of Rolldown's regions that are open. */
  const regions: (string | undefined)[] = [];
  let [line, counted, wasCut] = [1, 0, false];
  for (const [text, start] of lineStartsIn(code)) {
    const [, style, name = ""] = /^\/\/( |#region |#endregion)(.*)/.exec(asLineComment(text)) ?? [];
    const isInRegion = regions.length > 0;
    let path = SOURCE.exec(name)?.[0];
    if (style === "#region ") regions.push((path ??= regions.at(-1)));
    else if (style === "#endregion") path = (regions.pop(), regions.at(-1));
    else if (style ? isInRegion || (!path && name.includes(" ")) : text.startsWith("/")) continue;
    if (path === sections.at(-1)?.path) continue;
    // A footer may follow the last module. Before another one, such code shows that no bundler named it.
    if (wasCut) sections.splice(-2, 2, { ...sections.at(-2)!, path: undefined });
    wasCut = !style;
    for (let end; (end = code.indexOf("\n", counted)) !== -1 && end < start; counted = end + 1)
      line++;
    sections.push({ line, start, path });
  }
  return sections;
}
