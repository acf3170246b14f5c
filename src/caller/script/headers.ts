// esbuild, Rolldown and Bun put a comment with each module's path above its code.

/** The code of one module in a bundle. */
export interface Section {
  /** The line of its comment, from 1. */
  readonly line: number;
  readonly comment: string;
  /** From the directory that the bundler worked in. Missing if the comment names no source, or is no bundler's. */
  readonly path: string | undefined;
  /** Set if the comment may stand in a template: the path of the module which that began in. */
  readonly within?: string | undefined;
}

const SOURCE = /^[^:\0]+\.(?:[cm]?[jt]sx?|vue|svelte|astro)(?=$|\?)/;
/** The two styles of comment, and the statements that their bundlers never leave at the top level. */
const PLAIN = { comment: /^\ufeff?\/\/ (.+)/gm, never: /^(export [a-z]|const |let )/m };
const REGIONS = { comment: /^\/\/#(?:region (.+)|endregion)/gm, never: /^export [a-z]/m };
const IMPORT_BY_TSC = /^const \w+_1 = (__import\w+\()?require\(/m;
const LITERALS = /\\.|`(?:[^`\\]|\\[^])*`|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;

/** Whether the place of a call in some code may bear on its source. */
export function mayNameModules(code: string): boolean {
  return code.includes("\n//#endregion") || /\n\/\/ [^\n:]+\.[cm]?[jt]sx?\r?\n/.test(code);
}

export function sectionsIn(code: string): Section[] {
  if (IMPORT_BY_TSC.test(code)) return [];
  const style = code.includes("\n//#endregion") ? REGIONS : PLAIN;
  const comments = [...code.matchAll(style.comment)];
  let [line, counted] = [1, 0];
  let cut: Section | undefined;
  return comments.map(({ 0: comment, 1: name = "", index }, at) => {
    for (let end; (end = code.indexOf("\n", counted)) !== -1 && end < index; counted = end + 1)
      line++;
    const text = code.slice(index, comments[at + 1]?.index);
    // A comment that stands in a template leaves a lone backtick on either side of it.
    const isCut = text.includes("`") && text.replace(LITERALS, "").includes("`");
    if (isCut && cut) return { line, comment, path: undefined, within: cut.path };
    const section = {
      line,
      comment,
      path: style.never.test(text) ? undefined : SOURCE.exec(name)?.[0],
    };
    if (isCut) cut = section;
    return section;
  });
}
