// Whether a source accounts for a file's names and strings. A compiler invents none, so a file with a
// word of its own was written by somebody, however like its name is.
import { isMinified } from "../text/map-comment.js";
import { declaredIn, writtenForms } from "./compare-code.js";

/** What a compiler may write though the source does not: keywords, and what older JavaScript says newer things with. */
const LANGUAGE = `arguments as async await break case catch class const constructor continue default else
  export exports false finally for from function if import in instanceof let module new null of require
  return static strict super switch this throw true try type typeof undefined use var void while with
  yield Array Math Object Promise React Symbol WeakMap WeakSet apply assign bind call concat configurable
  create createElement defineProperty enumerable Fragment get length pow prototype resolve set slice then
  value writable meta`;

/** Tools respell escapes and what is not ASCII, so both only separate words. */
const withoutEscapes = (code: string): string =>
  code.replace(/\\(?:u\{\w+\}|u\w{4}|x\w\w|[^])/g, " ");

const wordsIn = (text: string): string[] => withoutEscapes(text).match(/\w+/g) ?? [];

/** The words of some code, by where they stand. */
interface Words {
  readonly names: string[];
  readonly inStrings: string[];
  readonly inComments: string[];
}

/** What a tool may rightly add or change. */
const ADDED_BY_TOOLS = [
  /^#!.*|^\/\/#.*/gm, // a hashbang, a region, a map's URL
  /(?:\bfrom|\bimport|\brequire)[\s(]*["']\.[^"'\n]*["']/g, // a relative import
  /"[^"\n]*" \/\* \w+\.\w+ \*\//g, // a member of a const enum, inlined
];

function wordsOfCode(code: string): Words {
  const words: Words = { names: [], inStrings: [], inComments: [] };
  const text = ADDED_BY_TOOLS.reduce(
    (rest, added) => rest.replace(added, " "),
    withoutEscapes(code),
  );
  // Block comments, which hold banners and annotations, and numbers are matched to be passed over.
  const tokens = /\/\*[^]*?\*\/|\d\w*|(\/\/.*)|("[^"\n]*"|'[^'\n]*')|(\w+)/g;
  for (const [, comment, string, name] of text.matchAll(tokens)) {
    if (name) words.names.push(name);
    for (const word of wordsIn(string ?? "")) words.inStrings.push(word);
    for (const word of wordsIn(comment ?? "")) words.inComments.push(word);
  }
  return words;
}

/** Whether a tool may have got `name` from the `known` words, as with `path2`, `node_fs`, `fromRoot` or `_a`. */
function isDerived(name: string, known: ReadonlySet<string>): boolean {
  const parts = name.replace(/^(?:import|require|init)_/, "").split(/_|(?=[A-Z])/);
  const isPackageName = parts.length > 1 && known.has(parts.join("-").toLowerCase());
  return (
    name.startsWith("_") ||
    name.endsWith("_default") ||
    isPackageName ||
    writtenForms(name).some((form) => known.has(form))
  );
}

/** The words of a source, and the names of the packages that it imports, with `-` between their parts. */
function knownFrom(source: string): Set<string> {
  const packages = source.match(/(?<=["'])[\w@][\w:/-]*(?=["'])/g) ?? [];
  return new Set([...wordsIn(source), ...packages.map((name) => wordsIn(name).join("-"))]);
}

/** Whether `built` has lost all of the exports of `source`. A bundler drops some at most. */
function lacksExports(built: string, source: string): boolean {
  const declarations = /^export (?:async )?(?:function\*?|class|const(?! enum)|let|var) (\w+)/gm;
  const exported = Array.from(source.matchAll(declarations), ([, name]) => name!);
  return exported.length > 0 && !exported.some((name) => built.includes(name));
}

/** No tool turns `import { a }` into `const { a } = require(…)`. People write that. */
const takesRequireApart = (code: string): boolean => /\}\s*=\s*require\(/.test(code);

/** Whether a tool may have made `built` from `source` alone. A comment may also name the source's `path`. */
export function accountsFor(source: string, built: string, path = ""): boolean {
  if (takesRequireApart(built) && !takesRequireApart(source)) return false;
  if (lacksExports(built, source)) return false;
  const known = knownFrom(source);
  const language = new Set(wordsIn(LANGUAGE));
  const inPath = new Set(wordsIn(path));
  const { names, inStrings, inComments } = wordsOfCode(built);
  // A minifier shortens names, and leaves no space around `=`.
  const hasShortNames = isMinified(built) && /\w=/.test(built) && !built.includes(" = ");
  const isAccounted = (name: string): boolean =>
    language.has(name) || (hasShortNames && name.length <= 2) || isDerived(name, known);
  return (
    names.every(isAccounted) &&
    inStrings.every((word) => known.has(word) || /^(use|strict|default)$/.test(word)) &&
    inComments.every((word) => known.has(word) || inPath.has(word))
  );
}

/** Whether `built` is `source` printed again: it has lost no name or string, and yet is no copy. */
export function isReprinted(source: string, built: string): boolean {
  const kept = new Set(wordsIn(`${built} ${LANGUAGE}`));
  const { names, inStrings } = wordsOfCode(source.replace(/^import .*/gm, ""));
  return built !== source && [...names, ...inStrings].every((word) => kept.has(word));
}

/** Whether `built` is a bundle of `entry` and the `modules` that this imports. A banner or a footer may add a statement. */
export function isBundleOf(entry: string, modules: readonly string[], built: string): boolean {
  const own = new Set(declaredIn(entry));
  const theirs = new Set(modules.flatMap(declaredIn));
  const declared = declaredIn(built);
  if (!declared.some((name) => theirs.has(name) && !own.has(name))) return false;
  if (takesRequireApart(built) && ![entry, ...modules].some(takesRequireApart)) return false;
  const known = knownFrom([entry, ...modules].join("\n"));
  const present = new Set(wordsIn(built));
  const imported = wordsIn(entry.match(/^(?:import|export) \{[^}]*/gm)?.join() ?? "");
  return (
    imported.some((name) => theirs.has(name) && present.has(name)) &&
    declared.every((name) => isDerived(name, known)) &&
    wordsOfCode(built).inStrings.every((word) => known.has(word) || /^(use|strict)$/.test(word))
  );
}
