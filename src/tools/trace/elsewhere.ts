// `trace --elsewhere`: the command starts in a new, empty directory, as cron or a service manager
// would start it. Whatever is used there has come from the working directory.
import fs from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { entriesOf, isDirectory, isFile, realPath } from "../../shared/disk/look.js";
import { packageAround, scriptsIn } from "../../shared/layout/manifest.js";
import { ancestorsOf, isWithin, onWindows } from "../../shared/layout/paths.js";
import { programAt } from "../../shared/process/program.js";
import {
  commandsIn,
  isAssignment,
  isPreloadFlag,
  isRuntime,
  programName,
  scriptIndexIn,
} from "../../shared/text/commands.js";

export interface Scratch {
  /** The directory that was made for this run. */
  readonly top: string;
  /** The working directory. It lies some levels below, so that `../x` is caught too. */
  readonly cwd: string;
}

export function makeScratch(): Scratch {
  const top = realPath(fs.mkdtempSync(join(tmpdir(), "from-root-elsewhere-")));
  const cwd = join(top, "1", "2", "3");
  fs.mkdirSync(cwd, { recursive: true });
  return { top, cwd };
}

/** The files and the empty directories that the program has left. With none, the scratch directory is removed. */
export function closeScratch({ top, cwd }: Scratch): string[] {
  const leftIn = (directory: string): string[] =>
    entriesOf(directory).flatMap((entry) => {
      const path = join(directory, entry.name);
      const inside = entry.isDirectory() ? leftIn(path) : [];
      const isOurs = isWithin(path, cwd);
      return inside.length > 0 || isOurs ? inside : [path];
    });
  const left = leftIn(top).sort();
  if (left.length === 0) fs.rmSync(top, { recursive: true, force: true, maxRetries: 3 });
  return left;
}

/** A word that names an existing file, or that has a slash and names a directory, as an absolute path. */
function absoluteIfThere(word: string): string {
  const looksLikePath = /[\\/]|^\.\.?$/.test(word);
  const isThere = isFile(resolve(word)) || (looksLikePath && isDirectory(resolve(word)));
  return word !== "" && isThere ? resolve(word) : word;
}

/** Node looks a preloaded package up from the working directory too. */
function absolutePreload(flag: string, specifier: string): string {
  try {
    const file = createRequire(resolve("index.js")).resolve(specifier);
    const isImported = /import|loader/.test(flag);
    return isImported && onWindows && isFile(file) ? pathToFileURL(file).href : file;
  } catch {
    return absoluteIfThere(specifier);
  }
}

/** In an empty directory, npx would fetch from the registry what the project has installed. */
function withoutNpx(words: readonly string[]): readonly string[] {
  const [program = "", name = "", ...args] = words;
  if (!/^(npx|bunx)$/.test(programName(program))) return words;
  const installed = ancestorsOf(process.cwd())
    .map((directory) => join(directory, "node_modules", ".bin", name))
    .find(isFile);
  return installed === undefined ? words : [installed, ...args];
}

/** The command as it has to be given in another directory. */
export function withAbsolutePaths(typed: readonly string[]): string[] {
  const words = withoutNpx(typed);
  const scriptAt = scriptIndexIn(words);
  const runtimeAt = words.findIndex(isRuntime);
  return words.map((word, at) => {
    // The PATH gives a program of a bare name, whatever lies here.
    if ((at === 0 || at === runtimeAt) && !/[\\/]/.test(word)) return word;
    // `node server` runs server.js.
    if (at === scriptAt && programAt(resolve(word))) return resolve(word);
    const [, name, value = word] = /^([\w-]+)=(.*)/s.exec(word) ?? [];
    const flag = name ?? words[at - 1] ?? "";
    const isPreload = isPreloadFlag(flag) && at < (scriptAt ?? Infinity);
    const absolute = isPreload ? absolutePreload(flag, value) : absoluteIfThere(value);
    return name === undefined ? absolute : `${name}=${absolute}`;
  });
}

/** A script of package.json that a command runs. */
export interface PackageScript {
  readonly name: string;
  /** Missing if the nearest package.json has no such script. */
  readonly text: string | undefined;
  /** The command that it comes down to, if it is only one. */
  readonly words: readonly string[] | undefined;
}

function scriptNameIn(
  words: readonly string[],
  scripts: Record<string, string>,
): string | undefined {
  const [program = "", ...args] = words.slice(words.findIndex((word) => !/^\w+=|^env$/.test(word)));
  const manager = programName(program);
  const [first = "", second = ""] = args.filter((word) => !word.startsWith("-"));
  if (manager === "node")
    return args[0] === "--run" ? first : /^--run=(.*)/.exec(args[0] ?? "")?.[1];
  if (manager === "deno") return first === "task" ? second : undefined;
  if (manager === "bun") {
    const name = first === "run" ? second : first;
    return first !== "test" && Object.hasOwn(scripts, name) ? name : undefined;
  }
  if (!/^(npm|pnpm|yarn)$/.test(manager)) return undefined;
  // The value of a flag may come first, as in `npm -w api start`.
  const at = args.findIndex((word) => /^(run|run-script|start|restart|test)$/.test(word));
  if (at === -1) return Object.hasOwn(scripts, first) ? first : undefined;
  if (!args[at]!.startsWith("run")) return args[at];
  return args.slice(at + 1).find((word) => !word.startsWith("-")) ?? "";
}

/** A package manager goes to the package to run a script, so it cannot be started elsewhere. */
export function packageScriptIn(words: readonly string[], depth = 0): PackageScript | undefined {
  const home = packageAround(process.cwd()) ?? process.cwd();
  const scripts = scriptsIn(home);
  const name = scriptNameIn(words, scripts);
  if (name === undefined) return undefined;
  const isDefault = name === "start" && isFile(join(home, "server.js"));
  const own = Object.hasOwn(scripts, name) ? scripts[name] : undefined;
  const text = own ?? (isDefault ? "node server.js" : undefined);
  const [only, ...more] = commandsIn(text ?? "");
  const isSimple = only && more.length === 0 && !/[$<>*`]/.test(text!);
  if (!isSimple) return { name, text, words: undefined };
  const inner = depth < 5 ? packageScriptIn(only, depth + 1) : undefined;
  return inner ?? { name, text, words: isAssignment(only[0]!) ? ["env", ...only] : only };
}
