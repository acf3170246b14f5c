// What a module imports, going by its text alone.

/** Stands in a text for what is known only at run time. */
export const HOLE = "\uffff";

// Comments may stand anywhere. The specifier is not consumed, so a false match hides no true one.
const IMPORT =
  /(?:\bfrom|\bimport|[rR]equire\w*(?:\.resolve)?|Promise\.resolve(?=\((?:`\$\{)?["'`]\.))(?=(?:[\s(]|`\$\{|\/\/.*\n|\/\*(?:[^*]|\*(?!\/)){0,999}\*\/){0,99}["'`]([^"'`\n]+?)(\$\{|["'`](?:\s*\+|\.concat)?))/g;

/** It is quick, and errs only by naming too much. An import that is put together gives its start and a hole. */
export function likelyImportsIn(text: string): string[] {
  const found = [...text.matchAll(IMPORT)];
  return [...new Set(found.map(([, start, end]) => start! + (end!.length > 1 ? HOLE : "")))];
}

/** The modules that a file imports or re-exports under a whole name. */
export const specifiersIn = (text: string): string[] =>
  likelyImportsIn(text).filter((each) => !each.endsWith(HOLE));

/** The same without the imports of types, which no build keeps. */
export const valueSpecifiersIn = (text: string): string[] =>
  specifiersIn(text.replace(/\b(import|export) type\b[^"'=]*["']/g, ""));
