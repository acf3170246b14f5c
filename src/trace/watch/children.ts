// Watches what children and workers are given, and sees to it that they are watched too.
import children from "node:child_process";
import { basename, isAbsolute } from "node:path";
import threads from "node:worker_threads";
import { watching } from "../environment.js";
import { SETTLED } from "../records.js";
import type { Watcher } from "./watcher.js";
import { wrap, wrapClass } from "./wrap.js";

interface Options {
  cwd?: unknown;
  env?: NodeJS.ProcessEnv;
  eval?: boolean;
  shell?: unknown;
}

const INTERPRETER = /^(node|tsx|ts-node|bun|(ba|z)?sh|python\d?|ruby|perl|php)(\.exe)?$/;
const OTHER_RUNTIME = /(?:^|[\s;&|/])(bunx?|deno)(?=\s|$)/;

/** The program, if it is named by a path, or else the script that an interpreter is given. */
function scriptIn([program = "", ...args]: readonly string[]): string | undefined {
  if (!INTERPRETER.test(basename(program))) return /[\\/]/.test(program) ? program : undefined;
  if (args.some((word) => /^(-[cemp]|--eval|--print)$/.test(word))) return undefined;
  return args.find(
    (word, at) => !word.startsWith("-") && !/^(-r|--require|--import)$/.test(args[at - 1] ?? ""),
  );
}

function wordsOf(name: string, [first, second]: unknown[], { shell }: Options): string[] {
  const words = [first, ...(Array.isArray(second) ? (second as unknown[]) : [])].map(String);
  if (name === "fork") return ["node", words[0]!];
  if (!shell && !/^exec(Sync)?$/.test(name)) return words;
  const parts = words.join(" ").match(/"[^"]*"|'[^']*'|\S+/g) ?? [];
  return parts
    .map((each) => each.replace(/^["']|["']$/g, ""))
    .filter((each) => !/^\w+=|[$~%]/.test(each));
}

export function watchChildren(watcher: Watcher, records: string): void {
  for (const name of ["spawn", "spawnSync", "exec", "execSync", "execFile", "execFileSync", "fork"])
    wrap(children, name, watcher, (args, wrapper) => {
      const at = args.findIndex((each, index) => index > 0 && each?.constructor === Object);
      const options = (args[at] ?? {}) as Options;
      const words = wordsOf(name, args, options);
      const runtime = OTHER_RUNTIME.exec(words.slice(0, 3).join(" "))?.[1];
      if (runtime) watcher.mention("runtime", runtime);

      const { cwd, env } = options;
      const isChosen = cwd
        ? typeof cwd !== "string" || watcher.isChosen(cwd, wrapper, true)
        : false;
      if (cwd) watcher.noteUse(cwd, "entered", wrapper);
      else watcher.noteUse(scriptIn(words), "ran", wrapper);
      // A relative directory is reported here, and not again for all that the child does there.
      const isSettled =
        isChosen ||
        (typeof cwd === "string" && cwd !== "" && !isAbsolute(cwd) && cwd !== ".") ||
        watcher.isSettled;
      if (at !== -1 && (env || isSettled))
        args[at] = {
          ...options,
          env: { ...watching(env ?? process.env, records), ...(isSettled && { [SETTLED]: "" }) },
        };
    });

  wrapClass(threads, "Worker", watcher, (args, wrapper) => {
    const options = (args[1] ?? {}) as Options;
    if (!options.eval) watcher.noteUse(args[0], "ran", wrapper);
    if (typeof options.env === "object")
      args[1] = {
        ...options,
        env: { ...watching(options.env, records), ...(watcher.isSettled && { [SETTLED]: "" }) },
      };
  });
}
