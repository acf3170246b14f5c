// Whether a source is built, and where it then runs.
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { isDirectory, isFile } from "../../shared/disk/look.js";
import { isWithin } from "../../shared/layout/paths.js";
import { compilerOptionsAround } from "../../shared/layout/tsconfig.js";
import { escaped } from "../../shared/text/printable.js";
import type { Package } from "../project.js";

export interface SourceBuild {
  /** The output directory, if one is known. */
  readonly output: string | undefined;
  /** The directories that the source's code may run in. None if it is not known to run elsewhere. */
  readonly places: readonly string[];
  /** The files that the build makes others from. */
  readonly compiled: RegExp;
  /** The package's scripts. */
  readonly scripts: string;
}

const STYLES = "scss|sass|less|styl|vue|svelte|coffee";
const OUTPUT_FLAG = /(?:--out-?dir|--outfile|\s-d|\s-o)[= ]["']?([\w./-]+)/i;

/** Nothing if it runs as it is written. */
export function buildOf(file: string, { directory, manifest }: Package): SourceBuild | undefined {
  const all = (manifest.scripts ?? {}) as Record<string, unknown>;
  const script = Object.entries(all)
    .flatMap(([name, text]) => (/^(build|compile|bundle)\b/.test(name) ? String(text) : []))
    .join(" && ");
  const { outDir, rootDir, noEmit, allowJs } = compilerOptionsAround(dirname(file));
  const emitted = noEmit ? undefined : outDir;
  const [top = ""] = relative(directory, file).split(sep);
  const isTypeScript = /\.[cm]?tsx?$/.test(file);
  const isNamed =
    top === "src" ||
    new RegExp(`[\\s/]${escaped(top)}(?![\\w-])`).test(script.replace(/\bnode \S+/g, ""));
  const hasBuild =
    (script !== "" && isNamed) ||
    (emitted !== undefined && (isTypeScript || !!allowJs) && isWithin(rootDir ?? directory, file));
  if (!hasBuild && !isTypeScript) return undefined;

  const flagged = OUTPUT_FLAG.exec(script)?.[1]?.replace(/\/[^/]*\.[cm]?js$/, "");
  const customary = ["dist", "build", "out"].map((name) => join(directory, name));
  const output = hasBuild
    ? ((flagged && resolve(directory, flagged)) ??
      emitted ??
      customary.find(isDirectory) ??
      customary[0])
    : undefined;
  const sources = rootDir
    ? [rootDir]
    : [join(directory, top), directory].filter((each) => each !== file);
  const mirrors =
    output === undefined
      ? []
      : sources
          .filter((each) => isWithin(each, file))
          .map((each) => join(output, relative(each, dirname(file))));
  const made = mirrors.filter((each) =>
    isFile(join(each, basename(file).replace(/\.([cm]?)[jt]sx?$/, ".$1js"))),
  );
  const isBundled =
    /\b(--bundle|esbuild|webpack|rollup|rolldown|tsup|tsdown|vite|ncc|bun build)\b/.test(script);
  return {
    output,
    places: made.length > 0 ? made : output !== undefined && isBundled ? [output] : mirrors,
    compiled: new RegExp(
      `(?<!\\.d)\\.([cm]?ts|[jt]sx|${STYLES}${isTypeScript && !allowJs ? "" : "|[cm]?js"})$`,
    ),
    scripts: Object.values(all).join(" && "),
  };
}
