// The output that a package names itself, in a tsconfig.json or in a script of its package.json.
import { dirname, join, resolve } from "node:path";
import { isDirectory, isFile } from "../disk/look.js";
import { DiskCache } from "../disk/real-fs.js";
import { isWithin } from "../layout/paths.js";
import { SOURCE_FILE } from "../layout/suffixes.js";
import { compilerOptionsIn, type CompilerOptions } from "../layout/tsconfig.js";
import { lazy } from "../values/cache.js";
import { buildCommandsOf, type BuildCommand } from "./build-commands.js";
import { inputRootsOf } from "./inputs.js";

export interface DeclaredOutput {
  /** A directory, or the one file that a bundler writes. */
  readonly path: string;
  /** Unset where the build writes among the sources, as with `"outDir": "."`. */
  readonly holdsOnlyOutput: boolean;
  /** The directories whose layout the output may repeat, the likeliest first. */
  readonly sources: () => readonly string[];
}

const OUTPUT_FLAG = /^(-[do]|--(out|out-?dir|out-?file|dir|file|dist-dir|output|output-path))$/i;
/** The flags whose value is a path, and yet no input. */
const OTHER_PATH_FLAG = /^-[cp]$|^--.*(config|project|ignore|exclude|presets|plugins|public)/;

/** `directory` is that of the package, here and below. */
function outputAt(
  path: string,
  directory: string,
  rootDir: string | undefined,
  inputs: () => string[],
): DeclaredOutput {
  const written = [directory, join(directory, "src"), rootDir ?? directory];
  return {
    path,
    holdsOnlyOutput: !written.some((each) => isWithin(path, each)),
    sources: lazy(() => (rootDir === undefined ? inputs() : [rootDir])),
  };
}

/** What tsc writes for a project, and for those that it refers to. `flags` override the project's own settings. */
function outputsOfProject(
  project: string,
  directory: string,
  flags: CompilerOptions = {},
  seen = new Set<string>(),
): DeclaredOutput[] {
  const config = project.endsWith(".json") ? project : join(project, "tsconfig.json");
  if (seen.has(config)) return [];
  seen.add(config);
  const options = { ...compilerOptionsIn(config), ...flags };
  const { outDir, rootDir, noEmit, emitDeclarationOnly, references = [] } = options;
  const referred = references.flatMap((each) => outputsOfProject(each, directory, {}, seen));
  if (outDir === undefined || noEmit || emitDeclarationOnly) return referred;
  const inputs = (): string[] => inputRootsOf(options, dirname(config), directory);
  return [outputAt(outDir, directory, rootDir, inputs), ...referred];
}

function valuesOf(flag: RegExp, { args }: BuildCommand): string[] {
  return args.filter((word, at) => flag.test(args[at - 1] ?? "") && !word.startsWith("-"));
}

function outputsOfTsc(command: BuildCommand, directory: string): DeclaredOutput[] {
  const { args } = command;
  const flags: CompilerOptions = {};
  for (const key of ["outDir", "rootDir"] as const)
    for (const value of valuesOf(new RegExp(`^--${key}$`, "i"), command))
      flags[key] = resolve(directory, value);
  // Whoever names the output on the command line means to have it written.
  if (flags.outDir !== undefined) flags.noEmit = false;
  for (const key of ["noEmit", "emitDeclarationOnly"] as const)
    if (args.includes(`--${key}`)) flags[key] = args[args.indexOf(`--${key}`) + 1] !== "false";
  const words = args.filter((word) => !word.startsWith("-"));
  const files = words.filter((word) => SOURCE_FILE.test(word));
  if (files.length > 0) flags.files = files.map((file) => resolve(directory, file));

  const isBuildMode = args.includes("-b") || args.includes("--build");
  const named = isBuildMode ? words : valuesOf(/^(-p|--project)$/, command);
  const projects = named.length > 0 ? named : ["."];
  return projects.flatMap((each) => outputsOfProject(resolve(directory, each), directory, flags));
}

/** The directories that a command reads: `server` for `server`, `server/main.js` and `server/*.ts`. */
function inputDirectoriesOf({ args }: BuildCommand, directory: string): string[] {
  const isInput = (word: string, at: number): boolean =>
    !word.startsWith("-") &&
    ![OUTPUT_FLAG, OTHER_PATH_FLAG].some((flag) => flag.test(args[at - 1] ?? ""));
  return args.filter(isInput).flatMap((word) => {
    const path = resolve(directory, word.replace(/[^/]*[*{].*/, ""));
    if (isFile(path)) return dirname(path);
    return isDirectory(path) ? path : [];
  });
}

function outputsOfCommand(command: BuildCommand, directory: string): DeclaredOutput[] {
  if (command.tool === "tsc" || command.tool === "tsgo") return outputsOfTsc(command, directory);
  const inputs = (): string[] => inputDirectoriesOf(command, directory);
  return valuesOf(OUTPUT_FLAG, command).map((path) =>
    outputAt(resolve(directory, path), directory, undefined, inputs),
  );
}

const known = /* @__PURE__ */ new DiskCache<string, DeclaredOutput[]>(64);

/** What the package.json and the tsconfig.json in `directory` name as output, in that order. */
export function outputsDeclaredIn(directory: string): DeclaredOutput[] {
  return (
    known.get(directory) ??
    known.keep(directory, [
      ...buildCommandsOf(directory).flatMap((command) => outputsOfCommand(command, directory)),
      ...outputsOfProject(directory, directory),
    ])
  );
}
