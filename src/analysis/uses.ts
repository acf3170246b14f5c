// What a program does with a path that it passes on, as far as names and surroundings show it.
import type { Node } from "@babel/types";
import type { Module } from "./syntax/module.js";
import {
  bare,
  contains,
  isCall,
  isFunction,
  isMember,
  lastName,
  literalText,
} from "./syntax/parse.js";

export type Use =
  /** Certainly written as a file, or made as a directory. */
  | "written"
  | "made"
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

/** By the function's name, without `Sync`: the use of the first path, and of any further one. */
const FUNCTIONS: readonly [RegExp, Use, Use?][] = [
  [
    /^((write|append|output|ensure|create)(File|Json|JSON|Text|Bytes|TextFile)(Atomic)?|createWriteStream|write|touch|toFile|saveAs)$/,
    "written",
    "perhaps written",
  ],
  [/^(mkdirp?|mkdirs|mkdtemp|(ensure|empty|make)Dir(ectory)?)$/, "made"],
  [/^(copy|copyFile|cp|rename|move|link|copyTo|moveTo)$/, "opened", "written"],
  [/^(copy|move)Into$/, "opened", "made"],
  [/^symlink$/, "passed", "written"],
  [/^symlinkTo$/, "written", "passed"],
  // The path is only text to these.
  [/^(replace(All)?|slice|substr(ing)?)$/, "harmless"],
  [/^((last)?[iI]ndexOf|localeCompare|has)$/, "harmless", "harmless"],
  [
    /^(exists|(path|file|dir|directory)Exists|access|watchFile|is(File|Directory|Dir|Symlink))$/,
    "tested",
  ],
  [
    /^(rm|rmdir|unlink|remove|rimraf|del|delete|basename|extname|relative|relativeTo|isAbsolute|isInside|equals|matches|startsWith|endsWith|includes|withRoot|setRoot)$/,
    "harmless",
    "harmless",
  ],
  [
    /^to(Be|Equal|StrictEqual|Contain|Match|Have)\w*$|^(expect|assert|(deep|not)?([sS]trict)?[eE]qual|deepStrictEqual|is|ok)$/,
    "harmless",
    "harmless",
  ],
  [
    /^(read(File|Json|JSON|Text|Bytes|TextFile|dir)|createReadStream|opendir|l?stat|realpath|list|walk)$/,
    "opened",
  ],
  [/^(require|import)$/, "loaded"],
  [/^(log|info|warn|error|debug|stringify|\w*Error)$/, "shown", "shown"],
  [
    /^(write|append|save|store|persist|dump|export\w*To|download.|generate|output|ensure|extract|backup|create(Dir|Folder|Log|Db|Out|Archive))|Database$|^(dest|destination|listen|lock|clone|Level|Low|JSONFile\w*|sqlite\d?)$/i,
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

/** The use of a call's argument. A method's own path counts as the first. */
export function useBy(given: string, position: number, args: readonly Node[], module: Module): Use {
  const name = given.replace(/Sync$/, "");
  const textOf = (node: Node | undefined): string =>
    node ? module.text.slice(node.start!, node.end!) : "";
  if (name === "open") {
    const flags = args[1] && !isFunction(args[1]) ? literalText(args[1]) : "r";
    return flags === undefined ? "perhaps written" : /^[wa]/.test(flags) ? "written" : "passed";
  }
  const [, first = "passed", further = "passed"] =
    FUNCTIONS.find(([names]) => names.test(name)) ?? [];
  if (position > 0) return further;
  const last = args.at(-1);
  const forgives =
    /throwIfNoEntry:\s*(false|!1)/.test(textOf(args[1])) ||
    (first === "opened" && last && isFunction(last) && forgivesError(textOf(last)));
  return forgives ? "caught" : first;
}

/** Whether the code that gets an error can go on. */
function forgivesError(handler: string): boolean {
  return (
    !/\bthrow\b|\bprocess\.exit\(\s*[1-9]/.test(handler) ||
    /ENOENT|NOT_FOUND|\.code\b|\binstanceof\b/.test(handler)
  );
}

const EXPECTS_FAILURE = /\.(rejects|toThrow\w*|throws?|rejected\w*)\b/;

/** Whether an error at `node` is caught, or is what a test expects. */
export function isGuarded(node: Node, module: Module): boolean {
  const { text } = module;
  let isSameRun = true;
  for (const outer of module.around(node)) {
    if (isSameRun && outer.type === "TryStatement" && outer.handler && contains(outer.block, node))
      if (forgivesError(text.slice(outer.handler.start!, outer.handler.end!))) return true;
    if (isFunction(outer)) isSameRun &&= isRunAtOnce(outer, module);
    if (!isCall(outer)) continue;
    const callee = bare(outer.callee);
    const name = lastName(callee) ?? "";
    if (/^(throws|throwsAsync|rejects|assertThrows|assertRejects|allSettled)$/.test(name))
      return true;
    if (!isMember(callee) || !contains(callee, node)) continue;
    if (
      EXPECTS_FAILURE.test(text.slice(node.end!, callee.end!)) &&
      !/\.not\./.test(text.slice(node.end!, callee.end!))
    )
      return true;
    const handler = outer.arguments[name === "catch" ? 0 : name === "then" ? 1 : -1];
    if (isSameRun && handler && forgivesError(text.slice(handler.start!, handler.end!)))
      return true;
  }
  return false;
}

function isRunAtOnce(callback: Node, module: Module): boolean {
  const call = module.parentOf(callback);
  return !!call && isCall(call) && /^(map|flatMap|forEach|then)$/.test(lastName(call.callee) ?? "");
}

const ABSENT =
  /missing|non-?_?exist|no[-_ ]?such|not[-_ ]?(exist|found|there|present|a[-_ ]|real)|n't exist|absent|nope|nowhere|ENOENT/i;

/** Whether `node` is in a test whose title says that something is missing. */
export function isInTestOfAbsence(node: Node, module: Module): boolean {
  return [...module.around(node)].some(
    (outer) =>
      isCall(outer) &&
      /^(test|it|describe)\b/.test(module.text.slice(outer.start!, outer.start! + 9)) &&
      ABSENT.test((outer.arguments[0] && literalText(outer.arguments[0])) ?? ""),
  );
}

export const suggestsAbsence = (name: string): boolean => ABSENT.test(name);
