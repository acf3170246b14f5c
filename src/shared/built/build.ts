// The same question from the other side: whether a source is built, and where it then runs.
import { basename, dirname, join, relative, sep } from "node:path";
import { isDirectory, isFile } from "../disk/look.js";
import { packageAround, scriptsIn } from "../layout/manifest.js";
import { isWithin } from "../layout/paths.js";
import { isTypeScript, JS_FILE, sourceEndingIn, SUFFIX } from "../layout/suffixes.js";
import { compilerOptionsAround } from "../layout/tsconfig.js";
import { escapeRegExp } from "../text/printable.js";
import { buildCommandsIn } from "./build-commands.js";
import { outputsDeclaredIn, type DeclaredOutput } from "./declared.js";

export interface SourceBuild {
  /** The output directory, if the package says that it builds this source. */
  readonly output: string | undefined;
  /** The directories that the source's code may run in. None if it is not known to run elsewhere. */
  readonly places: readonly string[];
  /** The files that the build makes others from. */
  readonly compiled: RegExp;
  /** Whether the build joins the sources into bundles, so that none has an output file of its own. */
  readonly isBundled: boolean;
  /** The package's scripts. */
  readonly scripts: string;
}

/** What a build always makes another file from. */
const ALWAYS_COMPILED = ["[cm]?ts", "[jt]sx", SUFFIX.style, "vue", "svelte", "coffee"];

/** The scripts of a package that build it, as one. */
function buildScriptIn(directory: string): string {
  return Object.entries(scriptsIn(directory))
    .flatMap(([name, script]) => (/^(build|compile|bundle)\b/.test(name) ? script : []))
    .join(" && ");
}

/** The output that the package in `directory` declares for a source, by the directory of its inputs. */
function declaredOutputOf(file: string, directory: string): DeclaredOutput | undefined {
  return outputsDeclaredIn(directory).find(({ path, holdsOnlyOutput, sources }) => {
    const [inputs] = sources();
    if (!holdsOnlyOutput || inputs === undefined || !isWithin(inputs, file)) return false;
    // Not every script among the inputs is compiled, but one with an output file is.
    const hasOutput = isFile(join(path, relative(inputs, file)));
    return isTypeScript(file) || hasOutput;
  });
}

/** What the package of a source says about how that runs. */
export function howSourceRuns(file: string): "built" | "as written" | "unknown" {
  const directory = packageAround(dirname(file)) ?? dirname(file);
  const script = buildScriptIn(directory);
  const [top = ""] = relative(directory, file).split(sep);
  // What a script hands to Node does the building, and is not built.
  const namesTop = new RegExp(`[\\s/]${escapeRegExp(top)}(?![\\w-])`).test(
    script.replace(/\bnode \S+/g, ""),
  );
  if (script !== "" && (top === "src" || namesTop)) return "built";
  if (declaredOutputOf(file, directory)) return "built";

  const { outDir, rootDir, noEmit, allowJs } = compilerOptionsAround(dirname(file));
  if (noEmit) return script === "" ? "as written" : "unknown";
  const isInput = (isTypeScript(file) || allowJs) && isWithin(rootDir ?? directory, file);
  return isInput && outDir !== undefined ? "built" : "unknown";
}

/** The directory that the package in `directory` builds `file` into. */
function outputOf(file: string, directory: string): string {
  const { outDir, noEmit } = compilerOptionsAround(dirname(file));
  const others = outputsDeclaredIn(directory).filter(({ path }) => path !== outDir);
  const own = declaredOutputOf(file, directory);
  const declared = (own && others.includes(own) ? own : others[0])?.path;
  if (declared !== undefined) return JS_FILE.test(declared) ? dirname(declared) : declared;
  if (outDir !== undefined && !noEmit) return outDir;
  const customary = ["dist", "build", "out"].map((name) => join(directory, name));
  return customary.find(isDirectory) ?? customary[0]!;
}

/** Where in the `output` the code of a source runs: where its output is found, or else where it would be put. */
function outputPlacesOf(file: string, directory: string, output: string): string[] {
  const { rootDir } = compilerOptionsAround(dirname(file));
  const [top = ""] = relative(directory, file).split(sep);
  const inputs = declaredOutputOf(file, directory)?.sources() ?? [];
  const mirrors = [...new Set(rootDir ? [rootDir] : [...inputs, join(directory, top), directory])]
    .filter((sources) => sources !== file && isWithin(sources, file))
    .map((sources) => join(output, relative(sources, dirname(file))));
  const name = basename(file).replace(/\.([cm]?)[jt]sx?$/, ".$1js");
  const made = mirrors.filter((each) => isFile(join(each, name)));
  if (made.length > 0) return made;
  return isBundledIn(directory) ? [output] : mirrors;
}

function isBundledIn(directory: string): boolean {
  const script = buildScriptIn(directory);
  return script.includes("--bundle") || buildCommandsIn(script).some((each) => each.isBundler);
}

/** `directory` is that of the source's package. Nothing if the source runs as it is written. */
export function buildOf(file: string, directory: string): SourceBuild | undefined {
  const output = howSourceRuns(file) === "built" ? outputOf(file, directory) : undefined;
  if (output === undefined && !isTypeScript(file)) return undefined;
  const compilesJs = !isTypeScript(file) || compilerOptionsAround(dirname(file)).allowJs;
  return {
    output,
    places: output === undefined ? [] : outputPlacesOf(file, directory, output),
    compiled: sourceEndingIn(...ALWAYS_COMPILED, ...(compilesJs ? [SUFFIX.js] : [])),
    isBundled: isBundledIn(directory),
    scripts: Object.values(scriptsIn(directory)).join(" && "),
  };
}
