// The source that a compiler made a file from, found by their like names: its twin.
import { basename, join, relative, resolve, sep } from "node:path";
import { readCode } from "../disk/look.js";
import { MENTION } from "../formats/library.js";
import { findModule } from "../layout/modules.js";
import { isWithin } from "../layout/paths.js";
import { isTypeScript } from "../layout/suffixes.js";
import { compilerOptionsIn } from "../layout/tsconfig.js";
import { readSource } from "../text/encoding.js";
import { mapUrlIn } from "../text/map-comment.js";
import { ownDirectories } from "./around.js";
import { hasSameCalls } from "./compare-code.js";
import { holdsOnlyOutput, outputsDeclaredIn } from "./declared.js";
import { isCustomaryOutputName, isOutputName, isPeoplesName } from "./directories.js";
import { inputRootsOf } from "./inputs.js";
import { accountsFor, isReprinted } from "./likeness.js";
import { hasToolCode } from "./tool-code.js";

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
  /** Whether it lies where people keep sources, tests, scripts or examples. */
  readonly isPeoples: boolean;
}

/** The places that follow if `directory` is the project that `file` was built in. */
function placesFrom(directory: string, file: string): TwinPlace[] {
  const declared = outputsDeclaredIn(directory).find(
    ({ path }) => path !== file && isWithin(path, file),
  );
  const [first = "", ...rest] = relative(directory, file).split(sep);
  if (!declared && (rest.length === 0 || first === "src")) return [];

  let output: TwinPlace["output"];
  if (isOutputName(first) || (declared && holdsOnlyOutput(declared, directory))) output = "sure";
  else if (declared || isCustomaryOutputName(first)) output = "customary";

  const inside = declared ? relative(declared.path, file) : join(...rest);
  const insides = output && FORMAT.test(inside) ? [inside, inside.replace(FORMAT, "")] : [inside];
  const options = declared?.options ?? compilerOptionsIn(join(directory, "tsconfig.json"));
  const inputs = declared && options.rootDir === undefined ? inputRootsOf(options, directory) : [];
  const tops = output ? [...inputs, options.rootDir ?? "src", "source", "."] : ["src"];
  return insides.flatMap((each) =>
    tops.map((sources) => {
      const top = resolve(directory, sources);
      const isAtTop = top === directory;
      // src/lib/a.js is not made from src/a.ts, nor test/lib/a.js from test/a.ts.
      const holder = isAtTop && !isPeoplesName(first) ? basename(directory) : first;
      const isPeoples = !declared && isPeoplesName(holder);
      return { top, source: join(top, each), inside: each, isAtTop, output, isPeoples };
    }),
  );
}

export function twinPlacesOf(file: string): TwinPlace[] {
  return ownDirectories(file).flatMap((directory) => placesFrom(directory, file));
}

/** The sources on disk that have a file's name, each with its place. */
export function* namesakesOf(file: string): Generator<[source: string, place: TwinPlace]> {
  for (const place of twinPlacesOf(file)) {
    const source = findModule(place.source);
    if (source !== undefined && source !== file) yield [source, place];
  }
}

/** The source on disk that a compiler has made `file` from. */
export function twinOf(file: string): string | undefined {
  for (const [source, place] of namesakesOf(file))
    if (place.output === "sure" || isMadeFrom(file, source, place)) return source;
  return undefined;
}

/** For a file in a directory that people may write into as well. */
function isMadeFrom(file: string, source: string, place: TwinPlace): boolean {
  // lib/index.js is seldom made from the index.js above it, which rather loads it.
  if (place.isAtTop && !isTypeScript(source)) return false;
  const [code, written] = [readCode(file), readSource(source)];
  if (code === undefined) return false;
  if (hasToolCode(code) || mapUrlIn(code) !== undefined)
    return MENTION.test(written) && hasSameCalls(code, written);

  if (place.isPeoples || !hasSameCalls(code, written)) return false;
  if (!accountsFor(written, code, join(basename(place.top), place.inside, basename(source))))
    return false;
  // Outside the customary directories, JavaScript that is like other JavaScript is mostly somebody's copy.
  return isTypeScript(source) || place.output !== undefined || isReprinted(written, code);
}
