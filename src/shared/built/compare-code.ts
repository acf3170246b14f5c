// Compares the calls in built code with those in a source, by their text alone.
import { anyOf, API } from "../formats/library.js";

const NAMES = /* @__PURE__ */ anyOf(API.paths, ["createResolver", "thisFile"]);

/** A call of ours, with how its first argument starts. Tools respell all but plain characters. */
type CallStart = [name: string, start: string];

export function callsIn(text: string): CallStart[] {
  const renamed = text.matchAll(new RegExp(String.raw`\b(${NAMES}) as (\w+)`, "g"));
  const aliases = new Map(Array.from(renamed, ([, name, alias]) => [alias!, name!]));
  const names = [NAMES, ...aliases.keys()].join("|");
  // To tell namesakes apart, webpack puts a word before a name, and the others a number after it.
  const calls = new RegExp(String.raw`(?:\b|_)(${names})\$?\d*\)?\(\s*(?:["'\`]([\w./ -]*))?`, "g");
  return Array.from(text.matchAll(calls), ([, name, start = ""]) => [
    aliases.get(name!) ?? name!,
    start,
  ]);
}

/** The calls in `built` that are left when each of those in `source` has accounted for one. */
function callsBeyond(built: string, source: string): CallStart[] {
  // A tool may work out more of an argument, so the longest start that fits is taken.
  const left = callsIn(source).sort(([, a], [, b]) => b.length - a.length);
  const beyond: CallStart[] = [];
  for (const [name, start] of callsIn(built)) {
    const at = left.findIndex((each) => each[0] === name && start.startsWith(each[1]));
    if (at === -1) beyond.push([name, start]);
    else left.splice(at, 1);
  }
  return beyond;
}

/** Whether `source` accounts for each call in `built`, as it does if a compiler made one from the other. */
export const hasSameCalls = (built: string, source: string): boolean =>
  callsBeyond(built, source).length === 0;

/** Whether `built` has more calls than `source`, and gives some argument more often than that holds it. */
export function hasForeignCalls(built: string, source: string): boolean {
  const starts = callsIn(built).map(([, start]) => start);
  const isForeign = (start: string): boolean =>
    starts.filter((each) => each === start).length >= source.split(start).length;
  return starts.length > callsIn(source).length && [...new Set(starts)].some(isForeign);
}

const DECLARATION =
  /^(?:export )?(?:default )?(?:async )?(?:function\*?|class|const|let|var) ([\w$]+)(?![\w$]|.*require)/gm;
const MADE_BY_TOOL = /^(?:import|require|init|exports)_|^[_$]|_(?:default|exports)$/;

/** The names that are declared at the top of some code, but for those of what it requires. */
export const declaredIn = (code: string): string[] =>
  Array.from(code.matchAll(DECLARATION), ([, name]) => name!);

/** What a source may call a name in built code, which a bundler may have told from its namesakes. */
export function writtenForms(name: string): string[] {
  const endings = name.split("_").map((_, at, words) => words.slice(at).join("_"));
  return endings.flatMap((each) => [each, each.replace(/\$?\d+$/, "")]);
}

/** The names that `built` declares, and `source` lacks or declares less often. */
function namesBeyond(built: string, source: string): string[] {
  const left = new Map<string, number>();
  for (const name of declaredIn(source)) left.set(name, (left.get(name) ?? 0) + 1);
  // A pattern or a list declares names too.
  for (const word of source.match(/[\w$]+/g) ?? []) if (!left.has(word)) left.set(word, 1);
  return declaredIn(built).filter((name) => {
    if (MADE_BY_TOOL.test(name)) return false;
    const written = writtenForms(name).find((each) => left.get(each));
    if (written !== undefined) left.set(written, left.get(written)! - 1);
    return written === undefined;
  });
}

/** Whether `built` has a name or a call that `source` does not account for, and one of `others` does. */
export function holdsOthers(built: string, source: string, others: () => string[]): boolean {
  const beyond = new Set([
    ...namesBeyond(built, source).flatMap(writtenForms),
    ...callsBeyond(built, source).map(String),
  ]);
  const accounts = (other: string): boolean =>
    [...declaredIn(other), ...callsIn(other).map(String)].some((each) => beyond.has(each));
  return beyond.size > 0 && others().some(accounts);
}

/** Whether `built` declares what `source` imports, and so holds another module too. */
export function declaresImport(built: string, source: string): boolean {
  const lists = source.match(/^import \{[^}]*/gm) ?? [];
  const imported = new Set(lists.join().match(/[\w$]+(?=\s*(,|$))/g));
  return declaredIn(built).some((name) => imported.has(name));
}

/** Whether `source` holds most of the methods that `built` calls. No bundler renames those. */
export function resembles(built: string, source: string): boolean {
  const methods = built.match(/\.\w+\(/g) ?? [];
  return 2 * methods.filter((each) => source.includes(each.slice(1, -1))).length >= methods.length;
}
