// What a function does with a path. Those of `fs` are known, and any other goes by its name.
import type { Node } from "@babel/types";
import { EFFECTS, needsFile, opensForWriting, type Effect } from "../../../shared/disk/effects.js";
import { forgivesError } from "../syntax/guards.js";
import type { Module } from "../syntax/module.js";
import { isFunction, literalText } from "../syntax/parse.js";
import { PATH_PARAMETERS } from "./libraries.js";

export type Use =
  /** Certainly written as a file, or made as a directory. */
  | "written"
  | "made"
  /** Needed as a file, and not as a directory. */
  | "as a file"
  /** Given to something whose name suggests that it writes. */
  | "perhaps written"
  /** Asked whether it exists, or used where a failure is caught. */
  | "tested"
  | "caught"
  /** Used in a way that needs no file, or that is excused. */
  | "harmless"
  /** Read under exactly this name, or by the module loader. */
  | "opened"
  | "loaded"
  /** Given to something unknown, or only printed. */
  | "passed"
  | "shown"
  /** Made into another path. */
  | "joined";

const USE_OF: Record<Effect, Use> = {
  read: "opened",
  tested: "tested",
  written: "written",
  made: "made",
  changed: "opened",
  removed: "harmless",
};

/** Other packages have functions of these names that do something else. */
const ONLY_OF_FS = /^(open|watch|truncate|ch(mod|own))$/;

/** By the function's name, without `Sync`: the use of the first path, and of any further one. */
const BY_NAME: readonly [RegExp, Use, Use?][] = [
  [
    /^((write|append|output|ensure|create)(File|Json|JSON|Text|Bytes|TextFile)(Atomic)?|createWriteStream|write|touch|toFile|saveAs)$/,
    "written",
    "perhaps written",
  ],
  [/^(ensure|empty|make)Dir(ectory)?$/, "made"],
  [/^(copy|move)To$/, "opened", "written"],
  [/^(copy|move)Into$/, "opened", "made"],
  [/^symlinkTo$/, "written", "passed"],
  // The path is only text to these.
  [/^(replace(All)?|slice|substr(ing)?)$/, "harmless"],
  [/^((last)?[iI]ndexOf|localeCompare|has)$/, "harmless", "harmless"],
  [/^((file|dir|directory)Exists|is(File|Directory|Dir|Symlink))$/, "tested"],
  [
    /^(remove|rimraf|del|delete|basename|extname|relative|relativeTo|isAbsolute|isInside|equals|matches|startsWith|endsWith|includes|withRoot|setRoot)$/,
    "harmless",
    "harmless",
  ],
  [
    /^to(Be|Equal|StrictEqual|Contain|Match|Have)\w*$|^(expect|assert|(deep|not)?([sS]trict)?[eE]qual|deepStrictEqual|is|ok)$/,
    "harmless",
    "harmless",
  ],
  [/^(read(Text|Bytes|TextFile)|list|walk)$/, "opened"],
  [/^(require|import|Worker|fork)$/, "loaded"],
  [/^(log|info|warn|error|debug|stringify|\w*Error)$/, "shown", "shown"],
  [
    /^(write|append|save|store|persist|dump|export\w*To|download.|generate|output|ensure|extract|backup|create(Dir|Folder|Log|Db|Out|Archive))|Database$|^(screenshot|pdf|dest|destination|listen|lock|clone|Level|Low|JSONFile\w*|sqlite\d?)$/i,
    "perhaps written",
    "perhaps written",
  ],
];

/** Whether the name of an option or a variable suggests an output. */
export function suggestsOutput(name: string): boolean {
  const words = name.split(/[^a-zA-Z]+|(?<=[a-z])(?=[A-Z])/).join(" ");
  return /\b(o|out|outputs?|outdir|outfile|dest|destination|target|to|dist|cache|te?mp|logs?|logfile|uploads?|downloads?|backups?|coverage|screenshots?|storage|filename)\b/i.test(
    words,
  );
}

/** Whether an option's name says that its paths are to be passed over. */
export function suggestsExclusion(name: string): boolean {
  return /^(exclude|ignore)[sd]?$|[iI]gnorePatterns$/.test(name);
}

/** `callee` is a name as `nameOf` gives it. Nothing unless it is a function of `fs` that takes a path there. */
export function effectOfFs(
  callee: string,
  position: number,
  args: readonly Node[],
): Effect | undefined {
  const name = /^fs\.(\w+?)(Sync)?(\.native)?$/.exec(callee)?.[1] ?? "";
  const flags = name === "open" && args[1] && !isFunction(args[1]) && (literalText(args[1]) ?? "w");
  return flags && position === 0 && opensForWriting(flags)
    ? "written"
    : EFFECTS.get(name)?.[position];
}

/** The use of a call's argument. A method's own path counts as the first. */
export function useBy(
  callee: string,
  position: number,
  args: readonly Node[],
  module: Module,
): Use {
  const name = callee.replace(/^.*\.|Sync$/g, "");
  const textOf = (node: Node | undefined): string =>
    node ? module.text.slice(node.start!, node.end!) : "";
  const flags = name === "open" && args[1] && !isFunction(args[1]) ? literalText(args[1]) : "r";
  if (!flags?.startsWith("r")) return /^[wa]/.test(flags ?? "") ? "written" : "perhaps written";
  const isKnown = callee.startsWith("fs.") || !ONLY_OF_FS.test(name);
  const effect = isKnown ? EFFECTS.get(name)?.[position] : undefined;
  const [, first = "passed", further = "passed"] =
    BY_NAME.find(([names]) => names.test(name)) ?? [];
  const byPosition = position > 0 ? further : first;
  const use = effect ? USE_OF[effect] : byPosition;
  const last = args.at(-1);
  const forgives =
    /throwIfNoEntry:\s*(false|!1)/.test(textOf(args[1])) ||
    (use === "opened" && last && isFunction(last) && forgivesError(textOf(last)));
  return forgives && position === 0 ? "caught" : use;
}

/** Where a function, by the name that `nameOf` gives it, fails on a directory: an argument, and any key in it. */
export function fileParametersOf(name: string): (readonly [number, ...string[]])[] {
  if (!name.startsWith("fs."))
    return PATH_PARAMETERS.filter(({ isFile, callee }) => isFile && callee.test(name)).map(
      ({ at }) => at,
    );
  if (!needsFile(name.slice(3))) return [];
  return name.startsWith("fs.copyFile") ? [[0], [1]] : [[0]];
}

/** Whether a function takes a glob first. `callee` is its name as `nameOf` gives it, or else as it is written. */
export const takesPattern = (callee: string): boolean =>
  /^(glob|globby|fast-glob|tinyglobby|fs\.glob|fg)(Sync)?(\.|$)/.test(callee);

/** Whether some code imports such a function. */
export const importsGlob = (code: string): boolean =>
  /["'](glob|globby|fast-glob|tinyglobby)["']|\bfs\w*(\.promises)?\.glob|\bglob(Sync)?\b.*["'](node:)?fs/.test(
    code,
  );
