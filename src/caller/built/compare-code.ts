// Compares the calls in built code with those in a source, by their text alone.

const NAMES = "from(?:Root|Here|App|Package)|createResolver|thisFile";

/** For each call of ours, how its first argument starts. Tools respell all but plain characters. */
function callsIn(text: string): [name: string, start: string][] {
  const renamed = text.matchAll(new RegExp(String.raw`\b(${NAMES}) as (\w+)`, "g"));
  const aliases = new Map(Array.from(renamed, ([, name, alias]) => [alias!, name!]));
  const names = [NAMES, ...aliases.keys()].join("|");
  const calls = new RegExp(String.raw`\b(${names})\$?\d*\)?\(\s*(?:["'\`]([\w./ -]*))?`, "g");
  return Array.from(text.matchAll(calls), ([, name, start = ""]) => [
    aliases.get(name!) ?? name!,
    start,
  ]);
}

/** Whether `source` accounts for each call in `built`, as it does if a compiler made one from the other. */
export function hasSameCalls(built: string, source: string): boolean {
  // A tool may work out more of an argument, so the longest start that fits is taken.
  const left = callsIn(source).sort(([, a], [, b]) => b.length - a.length);
  return callsIn(built).every(([name, start]) => {
    const at = left.findIndex((each) => each[0] === name && start.startsWith(each[1]));
    return at !== -1 && left.splice(at, 1);
  });
}

/** Whether `built` has more calls than `source`, and gives some argument more often than that holds it. */
export function hasForeignCalls(built: string, source: string): boolean {
  const starts = callsIn(built).map(([, start]) => start);
  const isForeign = (start: string): boolean =>
    starts.filter((each) => each === start).length >= source.split(start).length;
  return starts.length > callsIn(source).length && [...new Set(starts)].some(isForeign);
}

/** Whether `built` declares what `source` imports, and so holds another module too. */
export function declaresImport(built: string, source: string): boolean {
  const lists = source.match(/^import \{[^}]*/gm) ?? [];
  const imported = new Set(lists.join().match(/[\w$]+(?=\s*(,|$))/g));
  const declared = built.matchAll(
    /^(?:async )?(?:function|class|const|let|var) ([\w$]+)(?![\w$]|.*require)/gm,
  );
  return [...declared].some(([, name]) => imported.has(name!));
}

/** Whether `source` holds most of the methods that `built` calls. No bundler renames those. */
export function resembles(built: string, source: string): boolean {
  const methods = built.match(/\.\w+\(/g) ?? [];
  return 2 * methods.filter((each) => source.includes(each.slice(1, -1))).length >= methods.length;
}
