// The commands in a package.json's scripts, and the files and packages that they name.
import { basename, join } from "node:path";
import { isFile, readCode } from "../../../shared/disk/look.js";
import { manifestIn, scriptsIn } from "../../../shared/layout/manifest.js";
import { SOURCE_FILE, SUFFIX } from "../../../shared/layout/suffixes.js";
import { commandsIn, isPreloadFlag, scriptIndexIn } from "../../../shared/text/commands.js";
import { lookUpPackage, packageNamedBy } from "../../analysis/index.js";
import { textsIn } from "./manifests.js";

export type Command = readonly string[];

const RUNTIME = /^(node|tsx|bun)$/;
const RUNS_SCRIPT =
  /\b(?:npm run|npm run-script|node --run|pnpm run|pnpm|yarn run|yarn|bun run) ([\w:.-]+)/g;

/** Its words, and also the parts of one such as `--env-file=.env` or `"-r ./a.js"`. */
function wordPartsOf(command: Command): string[] {
  return command.flatMap((word) => {
    const [name, value] = word.split(/=(.*)/s);
    const whole = value === undefined ? [word] : [name!, value];
    return whole.flatMap((part) => (/[\s=]/.test(part) ? [part, ...part.split(/[\s=]+/)] : part));
  });
}

/** The words that may name a file, as relative imports. A bare word is a file only after the runtime's name. */
export function filesNamedBy(command: Command): string[] {
  const parts = wordPartsOf(command);
  return parts
    .filter((word, at) => /^(?![-/]).*[./]/.test(word) || RUNTIME.test(parts[at - 1] ?? ""))
    .map((path) => `./${path}`);
}

/** The commands of some scripts, with those of the other scripts and the shell scripts that they run. */
function commandsOfScripts(directory: string, first: readonly unknown[]): Command[] {
  const scripts = scriptsIn(directory);
  const ahead = new Set(first);
  const commands: Command[] = [];
  for (const script of ahead) {
    if (typeof script !== "string") continue;
    const own = commandsIn(script);
    commands.push(...own);
    for (const [, name] of script.matchAll(RUNS_SCRIPT)) ahead.add(scripts[name!]);
    for (const path of own.flatMap(filesNamedBy))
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
  return [...before, ...commandsOfScripts(directory, starts)];
}

/** The same, with all that `prestart` runs. */
export function allStartCommandsOf(directory: string): Command[] {
  return [
    ...commandsOfScripts(directory, [scriptsIn(directory).prestart]),
    ...startCommandsOf(directory),
  ];
}

export function installCommandsOf(directory: string): Command[] {
  const { preinstall, install, postinstall, prepare } = scriptsIn(directory);
  return commandsOfScripts(directory, [preinstall, install, postinstall, prepare]);
}

/** The names of the commands that a package installs. */
export function programsOf(directory: string): string[] {
  const { bin, name } = manifestIn(directory) ?? {};
  return typeof bin === "string" ? [basename(String(name))] : Object.keys(bin ?? {});
}

/** Those of the packages that a command runs or preloads. */
export function packagesUsedBy(command: Command, names: string[], directory: string): string[] {
  const parts = wordPartsOf(command);
  const preloaded = parts.filter((_, at) => isPreloadFlag(parts[at - 1] ?? ""));
  return names.filter((name) => {
    const found = lookUpPackage(name, directory);
    // A tool that is not installed is most likely called as its package is.
    const programs = found === undefined ? [name] : programsOf(found);
    return (
      preloaded.some((each) => packageNamedBy(each) === name) ||
      programs.some((program) =>
        parts.some((part) => part === program || part.endsWith(`.bin/${program}`)),
      )
    );
  });
}

/** The script that a command hands to a runtime, if it plainly does. */
export function scriptRunBy(command: Command): string | undefined {
  const at = scriptIndexIn(command);
  if (at === undefined || command.slice(0, at).includes("run")) return undefined;
  const script = command[at]!;
  // The word may be the value of a flag that we do not know.
  const isAfterFlag = /^--[\w-]+$/.test(command[at - 1]!) && !SOURCE_FILE.test(script);
  const isPlainPath = new RegExp(String.raw`^[\w.@][^$*%:]*(/[^$*%]*|\.${SUFFIX.script})$`).test(
    script,
  );
  return isPlainPath && !isAfterFlag ? script : undefined;
}
