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

/** The flags of Node, and of the tools that start it, whose value may be the next word. */
const FLAGS_WITH_VALUE = [
  /^-[rCwPx]$/,
  /^--(require|import|preload|(experimental-)?loader|conditions|title|input-type)$/,
  /^--(env-file|env-file-if-exists|experimental-config-file|disable-warning|unhandled-rejections)$/,
  /^--[\w-]+-(dir|directory|file|filename|name|path|pattern|port|size|limit|destination|signal)$/,
  /^--(allow-fs-read|allow-fs-write|redirect-warnings|snapshot-blob|dns-result-order|test-reporter)$/,
  /^--(openssl-config|tls-keylog|tls-cipher-list|disable-proto|experimental-package-map)$/,
  /^--(ext|tsconfig|project|config|ignore|exec|delay|signal)$/,
];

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
  // To nodemon, `-e` lists suffixes, and `--watch` names a directory.
  const takesValue = (flag: string): boolean =>
    FLAGS_WITH_VALUE.some((each) => each.test(flag)) ||
    (runtime === "nodemon" && /^(-[edi]|--watch)$/.test(flag));
  for (let at = 0; at < args.length; at++) {
    const word = args[at]!;
    const isSubcommand = runtime !== "node" && /^(watch|run)$/.test(word);
    if (isSubcommand || word === "--") continue;
    if (!word.startsWith("-")) return { flags, scriptAt: at };
    const [, name = word, value] = /^([^=]+)=(.*)/s.exec(word) ?? [];
    if (value === undefined && takesValue(name)) flags.push([name, args[++at]]);
    else flags.push([name, value]);
    if (!takesValue(name) && /^(-[ep]|-pe|--eval|--print|--run|--test)$/.test(name)) break;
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
