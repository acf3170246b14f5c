// The commands of a package's scripts that compile or bundle.
import { scriptsIn } from "../layout/manifest.js";
import { commandsIn, programName } from "../text/commands.js";

const COMPILER = /^(tsc|tsgo|babel|swc|sucrase)$/;
const BUNDLER =
  /^(esbuild|tsup|tsdown|rollup|rolldown|webpack|rspack|vite|ncc|parcel|microbundle)$/;

export interface BuildCommand {
  readonly tool: string;
  readonly isBundler: boolean;
  /** The words after the tool's name. A flag and its value are two, also in `--outdir=x`. */
  readonly args: readonly string[];
}

function asBuildCommand(words: readonly string[]): BuildCommand | undefined {
  for (const [at, word] of words.entries()) {
    const tool = programName(word);
    const isBundler = BUNDLER.test(tool) || (tool === "build" && words[at - 1] === "bun");
    // A path such as `config/webpack` names a tool only if it leads to an installed command.
    const isCommand = tool === word || word.includes("node_modules");
    if (!isCommand || (!isBundler && !COMPILER.test(tool))) continue;
    const args = words
      .slice(at + 1)
      .flatMap((each) => /^(-[^=]+)=(.*)/.exec(each)?.slice(1) ?? each);
    return { tool, isBundler, args };
  }
  return undefined;
}

export function buildCommandsIn(script: string): BuildCommand[] {
  const found: BuildCommand[] = [];
  for (const words of commandsIn(script)) {
    // After a `cd`, paths no longer count from the package.
    if (words[0] === "cd") break;
    const command = asBuildCommand(words);
    // A runner such as concurrently takes each of its commands as one quoted word.
    const quoted = words.filter((word) => word.includes(" ") && word !== script);
    found.push(...(command ? [command] : quoted.flatMap(buildCommandsIn)));
  }
  return found;
}

/** Those of all the scripts of the package in `directory`. */
export function buildCommandsOf(directory: string): BuildCommand[] {
  return Object.values(scriptsIn(directory)).flatMap(buildCommandsIn);
}
