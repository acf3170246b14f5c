// Follows imports on disk. A minifier that inlines a function may leave its file out of the map.
import { readCode } from "../../../shared/disk/look.js";
import { anyOf, API, MENTION } from "../../../shared/formats/library.js";
import { guessModule } from "../../../shared/layout/modules.js";
import { builtin } from "../../../shared/process/runtime.js";
import { specifiersIn } from "../../../shared/text/imports.js";
import { escapeRegExp } from "../../../shared/text/printable.js";
import { declarationOf, importsOf } from "./bindings.js";
import type { Callee } from "./judge.js";

const MOST_FILES = 50;
const isOurSpecifier = (specifier: string): boolean => /^from-root(\/|$)/.test(specifier);

/** Whether what `keys` lead to in a module is the function `entry` under another name. */
export function importedCallee(
  importer: string,
  specifier: string,
  keys: readonly string[],
  entry: string,
  passed = new Set<string>(),
): Callee | undefined {
  if (isOurSpecifier(specifier)) return keys.at(-1) === entry ? "ours" : undefined;
  const file = guessModule(specifier, importer);
  const text = file === undefined ? undefined : readCode(file);
  if (text === undefined) return keys.length === 1 && keys[0] !== entry ? "other" : undefined;
  if (passed.has(file!) || passed.size >= MOST_FILES) return undefined;
  passed.add(file!);

  const [key = "default", ...members] = keys;
  if (members.length > 0 && key !== "default") return undefined;
  const name = members[0] ?? key;
  const declaration = declarationOf(text, name);
  if (declaration !== undefined) {
    // Anything but a function or the result of a call may be another name for ours.
    const isFunction = /^[^\n]*(=>|\bfunction\b)/.test(declaration);
    const isPath = new RegExp(String.raw`=\s*[\w$.]*${anyOf(API.basic)}\(`).test(declaration);
    return isFunction || isPath ? "other" : undefined;
  }
  const exported = `(?:([\\w$]+)\\s+as\\s+)?${escapeRegExp(name)}`;
  const list = new RegExp(
    String.raw`export\s*\{(?:[^{}]*,)?\s*${exported}\s*(?:,[^{}]*)?\}\s*(?:from\s*["']([^"']+))?`,
  ).exec(text);
  const local = list?.[1] ?? name;
  const onward = list?.[2] ? [{ specifier: list[2], keys: [local] }] : importsOf(text, local);
  if (onward.length === 0 && list)
    return /\bfunction\b|=>/.test(declarationOf(text, local) ?? "") ? "other" : undefined;
  for (const [, all] of text.matchAll(/export\s*\*\s*from\s*["']([^"']+)/g))
    onward.push({ specifier: all!, keys: [name] });
  for (const next of onward) {
    const callee = importedCallee(file!, next.specifier, next.keys, entry, passed);
    if (callee) return callee;
  }
  return undefined;
}

/** The nearest files behind these imports that use the library. Nothing if one cannot be followed. */
export function callersImportedBy(importer: string, specifiers: string[]): string[] | undefined {
  const files = new Set<string>();
  /** Adds the files that these imports mean, and says whether all of them could be added. */
  function follow(from: string, all: string[]): boolean {
    for (const specifier of all) {
      if (isOurSpecifier(specifier) || builtin("node:module").isBuiltin(specifier)) continue;
      const file = guessModule(specifier, from);
      if (file === undefined) return false;
      files.add(file);
      if (files.size > MOST_FILES) return false;
    }
    return true;
  }

  const users: string[] = [];
  if (!follow(importer, specifiers)) return undefined;
  for (const file of files) {
    const text = readCode(file) ?? "";
    const withoutReexports = text.replace(/export\s*\{[^{}]*\}\s*from/g, "");
    if (MENTION.test(withoutReexports)) users.push(file);
    else if (!follow(file, specifiersIn(text))) return undefined;
  }
  return users;
}
