// The sources that have an output file's name. A compiler makes dist/a/m.js from src/a/m.ts.
import { join, relative, resolve, sep } from "node:path";
import { isPackage } from "../layout/manifest.js";
import { findModule } from "../layout/modules.js";
import { isWithin } from "../layout/paths.js";
import { isTypeScript } from "../layout/suffixes.js";
import { compilerOptionsIn } from "../layout/tsconfig.js";
import { ownDirectories } from "./around.js";
import { outputsDeclaredIn } from "./declared.js";
import { isCustomaryOutputName, isOutputName } from "./directories.js";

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
  /** Whether the sources would lie in the package's own directory, and not in one below it. */
  readonly isAtTop: boolean;
  /** Whether the file lies where only output does, where output often does, or elsewhere. */
  readonly output: "sure" | "customary" | "other";
}

/** The places that follow if `output` repeats one of the `tops`, in the package in `directory`. */
function placesIn(
  file: string,
  directory: string,
  output: { path: string; kind: TwinPlace["output"] },
  tops: readonly string[],
): TwinPlace[] {
  const inside = relative(output.path, file);
  const insides = FORMAT.test(inside) ? [inside, inside.replace(FORMAT, "")] : [inside];
  return insides.flatMap((each) =>
    tops.map((name) => {
      const top = resolve(directory, name);
      const isAtTop = top === directory;
      return { top, source: join(top, each), inside: each, isAtTop, output: output.kind };
    }),
  );
}

/** The places that follow if `directory` is the package that `file` was built in. */
function placesFrom(directory: string, file: string, isProjectsTop: boolean): TwinPlace[] {
  const usualTops = (): string[] => {
    const { rootDir = "src" } = compilerOptionsIn(join(directory, "tsconfig.json"));
    return [rootDir, "source", "."];
  };
  // Of outputs that lie in one another, the inner one is the file's.
  const declared = outputsDeclaredIn(directory)
    .filter(({ path }) => path !== file && isWithin(path, file))
    .sort((a, b) => b.path.length - a.path.length);
  if (declared.length > 0)
    return declared.flatMap(({ path, holdsOnlyOutput, sources }) => {
      const kind = holdsOnlyOutput ? "sure" : "customary";
      return placesIn(file, directory, { path, kind }, [...sources(), ...usualTops()]);
    });

  const [name = "", ...rest] = relative(directory, file).split(sep);
  if (rest.length === 0 || name === "src") return [];
  const path = join(directory, name);
  if (isOutputName(name)) return placesIn(file, directory, { path, kind: "sure" }, usualTops());
  const kind = isCustomaryOutputName(name) ? "customary" : "other";
  // test/lib/a.js is not made from test/a.ts.
  const isHome = isProjectsTop || isPackage(directory);
  return placesIn(file, directory, { path, kind }, isHome ? usualTops() : ["src"]);
}

/** The surest come first. */
export function twinPlacesOf(file: string): TwinPlace[] {
  const around = ownDirectories(file);
  const places = around.flatMap((each) => placesFrom(each, file, each === around.at(-1)));
  const sure = places.filter(({ output }) => output === "sure");
  return [...sure, ...places.filter(({ output }) => output !== "sure")];
}

export interface Namesake {
  readonly source: string;
  readonly place: TwinPlace;
}

/** The source on disk that a compiler would have made `file` from. */
export function namesakeOf(file: string): Namesake | undefined {
  for (const place of twinPlacesOf(file)) {
    const source = findModule(place.source);
    if (source === undefined || source === file) continue;
    // lib/index.js is seldom made from the index.js above it, which rather loads it.
    if (place.output === "sure" || !place.isAtTop || isTypeScript(source)) return { source, place };
  }
  return undefined;
}
