// Reads a command line, as far as it takes to know which script a runtime is given.
import { basename } from "node:path";

/** The simple commands of a line for a shell, each as its words. Quotes are removed, and nothing is expanded. */
export function commandsIn(line: string): string[][] {
  const commands: string[][] = [[]];
  const comment = String.raw`(?<!\S)#.*`;
  const word = String.raw`((?:"[^"]*"|'[^']*'|[^\s;&|()"'])+)`;
  const tokens = new RegExp(String.raw`${comment}|${word}|([\n;&|()])`, "g");
  for (const [, text, separator] of line.replace(/\\\r?\n/g, " ").matchAll(tokens)) {
    if (text) commands.at(-1)!.push(text.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
    else if (separator) commands.push([]);
  }
  return commands.filter((words) => words.length > 0);
}

/** `node` for `/usr/bin/node` and for `node.exe`. */
export const programName = (word: string): string => basename(word).replace(/\.(exe|cmd)$/i, "");

/** Whether a word sets a variable for the command that follows, as `PORT=80` does. */
export const isAssignment = (word: string): boolean => /^\w+=/.test(word);

/** Programs that only start the command which follows their own flags and settings. */
const WRAPPER = /^(env|cross-env|exec|command|time|nohup|nice|timeout)$/;

/** The index of the program that a command comes down to, as of `node` in `env PORT=80 node a.js`. It is -1 if there is none. */
export function programIndexIn(command: readonly string[]): number {
  return command.findIndex((word, at) => {
    const isWrappersWord = at > 0 && (/^(-|\d+[smh]?$)/.test(word) || command[at - 1] === "-u");
    return !isAssignment(word) && !WRAPPER.test(programName(word)) && !isWrappersWord;
  });
}

/**
 * The flags of Node whose value may be the next word, without their dashes. Most show it by their last
 * word. A test compares this with the help of each version of Node.
 */
const NODE_FLAGS_WITH_VALUE = [
  /^(r|C|require|import|(experimental-)?loader|conditions|title|input-type|env-file-if-exists)$/,
  /-(dir|directory|file|filename|name|path|pattern|port|size|limit|destination|interval|timeout)$/,
  /-(config|map|type|isolation|reporter|filter|percentage|policy|integrity|categories|order)$/,
  /^(allow-fs-(read|write)|vfs-|disable-(proto|warning)$|secure-heap|tls-(keylog|cipher-list)|bench-(samples|warmup))/,
  /^test-(concurrency|coverage-\w+$|global-setup|random-seed|rerun-failures|shard)/,
  /^(unhandled-rejections|redirect-warnings|snapshot-blob|build-sea|use-largepages)$/,
  /^((heapsnapshot|report|watch-kill)-signal|inspect-publish-uid|trace-require-module)$/,
];
/** These end in such a word, and yet take no value. */
const LOOKS_SO_ONLY = /^(no-|huge-|force-|openssl-shared-|experimental-default-config-)/;
/** Those of the tools that start Node, such as tsx and nodemon. To nodemon, `-e` lists suffixes. */
const TOOL_FLAG_WITH_VALUE =
  /^(w|P|x|preload|ext|tsconfig|project|config|ignore|exec|delay|signal)$/;
const NODEMON_FLAG_WITH_VALUE = /^(e|d|i|watch)$/;

function takesValue(runtime: string, flag: string, next = ""): boolean {
  const name = flag.replace(/^-+/, "").replaceAll("_", "-");
  // From Node 26, this flag may stand alone.
  if (name === "experimental-config-file") return /\.json$/.test(next);
  if (runtime === "nodemon" && NODEMON_FLAG_WITH_VALUE.test(name)) return true;
  if (runtime !== "node" && TOOL_FLAG_WITH_VALUE.test(name)) return true;
  return !LOOKS_SO_ONLY.test(name) && NODE_FLAGS_WITH_VALUE.some((each) => each.test(name));
}

/** Whether a word is Node's flag for code on the command line, with or without that code. */
export const isEvalFlag = (word: string): boolean => /^(-[ep]|-pe|--eval|--print)(=|$)/.test(word);

export const isPreloadFlag = (flag: string): boolean =>
  /^(-r|--require|--import|--(experimental-)?loader|--preload)$/.test(flag);

/** What follows the name of a runtime. */
export interface RuntimeArguments {
  /** Those before the script, each with its value. */
  readonly flags: readonly (readonly [name: string, value?: string | undefined])[];
  /** The index of the script. Missing if there is none, as with `-e`. */
  readonly scriptAt: number | undefined;
}

/** `runtime` is a name such as `node` or `nodemon`. */
export function readRuntimeArguments(runtime: string, args: readonly string[]): RuntimeArguments {
  const flags: [string, string?][] = [];
  for (let at = 0; at < args.length; at++) {
    const word = args[at]!;
    const isSubcommand = runtime !== "node" && /^(watch|run)$/.test(word);
    if (isSubcommand || word === "--") continue;
    if (!word.startsWith("-")) return { flags, scriptAt: at };
    const [, name = word, value] = /^([^=]+)=(.*)/s.exec(word) ?? [];
    const hasValue = takesValue(runtime, name, value ?? args[at + 1]);
    if (hasValue && value === undefined) at += 1;
    flags.push([name, hasValue ? (value ?? args[at]) : value]);
    if (!hasValue && (isEvalFlag(name) || name === "--run" || name === "--test")) break;
  }
  return { flags, scriptAt: undefined };
}

/** Whether a program runs the JavaScript or TypeScript file that it is given. */
export const isRuntime = (word: string): boolean =>
  /^(node|nodejs|nodemon|tsx|ts-node|bun)$/.test(programName(word));

/** The index of the script that a command hands to a runtime, if it does. */
export function scriptIndexIn(command: readonly string[]): number | undefined {
  const start = command.findIndex(isRuntime);
  if (start === -1) return undefined;
  const { scriptAt } = readRuntimeArguments(programName(command[start]!), command.slice(start + 1));
  return scriptAt === undefined ? undefined : start + 1 + scriptAt;
}

/** That script itself. */
export function scriptGivenIn(command: readonly string[]): string | undefined {
  const at = scriptIndexIn(command);
  return at === undefined ? undefined : command[at];
}
