// Watches what children and workers are given, and sees to it that they are watched too.
import children from "node:child_process";
import path from "node:path";
import { fileURLToPath } from "node:url";
import threads from "node:worker_threads";
import { isFile } from "../../../shared/disk/look.js";
import { isWithin } from "../../../shared/layout/paths.js";
import { SUFFIX } from "../../../shared/layout/suffixes.js";
import {
  commandsIn,
  isAssignment,
  isRuntime,
  programName,
  scriptGivenIn,
} from "../../../shared/text/commands.js";
import { nodeOptionsFor, unwatchedProgramsOf, withWatcher, type Launch } from "../environment.js";
import { isLauncher, isNodes, isTool, libraryOf } from "../libraries.js";
import { isOtherInterpreter } from "../programs.js";
import { RECORDS, SCRATCH, SETTLED, type Start } from "../records.js";
import { DEEP, runningStack, shownStack, type Wrapper } from "./stack.js";
import { currentDirectory, type Watcher } from "./watcher.js";
import { wrap, wrapClass } from "./wrap.js";

// eslint-disable-next-line @typescript-eslint/unbound-method -- they use no `this`
const { isAbsolute, resolve } = path;

/** What a worker is told of the process and the line that started it. */
export const WORKER_DATA = "from-root:trace";
export interface WorkerData {
  readonly start: Start;
  readonly args: readonly string[];
}

interface Options {
  cwd?: unknown;
  env?: NodeJS.ProcessEnv | null;
  eval?: boolean;
  shell?: unknown;
  execArgv?: string[];
}

/** As this process got them. The program may change its own. */
const OWN_VARIABLES = { [RECORDS]: process.env[RECORDS], [SCRATCH]: process.env[SCRATCH] };

const SCRIPT = new RegExp(String.raw`^\S+\.(${SUFFIX.script}|sh|py|rb|pl|php)$`);

/** The program, if it is named by a path, or else the script that an interpreter is given. */
function scriptIn(command: readonly string[]): string | undefined {
  const words = command.slice(command.findIndex((word) => !isAssignment(word)));
  const [program = "", first] = words;
  if (/[\\/]/.test(program) && !isAbsolute(program) && !/^[$~%]/.test(program)) return program;
  let script: string | undefined;
  if (isRuntime(program)) script = scriptGivenIn(words);
  else if (isOtherInterpreter(program)) script = first;
  else return isAbsolute(program) ? program : undefined;
  if (script === undefined || /[$~%<>]/.test(script)) return undefined;
  // Another word may be a subcommand, as in `bun install`. Node has none.
  const isScript = SCRIPT.test(script) || programName(program) === "node";
  return isScript || isFile(resolve(currentDirectory(), script)) ? script : undefined;
}

/** The command that a function of node:child_process will start. */
function wordsOf(name: string, [first, second]: unknown[], options: Options): string[] {
  const words = [first, ...(Array.isArray(second) ? (second as unknown[]) : [])].map(String);
  if (name === "fork") return ["node", ...(options.execArgv ?? process.execArgv), ...words];
  const usesShell = options.shell || /^exec(Sync)?$/.test(name);
  return usesShell ? ["sh", "-c", words.join(" ")] : words;
}

/** Where the options stand in the arguments, or would. Before them may stand a list, and after them a callback. */
function optionsIndexIn(name: string, args: readonly unknown[]): number {
  const takesList = !/^exec(Sync)?$/.test(name);
  const isListOmitted = args.length > 2 && (args[1] === undefined || args[1] === null);
  return takesList && (Array.isArray(args[1]) || isListOmitted) ? 2 : 1;
}

/** A child's environment with our variables. Nothing if it has those already. */
function withOurVariables(
  given: NodeJS.ProcessEnv,
  nodeOptions: string,
  isSettled: boolean,
): NodeJS.ProcessEnv | undefined {
  const ours = {
    ...OWN_VARIABLES,
    NODE_OPTIONS: nodeOptions || undefined,
    [SETTLED]: isSettled ? "" : undefined,
  };
  if (Object.entries(ours).every(([name, value]) => given[name] === value)) return undefined;
  const env: NodeJS.ProcessEnv = {};
  // Node also passes on the variables that the object inherits.
  for (const name in given) env[name] = given[name];
  for (const [name, value] of Object.entries(ours)) {
    if (value === undefined) delete env[name];
    else env[name] = value;
  }
  return env;
}

/** The environment for a command that is about to start, if it has to change. Records what will go unwatched. */
function environmentFor(
  watcher: Watcher,
  launch: Omit<Launch, "options">,
  given: NodeJS.ProcessEnv,
  isSettled: boolean,
): NodeJS.ProcessEnv | undefined {
  const { options, gaps } = nodeOptionsFor({ ...launch, options: given.NODE_OPTIONS });
  for (const gap of gaps) watcher.recorder.recordGap(gap.why, gap.name);
  return withOurVariables(given, options, isSettled);
}

/** Under --elsewhere, records the programs that may read from the scratch directory unseen. */
function noteUnwatched(
  watcher: Watcher,
  launch: Omit<Launch, "options">,
  env: NodeJS.ProcessEnv,
  wrapper: Wrapper,
): void {
  const scratch = OWN_VARIABLES[SCRATCH];
  if (scratch === undefined || !isWithin(scratch, launch.cwd)) return;
  // A compiler or a test runner starts programs for its own work. A launcher starts the user's.
  const starter = runningStack(wrapper, DEEP).find(({ file }) => !isNodes(file));
  const library = starter && libraryOf(starter.file);
  if (library !== undefined && isTool(library) && !isLauncher(library)) return;
  for (const name of unwatchedProgramsOf(launch, env.PATH ?? process.env.PATH))
    watcher.recorder.recordGap("program", name);
}

/** Notes a child's directory. Gives whether what the child does there needs no report. */
function noteDirectory(watcher: Watcher, cwd: string, wrapper: Wrapper): boolean {
  if (watcher.isChosenForChild(cwd, wrapper)) return true;
  if (resolve(currentDirectory(), cwd) === currentDirectory()) return false;
  watcher.noteUse(cwd, "entered", wrapper);
  // It is reported here, and not again for all that the child does there.
  return !isAbsolute(cwd);
}

function watchProcesses(watcher: Watcher): void {
  for (const name of ["spawn", "spawnSync", "exec", "execSync", "execFile", "execFileSync", "fork"])
    wrap(children, name, (args, wrapper) => {
      const at = optionsIndexIn(name, args);
      const hasOptions = typeof args[at] === "object" && args[at] !== null;
      const options = (hasOptions ? args[at] : {}) as Options;
      const words = wordsOf(name, args, options);
      const given = options.cwd instanceof URL ? fileURLToPath(options.cwd) : options.cwd;
      const directory = typeof given === "string" && given !== "" ? given : ".";
      const cwd = resolve(currentDirectory(), directory);

      const isSettled = noteDirectory(watcher, directory, wrapper);
      if (!isSettled && cwd === currentDirectory()) {
        const isLine = words[1] === "-c";
        const [first = []] = isLine ? commandsIn(words[2] ?? "") : [words];
        watcher.noteUse(scriptIn(first), "ran", wrapper);
      }

      const env = options.env ?? process.env;
      noteUnwatched(watcher, { words, cwd }, env, wrapper);
      const changed = environmentFor(watcher, { words, cwd }, env, isSettled || watcher.isSettled);
      if (changed)
        args.splice(at, typeof args[at] === "function" ? 0 : 1, { ...options, env: changed });
    });

  wrap(process, "execve", (args, wrapper) => {
    const [file, words = [], env = process.env] = args as [string, string[]?, NodeJS.ProcessEnv?];
    watcher.noteUse(file, "ran", wrapper);
    const launch = { words: [file, ...words.slice(1)], cwd: currentDirectory() };
    noteUnwatched(watcher, launch, env, wrapper);
    const changed = environmentFor(watcher, launch, env, watcher.isSettled);
    if (changed) args.splice(1, 2, words, changed);
  });
}

function watchWorkers(watcher: Watcher, data: WorkerData): void {
  wrapClass(threads, ["Worker"], (args, wrapper) => {
    const options = (args[1] ?? {}) as Options;
    if (!options.eval) watcher.noteUse(args[0], "ran", wrapper);
    // A library's worker has no frame of the user's, so this line has to stand for it.
    const start = { ...data.start, stack: [...shownStack(wrapper), ...data.start.stack] };
    threads.setEnvironmentData(WORKER_DATA, { ...data, start } satisfies WorkerData);
    if (typeof options.env !== "object" || options.env === null) return;
    const env = { ...options.env };
    const changed = withOurVariables(env, withWatcher(env.NODE_OPTIONS), watcher.isSettled);
    if (changed) args[1] = { ...options, env: changed };
  });
}

export function watchChildren(watcher: Watcher, data: WorkerData): void {
  watchProcesses(watcher);
  watchWorkers(watcher, data);
}
