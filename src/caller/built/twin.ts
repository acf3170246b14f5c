// The source that a compiler made a file from, known by their like names: its twin.
import { join, relative, resolve, sep } from "node:path";
import { readCode } from "../../shared/disk/look.js";
import { MENTION } from "../../shared/formats/library.js";
import { isOutputName } from "../../shared/layout/edges.js";
import { findModule } from "../../shared/layout/modules.js";
import { isWithin } from "../../shared/layout/paths.js";
import { compilerOptionsIn } from "../../shared/layout/tsconfig.js";
import { readSource } from "../../shared/text/encoding.js";
import { ownDirectories } from "./around.js";
import { hasSameCalls } from "./compare-code.js";
import { inputRootsOf } from "./inputs.js";

const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/.test(file);

/** A package for both module systems is compiled once for each, as into dist/esm and dist/cjs. */
const FORMAT = /^(esm|cjs|mjs|commonjs)[\\/]/;

/** A place that a compiler, by its settings or by custom, would have made a file from. */
export interface TwinPlace {
  /** With the suffix of the output. */
  readonly source: string;
  /** The file's path in the output. */
  readonly inside: string;
  /** The directory that stands for the whole output. */
  readonly top: string;
  /** Whether the sources would lie in the project's own directory, and not in one below it. */
  readonly isAtTop: boolean;
  /** Whether the file lies where only output does, where output often does, or elsewhere. */
  readonly output: "sure" | "customary" | undefined;
}

export function twinPlacesOf(file: string, directories = ownDirectories(file)): TwinPlace[] {
  return directories.flatMap((directory): TwinPlace[] => {
    const options = compilerOptionsIn(join(directory, "tsconfig.json"));
    const { outDir, rootDir } = options;
    const [first = "", ...rest] = relative(directory, file).split(sep);
    const isConfigured = outDir !== undefined && isWithin(outDir, file);
    if (!isConfigured && (rest.length === 0 || first === "src")) return [];

    const inside = isConfigured ? relative(outDir, file) : join(...rest);
    const isCustomary = /^(build|out|lib|esm|cjs)$/.test(first);
    const output =
      isConfigured || isOutputName(first) ? "sure" : isCustomary ? "customary" : undefined;
    const insides = output && FORMAT.test(inside) ? [inside, inside.replace(FORMAT, "")] : [inside];
    const inputs = isConfigured && rootDir === undefined ? inputRootsOf(options, directory) : [];
    const tops = output ? [...inputs, rootDir ?? "src", "source", "."] : ["src"];
    return insides.flatMap((each) =>
      tops.map((sources) => ({
        top: resolve(directory, sources),
        source: resolve(directory, sources, each),
        inside: each,
        isAtTop: resolve(directory, sources) === directory,
        output,
      })),
    );
  });
}

/** The source on disk that a compiler would have made `file` from. */
export function twinOf(file: string, directories = ownDirectories(file)): string | undefined {
  for (const { source, isAtTop, output } of twinPlacesOf(file, directories)) {
    const twin = findModule(source);
    if (twin === undefined || twin === file) continue;
    if (output === "sure") return twin;
    // build/index.js and test/a.js are seldom made from src/index.js and src/a.js.
    const text = isTypeScript(twin) || (output && !isAtTop) ? readSource(twin) : "";
    if (MENTION.test(text) && hasSameCalls(readCode(file) ?? "", text)) return twin;
  }
  return undefined;
}
