// What a file's text says that a name stands for. As in text.ts, what cannot be read is no evidence.
import { anyOf, API } from "../../../shared/formats/library.js";
import { escapeRegExp } from "../../../shared/text/printable.js";
import { scopesBoundAt } from "./scopes.js";

function wholeWord(name: string): string {
  return String.raw`(?<![\w$.])${escapeRegExp(name)}(?![\w$])`;
}

const IMPORT =
  /\bimport\s*([\w$\s,*]*(?:\{[^{}]*\})?)\s*from\s*["']([^"'\n]+)["']|\b(?:const|var)\s*([\w$]+|\{[^{}]*\})\s*=\s*(?:await\s+import|(?:__\w+\()?require)\(["']([^"'\n]+)["']\)(?!\s*[.(])/g;

/** Whether `name` may be a parameter or a variable at `offset`, and not what the file imports or declares as a function. */
export function mayBeRebound(text: string, name: string, offset: number): boolean {
  const declarations = [IMPORT, functionExpression(name)].flatMap((pattern) => [
    ...text.matchAll(pattern),
  ]);
  const isDeclaration = (at: number): boolean =>
    declarations.some(({ index, 0: whole }) => index <= at && at < index + whole.length);
  // A name that is called, or whose member is read, is not being bound.
  const mentions = text.matchAll(new RegExp(String.raw`${wholeWord(name)}(?!\s*[(.])`, "g"));
  const places = Array.from(mentions, ({ index }) => index).filter((at) => !isDeclaration(at));
  return scopesBoundAt(text, places).some(({ start, end }) => start <= offset && offset <= end);
}

function functionExpression(name: string): RegExp {
  const start = String.raw`(?:async\s*)?(?:function\s*\(|(?:\([^()]*\)(?:\s*:\s*[\w$]+)?|[\w$]+)\s*=>)`;
  return new RegExp(String.raw`\b(?:const|let|var)\s+${wholeWord(name)}\s*=\s*${start}`, "g");
}

export function declaresFunction(text: string, name: string): boolean {
  return (
    new RegExp(String.raw`\bfunction\s+${wholeWord(name)}`).test(text) ||
    functionExpression(name).test(text)
  );
}

/** Whether `name` is given the result of `.bind(…)`, which passes arguments that a call does not show. */
export function isAssignedBound(text: string, name: string): boolean {
  return new RegExp(String.raw`${escapeRegExp(name)}\s*[=:][^;\n]*\.bind\(`).test(text);
}

/** Whether the file has a method `name` that ends in a call of fromRoot or fromHere. */
export function definesForwardingMethod(text: string, name: string): boolean {
  const signature = String.raw`(?:\([^()]*\)(?:\s*:\s*[\w$]+)?|[\w$]+)`;
  const body = String.raw`(?:\{[^{}]*\breturn\s+)?(?:[\w$]+\.)?${anyOf(API.basic)}\(`;
  return new RegExp(
    String.raw`${wholeWord(name)}\s*(?:[:=]\s*)?${signature}\s*(?:=>\s*)?${body}`,
  ).test(text);
}

/** Whether the file may store some function, perhaps one of ours, in a property `name`. */
export function mayStoreAs(text: string, name: string): boolean {
  const value = String.raw`(?!string\b)[\w$.]+\s*(?:[,;}]|$)`;
  return new RegExp(String.raw`\b${escapeRegExp(name)}\s*[:=]\s*${value}`, "m").test(text);
}

/** Each import of `name`: the module, and the keys that lead from its exports to the value. */
export function importsOf(text: string, name: string): { specifier: string; keys: string[] }[] {
  const member = new RegExp(
    String.raw`[{,]\s*(?:([\w$]+)\s*(?:\bas\b|:)\s*)?${wholeWord(name)}\s*[,}]`,
  );
  return [...text.matchAll(IMPORT)].flatMap(([, imported, from, assigned, required]) => {
    const clause = (imported ?? assigned)!;
    const specifier = (from ?? required)!;
    const named = member.exec(clause);
    if (named) return [{ specifier, keys: [named[1] ?? name] }];
    if (!new RegExp(wholeWord(name)).test(clause.replace(/\{.*/s, ""))) return [];
    const isDefault = imported !== undefined && new RegExp(`^${wholeWord(name)}`).test(clause);
    return [{ specifier, keys: isDefault ? ["default"] : [] }];
  });
}

/** The text of the function or variable `name`, up to the next line that is no further indented. */
export function declarationOf(text: string, name: string): string | undefined {
  const keyword = String.raw`(?:\b(?:function\s*\*?|const|let|var)\s+|\bexports\.)`;
  const start =
    name === "default"
      ? String.raw`(?:\bexport\s+default|\bmodule\.exports\s*=)\s`
      : String.raw`${keyword}${escapeRegExp(name)}\s*[(=:<]`;
  const found = new RegExp(
    String.raw`^([ \t]*)(?:[^\n]*?)(${start}.*(?:\r?\n(?:\1[ \t)].*|(?=\r?\n)))*)`,
    "m",
  ).exec(text);
  return found?.[2];
}
