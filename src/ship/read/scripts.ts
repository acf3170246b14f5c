// The commands in a package.json's scripts, and the files and packages that they name.
import { basename, join } from "node:path";
import { lookUp, packageNamedBy } from "../../analysis/index.js";
import { isFile, readCode } from "../../shared/disk/look.js";
import { manifestIn, scriptsIn } from "../../shared/layout/manifest.js";
import { textsIn } from "./manifests.js";

/** Its words. Quoted words count as one, and also each alone. */
export type Command = readonly string[];

const RUNTIME = /^(node|tsx|bun)$/;
const RUNS_SCRIPT = /\b(?:npm run|pnpm run|pnpm|yarn run|yarn|bun run) ([\w:.-]+)/g;
const PRELOADS = /^(-r|--require|--import|--(experimental-)?loader|--preload)$/;

function commandsIn(script: string): Command[] {
  const commands: string[][] = [[]];
  const tokens = /(?<!\S)#.*|"([^"]*)"|'([^']*)'|([^\s=;&|"'\\]+)|(?<!\\\r?)[\n;&|]/g;
  for (const [token, double, single, word] of script.matchAll(tokens)) {
    const quoted = double ?? single;
    if (quoted !== undefined) commands.at(-1)!.push(quoted, ...quoted.split(/[\s=]+/));
    else if (word !== undefined) commands.at(-1)!.push(word);
    else if (!token.startsWith("#")) commands.push([]);
  }
  return commands;
}

/** The words that may name a file, as relative imports. A bare word is a file only after the runtime's name. */
export function pathsIn(command: Command): string[] {
  return command
    .filter((word, at) => /^(?![-/]).*[./]/.test(word) || RUNTIME.test(command[at - 1] ?? ""))
    .map((path) => `./${path}`);
}

/** The commands of some scripts, with those of the other scripts and the shell scripts that they run. */
function commandsOf(directory: string, first: readonly unknown[]): Command[] {
  const scripts = scriptsIn(directory);
  const ahead = new Set(first);
  const commands: Command[] = [];
  for (const script of ahead) {
    if (typeof script !== "string") continue;
    const own = commandsIn(script);
    commands.push(...own);
    for (const [, name] of script.matchAll(RUNS_SCRIPT)) ahead.add(scripts[name!]);
    for (const path of own.flatMap(pathsIn))
      if (path.endsWith(".sh")) ahead.add(readCode(join(directory, path)));
  }
  return commands;
}

export function startCommandsOf(directory: string): Command[] {
  const scripts = scriptsIn(directory);
  const starts = Object.entries(scripts).flatMap(([name, script]) =>
    /^start([:-]prod(uction)?)?$/.test(name) ? [script] : [],
  );
  // npm's own default.
  if (scripts.start === undefined && isFile(join(directory, "server.js")))
    starts.push("node server.js");
  // `prestart` often builds, so only what it hands straight to a runtime counts.
  const before = textsIn(scripts.prestart)
    .flatMap(commandsIn)
    .filter((words) => words.some((word) => RUNTIME.test(word)));
  return [...before, ...commandsOf(directory, starts)];
}

export function installCommandsOf(directory: string): Command[] {
  const { preinstall, install, postinstall, prepare } = scriptsIn(directory);
  return commandsOf(directory, [preinstall, install, postinstall, prepare]);
}

/** The names of the commands that a package installs. */
export function programsOf(directory: string): string[] {
  const { bin, name } = manifestIn(directory) ?? {};
  return typeof bin === "string" ? [basename(String(name))] : Object.keys(bin ?? {});
}

/** Those of the packages that a command runs or preloads. */
export function packagesUsedBy(command: Command, names: string[], directory: string): string[] {
  const preloaded = command.filter((_, at) => PRELOADS.test(command[at - 1] ?? ""));
  return names.filter((name) => {
    const found = lookUp(name, directory);
    return (
      preloaded.some((each) => packageNamedBy(each) === name) ||
      (found !== undefined && programsOf(found).some((program) => command.includes(program)))
    );
  });
}

const TAKES_VALUE =
  /^(-[rCew]|--(require|import|(experimental-)?loader|preload|env-file.*|watch-path|watch|ext|conditions|tsconfig|config|ignore|exec))$/;

/** The script that a command hands to a runtime, if it plainly does. */
export function scriptRunBy(command: Command): string | undefined {
  const start = command.findIndex((word) => /^(node|nodemon|tsx|ts-node|bun)$/.test(word));
  const words = start === -1 ? [] : command.slice(start + 1);
  if (words.some((word) => /^(-[ep]|--eval|--print|--test|run|x|exec)$/.test(word)))
    return undefined;
  const script = words.find(
    (word, at) =>
      !/^(-|\d+$|watch$)/.test(word) &&
      (words[at - 1] === "--watch" || !TAKES_VALUE.test(words[at - 1] ?? "")),
  );
  return script && /^[\w.@][^$*%:]*(\/[^$*%]*|\.[cm]?[jt]sx?)$/.test(script) ? script : undefined;
}
