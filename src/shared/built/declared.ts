// The output that a package names itself, in a tsconfig.json or in a script of its package.json.
import { join, resolve } from "node:path";
import { DiskCache } from "../disk/real-fs.js";
import { scriptsIn } from "../layout/manifest.js";
import { isWithin } from "../layout/paths.js";
import { compilerOptionsIn, type CompilerOptions } from "../layout/tsconfig.js";

export interface DeclaredOutput {
  /** A directory, or the one file that a bundler writes. */
  readonly path: string;
  /** The settings that say where its sources are. */
  readonly options: CompilerOptions;
}

const COMPILER = /^(tsc|tsgo|babel|swc|sucrase)$/;
const BUNDLER =
  /^(esbuild|tsup|tsdown|rollup|rolldown|webpack|rspack|vite|ncc|parcel|microbundle|bun build)$/;
const OUTPUT_FLAG = /^(-[do]|--(out|out-?dir|out-?file|dir|file|dist-dir|output|output-path))$/i;

/** A command of a script that compiles or bundles. */
export interface BuildCommand {
  readonly tool: string;
  readonly isBundler: boolean;
  /** The words after the tool's name. A flag and its value are two, also in `--outdir=x`. */
  readonly args: readonly string[];
}

export function buildCommandsIn(script: string): BuildCommand[] {
  // After a `cd`, paths no longer count from the package.
  const commands = script.replace(/(^|\s)cd\s.*/s, "").split(/[;&|\n]/);
  return commands.flatMap((command) => {
    const words: string[] = command.match(/\bbun build\b|[^\s="']+/g) ?? [];
    const at = words.findIndex((word) => COMPILER.test(word) || BUNDLER.test(word));
    if (at === -1) return [];
    const tool = words[at]!;
    return { tool, isBundler: BUNDLER.test(tool), args: words.slice(at + 1) };
  });
}

function valuesOf(flag: RegExp, { args }: BuildCommand): string[] {
  return args.filter((word, at) => flag.test(args[at - 1] ?? "") && !word.startsWith("-"));
}

function outputsOfCommand(command: BuildCommand, directory: string): DeclaredOutput[] {
  const isTsc = /^(tsc|tsgo)$/.test(command.tool);
  const config = command.args.find((word) => /tsconfig.*\.json$/.test(word)) ?? "tsconfig.json";
  const options = compilerOptionsIn(resolve(directory, config));
  const [rootDir] = valuesOf(/^--rootDir$/i, command);
  if (rootDir !== undefined) options.rootDir = resolve(directory, rootDir);
  // To tsc, `-d` asks for declarations.
  const flagged = valuesOf(isTsc ? /^--out(Dir|File)$/i : OUTPUT_FLAG, command);
  const paths = flagged.length > 0 ? flagged : [options.outDir ?? []].flat();
  return paths.map((path) => ({ path: resolve(directory, path), options }));
}

const known = /* @__PURE__ */ new DiskCache<string, DeclaredOutput[]>(64);

/** What the package.json and the tsconfig.json in `directory` name as output, in that order. */
export function outputsDeclaredIn(directory: string): DeclaredOutput[] {
  const remembered = known.get(directory);
  if (remembered) return remembered;
  const outputs = Object.values(scriptsIn(directory))
    .flatMap(buildCommandsIn)
    .flatMap((command) => outputsOfCommand(command, directory));
  const options = compilerOptionsIn(join(directory, "tsconfig.json"));
  if (options.outDir !== undefined) outputs.push({ path: options.outDir, options });
  return known.keep(directory, outputs);
}

/** Whether only output lies there. Not so where a build writes among the sources, as with `"outDir": "."`. */
export function holdsOnlyOutput({ path, options }: DeclaredOutput, directory: string): boolean {
  const sources = [directory, join(directory, "src"), options.rootDir ?? directory];
  return !sources.some((each) => isWithin(path, each));
}
