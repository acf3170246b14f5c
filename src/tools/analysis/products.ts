// Where `fromHere` names what the build makes, which is not beside the source.
import { basename, dirname, join, relative } from "node:path";
import { buildOf, howSourceRuns, sourceOfProduct } from "../../shared/built/tools.js";
import { filesBelow } from "../../shared/disk/below.js";
import { isDirectory, isFile } from "../../shared/disk/look.js";
import { packageAround } from "../../shared/layout/manifest.js";
import {
  endingIn,
  JS_FILE,
  JS_SUFFIXES,
  sourceEndingIn,
  SUFFIX,
} from "../../shared/layout/suffixes.js";
import { lazy } from "../../shared/values/cache.js";
import { globIn, matchesOf } from "./patterns.js";
import type { NamedPath } from "./reading.js";
import { HOLE } from "./values/value.js";

/** A source of what a path names, and whether the call is sure to find nothing. */
export interface Product {
  readonly source: string;
  readonly isSure: boolean;
}

const ALWAYS_COMPILED = sourceEndingIn(SUFFIX.ts, "jsx", SUFFIX.style);

/** What the build of the calling file does with the files around it. */
interface Compilation {
  readonly runs: ReturnType<typeof howSourceRuns>;
  isCompiled(file: string): boolean;
  /** Whether the last build has left JavaScript for a source. */
  hasOutput(file: string): boolean;
}

function compilationAround(caller: string): Compilation {
  const directory = dirname(caller);
  const build = lazy(() => buildOf(caller, packageAround(directory) ?? directory));
  const hasOutput = (file: string): boolean =>
    (build()?.places ?? []).some((place) =>
      isFile(join(place, relative(directory, file)).replace(/\.([cm]?)[jt]sx?$/, ".$1js")),
    );
  // JavaScript may be a site's own, which a bundler leaves alone.
  const isCompiledScript = (file: string): boolean => {
    const { output, compiled, isBundled } = build() ?? {};
    return output !== undefined && compiled!.test(file) && (!isBundled || hasOutput(file));
  };
  return {
    runs: howSourceRuns(caller),
    isCompiled: (file) =>
      ALWAYS_COMPILED.test(file) || (JS_FILE.test(file) && isCompiledScript(file)),
    hasOutput,
  };
}

function productOfGlob(
  directory: string,
  glob: string,
  { runs }: Compilation,
): Product | undefined {
  const findsNothing = matchesOf(directory, glob).length === 0;
  const forSources = glob.replace(/\b([cm]?)js\b/g, "$1ts").replace(/\bcss\b/g, "{scss,sass,less}");
  const source = matchesOf(directory, forSources).find((each) => ALWAYS_COMPILED.test(each));
  return source && (findsNothing || runs !== "as written")
    ? { source, isSure: findsNothing }
    : undefined;
}

function productOfDirectory(named: NamedPath, compilation: Compilation): Product | undefined {
  const { path, pattern, base, reader } = named;
  const isForCode =
    path === pattern || pattern.endsWith(HOLE) || endingIn(SUFFIX.js, "css").test(pattern);
  if (!isForCode || compilation.runs === "as written") return undefined;
  // The caller's own directory always holds code. It counts where it is listed, handed on or loaded from.
  const isUsedWhole =
    path === pattern ? reader === "file" || named.isHandedOn : reader === "module";
  if (path === base.directory && !(compilation.runs === "built" && isUsedWhole)) return undefined;

  const isData = /template|fixture|example/i.test(basename(path));
  const source = filesBelow(path)
    .map((name) => join(path, name))
    .find(
      (file) =>
        file !== base.source &&
        (isData ? compilation.hasOutput(file) : compilation.isCompiled(file)),
    );
  return source === undefined ? undefined : { source, isSure: false };
}

function productOfFile({ path, reader }: NamedPath, compilation: Compilation): Product | undefined {
  const { runs } = compilation;
  const made = isFile(path) ? undefined : sourceOfProduct(path);
  // tsx and Bun load task.ts for task.js.
  if (made !== undefined)
    return reader === "module" && runs === "as written"
      ? undefined
      : { source: made, isSure: reader !== "module" || runs === "built" };
  if (reader === "file" || runs === "as written") return undefined;

  // A script as it is written, or a module without its suffix.
  const scripts = isFile(path) ? [path] : JS_SUFFIXES.map((suffix) => path + suffix);
  const source =
    scripts.find((each) => isFile(each) && compilation.isCompiled(each)) ??
    (isFile(path) ? undefined : sourceOfProduct(`${path}.js`));
  return source === undefined ? undefined : { source, isSure: false };
}

export function productIn(named: NamedPath): Product | undefined {
  const { path, base } = named;
  if (base.by !== "fromHere" || base.isRunning) return undefined;
  if (isFile(path) && !JS_FILE.test(path)) return undefined;
  const compilation = compilationAround(base.source);
  const [directory, glob] = globIn(named) ?? [];
  if (glob !== undefined) return productOfGlob(directory!, glob, compilation);
  return isDirectory(path)
    ? productOfDirectory(named, compilation)
    : productOfFile(named, compilation);
}
