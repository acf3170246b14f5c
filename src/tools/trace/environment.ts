// The variables that make a Node process load the watcher, and the commands that must not get them.
// `trace` asks here for the command that it starts, and the watcher for each child.
import { join, resolve } from "node:path";
import { isFile, readCode, statOfGuess } from "../../shared/disk/look.js";
import { builtin } from "../../shared/process/runtime.js";
import {
  commandsIn,
  isAssignment,
  programName,
  readRuntimeArguments,
  type RuntimeArguments,
} from "../../shared/text/commands.js";
import { programsOutsideNode } from "./programs.js";
import type { Gap } from "./records.js";

const PRELOAD = `--require "${join(__dirname, "watch.cjs").replace(/["\\]/g, "\\$&")}"`;
const LONGEST_SCRIPT = 100_000;

/** The user's part of NODE_OPTIONS. */
const withoutWatcher = (options = ""): string => options.replace(PRELOAD, "").trim();

/** Ours comes first, so that it sees what other preloads do. */
export const withWatcher = (options?: string): string =>
  `${PRELOAD} ${withoutWatcher(options)}`.trim();

/** A command that is about to start. */
export interface Launch {
  readonly words: readonly string[];
  readonly cwd: string;
  /** NODE_OPTIONS, as the command would get it. */
  readonly options: string | undefined;
}

const isShell = (word = ""): boolean => /^((ba|da|z|k|a)?sh|cmd)$/.test(programName(word));

/** The text that a shell is given, on the command line or in a file. */
function shellTextOf([program = "", ...args]: readonly string[], cwd: string): string | undefined {
  const flag = args.findIndex((word) => /^(-\w*c|\/c)$/.test(word));
  if (isShell(program) && flag !== -1) return args[flag + 1];
  const name = isShell(program) ? args.find((word) => !word.startsWith("-")) : program;
  if (name === undefined || (name === program && !name.includes("/"))) return undefined;
  // pnpm's shim only starts Node.
  if (name.includes("node_modules/.bin/")) return undefined;
  const file = resolve(cwd, name);
  const stats = statOfGuess(file);
  const text = stats?.isFile() && stats.size < LONGEST_SCRIPT ? readCode(file) : undefined;
  return isShell(program) || /^#!.*sh\b/.test(text ?? "") ? text : undefined;
}

/** The simple commands that a command comes down to, by way of shells and their scripts. */
function commandsBehind(words: readonly string[], cwd: string, depth = 0): (readonly string[])[] {
  const program = words.findIndex((word) => !isAssignment(word));
  const text = depth < 3 ? shellTextOf(words.slice(Math.max(0, program)), cwd) : undefined;
  if (text === undefined) return [words];
  const inner = commandsIn(text).flatMap((each) => commandsBehind(each, cwd, depth + 1));
  return program > 0 ? [words.slice(0, program), ...inner] : inner;
}

/** The flags that a command gives to Node itself. */
function nodeFlagsIn(command: readonly string[]): RuntimeArguments["flags"] {
  const at = command.findIndex((word) => word === process.execPath || programName(word) === "node");
  return at === -1 ? [] : readRuntimeArguments("node", command.slice(at + 1)).flags;
}

/** The `nodeOptions` of a node.config.json, as NODE_OPTIONS would give them. */
function optionsInConfig(text: string): string {
  const { nodeOptions = {}, permission } = JSON.parse(text) as Record<string, object | undefined>;
  const flags = Object.entries(nodeOptions).flatMap(([name, given]: [string, unknown]) =>
    [given].flat().map((value) => {
      if (typeof value === "boolean") return value ? `--${name}` : `--no-${name}`;
      return `--${name}=${JSON.stringify(value)}`;
    }),
  );
  return [...flags, ...(permission ? ["--permission"] : [])].join(" ");
}

/** The options in the files that some flags name. Node passes over those if NODE_OPTIONS is set. */
function optionsInFiles(flags: RuntimeArguments["flags"], cwd: string): string {
  let [fromEnvFile, fromConfig] = ["", ""];
  for (const [name, value] of flags) {
    const isConfig = /^--(experimental-)?(default-)?config-file$/.test(name);
    const file = resolve(cwd, value ?? (isConfig ? "node.config.json" : "."));
    if ((!isConfig && !name.startsWith("--env-file")) || !isFile(file)) continue;
    const text = readCode(file) ?? "";
    try {
      if (isConfig) fromConfig = optionsInConfig(text);
      else
        fromEnvFile =
          (builtin("node:util").parseEnv(text) as NodeJS.ProcessEnv).NODE_OPTIONS ?? fromEnvFile;
    } catch {
      // Node itself will say what is wrong with the file.
    }
  }
  return `${fromEnvFile} ${fromConfig}`.trim();
}

/** Whether a command of a shell drops what NODE_OPTIONS holds. cross-env is watched itself, and so does not count. */
function dropsOptions(command: readonly string[]): boolean {
  const program = command.findIndex((word) => !isAssignment(word));
  const name = programName(command[program] ?? "");
  if (
    name === "sudo" ||
    (name === "env" && /^(-i|-|--ignore-environment)$/.test(command[program + 1] ?? ""))
  )
    return true;
  const setsVariables = program === -1 || /^(env|export|set|unset)$/.test(name);
  const settings = setsVariables ? command : command.slice(0, program);
  return settings.some(
    (word) => /^(-u|--unset=)?NODE_OPTIONS(=|$)/.test(word) && !/[$%]\{?NODE_OPTIONS/.test(word),
  );
}

const isOtherRuntime = (name: string): boolean => /^(bunx?|deno)$/.test(name);

/** The programs of a command whose reads are not seen. Bun and Deno are gaps of their own kind. */
export function unwatchedProgramsOf(
  { words, cwd }: Pick<Launch, "words" | "cwd">,
  PATH = "",
): string[] {
  const commands = commandsBehind(words, cwd);
  const isInShell = commands[0] !== words;
  return programsOutsideNode(commands, { cwd, PATH, isInShell }).filter(
    (name) => !isOtherRuntime(name),
  );
}

/** The NODE_OPTIONS with which a command does what it would do without us, and what then goes unwatched. */
export function nodeOptionsFor({ words, cwd, options }: Launch): { options: string; gaps: Gap[] } {
  const own = withoutWatcher(options);
  const commands = commandsBehind(words, cwd);
  const flags = commands.flatMap(nodeFlagsIn);
  const inFiles = own === "" ? optionsInFiles(flags, cwd) : "";
  const all = [...flags.map(([name]) => name), own, inFiles].join(" ");
  const gap = (why: Gap["why"], name: string): Gap => ({ kind: "gap", why, name });

  // Under the first the watcher may not be read, and under the second it can read no stack.
  const hostile = /(?<!\S)--((experimental-)?permission|frozen-intrinsics)(?!\S)/.exec(all);
  if (hostile) return { options: own, gaps: [gap("flag", hostile[0])] };
  // A file's options are for one process, and would reach the other commands of the line too.
  if (inFiles !== "" && commands.length > 1)
    return { options: own, gaps: [gap("flag", "Node options from a file")] };

  const runtimes = commands.flatMap((command) =>
    command.slice(0, 3).map(programName).filter(isOtherRuntime),
  );
  return {
    options: withWatcher(own || inFiles),
    gaps: [
      ...runtimes.map((name) => gap("runtime", name)),
      ...(commands.some(dropsOptions) ? [gap("options", "NODE_OPTIONS")] : []),
    ],
  };
}
