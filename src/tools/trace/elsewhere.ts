// The command of `trace --elsewhere`, as it has to be given in another directory. Only what starts the
// program is made absolute. The program's own arguments stay as typed, since it may write through them.
import { createRequire } from "node:module";
import { isAbsolute, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { isDirectory, isFile } from "../../shared/disk/look.js";
import { onWindows } from "../../shared/layout/paths.js";
import { programAt } from "../../shared/process/program.js";
import {
  isAssignment,
  isEvalFlag,
  isPreloadFlag,
  isRuntime,
  programIndexIn,
  programName,
  scriptIndexIn,
} from "../../shared/text/commands.js";
import { isTestRunner, libraryOf } from "./libraries.js";
import { installedCommand } from "./package-script.js";
import { isOtherInterpreter } from "./programs.js";

export interface MovedCommand {
  readonly words: string[];
  /** The relative paths that the program's own arguments may name. */
  readonly ownPaths: string[];
}

/** Besides the preloads, a runtime reads the files of these flags before it starts the script. */
const SETTINGS_FLAG = /^(-P|--(env-file.*|.*config(-file)?|project|snapshot-blob|.*-map))$/;

const hasSlash = (word: string): boolean => /[\\/]/.test(word);

/** A word that names an existing file, or that has a slash and names a directory, as an absolute path. */
function absoluteIfThere(word: string): string {
  const looksLikePath = hasSlash(word) || word === "." || word === "..";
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
  const at = programIndexIn(words);
  if (!/^(npx|bunx)$/.test(programName(words[at] ?? ""))) return words;
  const installed = installedCommand(words[at + 1] ?? "", process.cwd());
  return installed === undefined ? words : words.toSpliced(at, 2, installed);
}

/** The index of the script, or of the code after `-e`. Undefined for a tool such as `jest`, whose words are all its own. */
function scriptOrCodeIndexIn(words: readonly string[]): number | undefined {
  const scriptIndex = scriptIndexIn(words);
  if (scriptIndex !== undefined) {
    const library = libraryOf(programAt(resolve(words[scriptIndex]!)) ?? "");
    return library !== undefined && isTestRunner(library) ? undefined : scriptIndex;
  }
  const programIndex = programIndexIn(words);
  const program = words[programIndex] ?? "";
  if (isRuntime(program)) {
    const flagIndex = words.findIndex(isEvalFlag);
    if (flagIndex === -1) return undefined;
    return words[flagIndex]!.includes("=") ? flagIndex : flagIndex + 1;
  }
  if (isOtherInterpreter(program)) {
    const isScript = (word: string, at: number): boolean =>
      at > programIndex && (isFile(resolve(word)) || /^-\w*c$/.test(words[at - 1]!));
    const scriptIndex = words.findIndex(isScript);
    return scriptIndex === -1 ? undefined : scriptIndex;
  }
  const isOwnScript = hasSlash(program) && !resolve(program).includes("node_modules");
  return isOwnScript ? programIndex : undefined;
}

/** A word such as `--out=a.txt` as its two parts. Any other word is all value. */
function split(word: string): { prefix: string; value: string } {
  const prefix = /^[\w-]+=/.exec(word)?.[0] ?? "";
  return { prefix, value: word.slice(prefix.length) };
}

export function moveCommand(typed: readonly string[]): MovedCommand {
  const words = withoutNpx(typed);
  const programIndex = programIndexIn(words);
  const runtimeIndex = words.findIndex(isRuntime);
  const scriptIndex = scriptOrCodeIndexIn(words);
  const ownPaths: string[] = [];

  const moved = words.map((word, at) => {
    if (at < Math.max(programIndex, runtimeIndex) && isAssignment(word)) return word;
    // The PATH gives a program of a bare name, whatever lies here.
    if (at === 0 || at === programIndex || at === runtimeIndex)
      return hasSlash(word) ? absoluteIfThere(word) : word;
    // `node server` runs server.js.
    if (at === scriptIndex) return programAt(resolve(word)) ? resolve(word) : word;

    const { prefix, value } = split(word);
    const flag = prefix === "" ? words[at - 1]! : prefix.slice(0, -1);
    const isBeforeScript = scriptIndex === undefined || at < scriptIndex;
    if (isBeforeScript && isPreloadFlag(flag)) return prefix + absolutePreload(flag, value);
    if (scriptIndex === undefined || (isBeforeScript && SETTINGS_FLAG.test(flag)))
      return prefix + absoluteIfThere(value);
    if (value !== "" && !isAbsolute(value)) ownPaths.push(value);
    return word;
  });
  return { words: moved, ownPaths };
}
