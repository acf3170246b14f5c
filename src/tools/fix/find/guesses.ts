// The strings that may be paths to a library which is in no table. They are listed, and never moved.
import { join, posix } from "node:path";
import type { Node } from "@babel/types";
import { isFile, statOfGuess } from "../../../shared/disk/look.js";
import { commandsIn } from "../../../shared/text/commands.js";
import { quote } from "../../../shared/text/printable.js";
import {
  argumentsFromCwd,
  HOLE,
  isMember,
  keyText,
  lastName,
  leavesOf,
  literalText,
  wholePartOf,
  type Call,
} from "../../analysis/index.js";
import { isForBrowser } from "../alone.js";
import type { Package } from "../project.js";
import { isRelativePath, type Bases } from "./bases.js";
import { unmovable, type OldPath } from "./old-path.js";

/** Their strings are routes, headers, names of views, settings and events, modules, or text. Their options may still hold a path. */
const TAKES_NAMES =
  /^(get|set|has|use|post|put|patch|delete|options|head|all|route|render\w*|redirect|location|header|setHeader|append|type|engine|enable|disable|on|once|emit|describe|it|test|expect|to[A-Z]\w*|\w*[eE]qual|\w*([mM]ock|[rR]equire)\w*|importActual|resolve|debug|log|info|warn|error|\w*Error|command|option|from|table|startsWith|endsWith|includes|indexOf|split|replace(All)?|join|push)$/;
/** What takes a path is in the table, or works only on the text. */
const TAKES_NO_PATH =
  /^(path|assert|util|events|https?|crypto|console|JSON|URL|debug|from-root|app-root-path)\b(?!-)/;

/** A bare name such as "users" is a table or a route, unless its option or its function is named like this. */
const NAMES_PATH =
  /dir|path|file|folder|root|dest|static|assets|views|templates|storage|database|^(cwd|base|src|out\w*|load\w*|read\w*|open|watch|serve\w*)$/i;

/** What to do if a guess is right. An absolute path may hold `(` or a space, which a pattern or a command would misread. */
const REMEDIES = {
  path: "write it with fromRoot",
  pattern: "keep it relative, and pass its base directory from fromRoot",
  command: "give the command a cwd with fromRoot",
};

function guess(node: Node, why: string, path: string, remedy = REMEDIES.path): OldPath {
  return { ...unmovable(node, "cwd", why, path), remedy: `If so, ${remedy}`, isGuess: true };
}

/** As in `this.directory = options.directory || "./data"`. */
function storedDefault(value: Node): OldPath[] {
  const text = value.type === "LogicalExpression" ? literalText(value.right) : undefined;
  if (!text?.startsWith("./")) return [];
  return [guess(value, `its default, ${quote(text)}, may be a path`, text)];
}

/** As in `done(null, "uploads/")`, in a function that another module may hand to multer. */
function handedToMulter(call: Call, meanings: Bases, own: Package): OldPath[] {
  const [error, value] = call.arguments;
  const text = error?.type === "NullLiteral" ? meanings.textOf(value) : undefined;
  if (!isRelativePath(text) || meanings.given().has(value!) || !own.has("multer")) return [];
  const isDirectory = /^\.\/|\/$/.test(text) || existsIn(own, text);
  return isDirectory ? [guess(value!, `multer may take ${quote(text)} for a path`, text)] : [];
}

function existsIn({ directory }: Package, path: string): boolean {
  const whole = wholePartOf(path.replace(/[*{]/, HOLE));
  return whole !== "." && statOfGuess(join(directory, whole)) !== undefined;
}

/** The arguments, and the values in them, that may be paths to a call. */
function candidatesOf(call: Call, name: string, meanings: Bases): Node[] {
  const takesNames = TAKES_NAMES.test(lastName(call.callee) ?? "");
  // The table has all that `fs` takes, but for patterns.
  if (name.startsWith("fs.") && !name.startsWith("fs.glob")) return [];
  return argumentsFromCwd(call, meanings)
    .filter((each) => !takesNames || each.type === "ObjectExpression")
    .flatMap(leavesOf)
    .filter((node) => !meanings.given().has(node));
}

/** The programs whose bare words are paths. To any other, `build` or `test` is rather a subcommand than a directory. */
const TAKES_DIRECTORIES = /^(ls|cd|rm|rmdir|cp|mv|mkdir|du|find|tar|zip|rsync|chmod|chown|grep)$/;

/** The words of a command line that may be paths. A program of a bare name comes from the PATH. */
function pathWordsIn(line: string, own: Package): string[] {
  return commandsIn(line).flatMap(([program = "", ...args]) => {
    const isBare = (word: string): boolean => !/[./]/.test(word);
    const mayBePath = (word: string): boolean =>
      !isBare(word) || TAKES_DIRECTORIES.test(program) || isFile(join(own.directory, word));
    return [...(program.includes("/") ? [program] : []), ...args.filter(mayBePath)];
  });
}

/** Whether a call is of a package's function that may open a file. */
export function mayTakePath(call: Call, meanings: Bases): boolean {
  const [callee] = meanings.valueOf(call.callee);
  const name = meanings.nameOf(call.callee) ?? "";
  if (callee?.kind !== "foreign") {
    // Node's own modules give nothing that is known, so `promisify(fs.readFile)` shows only by its name.
    return callee?.kind === "unknown" && /^(read|load|open)\w*$/.test(lastName(call.callee) ?? "");
  }
  const takesNames = TAKES_NAMES.test(lastName(call.callee) ?? "");
  return callee.specifier !== "" && !TAKES_NO_PATH.test(name) && !takesNames;
}

function guessesInCall(call: Call, meanings: Bases, own: Package): OldPath[] {
  const { module } = meanings;
  const [callee] = meanings.valueOf(call.callee);
  const name = meanings.nameOf(call.callee) ?? "";
  const isPackages = callee?.kind === "foreign" && /^(?![.#~$]|@\/)./.test(callee.specifier);
  // An object that comes from elsewhere may be a package's too.
  const isUnknown = callee?.kind === "unknown" && isMember(call.callee);
  if (!isPackages && !isUnknown) return handedToMulter(call, meanings, own);
  if (TAKES_NO_PATH.test(name)) return [];
  const isCommand = /^(child_process|execa|shelljs\.exec)/.test(name);
  const isDecorator = module.parentOf(call)?.type === "Decorator";

  const mayBePath = (text: string, node: Node): boolean => {
    if (isUnknown) return text.includes("/") && existsIn(own, text);
    if (/^\.\.?\//.test(text) || (name.startsWith("fs.") && text.includes("*"))) return true;
    if (!existsIn(own, text) && !existsIn(own, posix.dirname(text))) return false;
    const holder = module.parentOf(node);
    const label = holder && "key" in holder ? keyText(holder.key) : name.split(".").at(-1);
    const isNamedSo = NAMES_PATH.test(label ?? "");
    return isNamedSo || (!isDecorator && (isCommand || /[./]/.test(text)));
  };
  const wordsOf = (text: string, node: Node): string[] => {
    const isLine = node === call.arguments[0] && !name.endsWith(".fork");
    if (isLine) return pathWordsIn(text, own);
    const isInList = module.parentOf(node)?.type === "ArrayExpression";
    return isInList
      ? pathWordsIn(`${meanings.textOf(call.arguments[0]) ?? HOLE} ${text}`, own)
      : [text];
  };
  const taker = isPackages ? callee.specifier : `${lastName(call.callee)}()`;
  return candidatesOf(call, name, meanings).flatMap((node) => {
    const path = meanings
      .textsOf(node)
      .flatMap((each) => (isCommand ? wordsOf(each, node) : each))
      .find((each) => isRelativePath(each) && mayBePath(each, node));
    if (path === undefined) return [];
    const kind = !isCommand && path.includes("*") ? "pattern" : "path";
    const why = `${taker} may take ${quote(path.replaceAll(HOLE, "…"))} for a ${kind}`;
    return guess(node, why, path, REMEDIES[isCommand ? "command" : kind]);
  });
}

/** Each relative string that goes to a package, if it starts with `./` or names something in the project. */
export function guessesIn(meanings: Bases, own: Package): OldPath[] {
  if (isForBrowser(meanings.module, own)) return [];
  return meanings.module.operations.flatMap((node) => {
    if (node.type === "AssignmentExpression") return storedDefault(node.right);
    const hasArguments = "arguments" in node && node.arguments.length > 0;
    return hasArguments ? guessesInCall(node, meanings, own) : [];
  });
}
