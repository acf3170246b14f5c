// The source that a compiler made a built file from: its twin. A bundle is often named after its entry,
// so a like name is not enough. The source may have been edited since the build, so its text is never
// required to match. It can only show that the file holds other modules too.
import { dirname, sep } from "node:path";
import { isDirectory, readCode } from "../disk/look.js";
import { BIND, MENTION } from "../formats/library.js";
import { isShippedInPlace } from "../formats/shipped.js";
import { ancestorsOf } from "../layout/paths.js";
import { readNearby } from "../text/encoding.js";
import { valueSpecifiersIn } from "../text/imports.js";
import { callsIn, hasSameCalls, holdsOthers } from "./compare-code.js";
import { namesakeOf, twinPlacesOf, type Namesake, type TwinPlace } from "./namesakes.js";
import { originOf, type BuiltOrigin } from "./origin.js";
import { callingSourcesIn, hasOwnOutput, modulesBundledWith } from "./sources.js";

/** The source on disk that a built file is named after. For a bundle, that is its entry. */
export function twinOf(file: string): string | undefined {
  return originOf(file).kind === "built" ? namesakeOf(file)?.source : undefined;
}

/** What tsc writes, and a bundler does not. */
const COMPILED =
  /^(Object\.defineProperty\(exports, "__esModule", \{\s+value: true|export [a-z]|import .*["']\.(?!.*-[\w-]{8}\.[cm]?js["']))/m;

/** Whether code has the library in it, or webpack's loader. */
const hasBundlersCode = (code: string): boolean => code.includes(BIND) || /^\/\*{6}\/ /m.test(code);

/** The sources that call us and have no output of their own, so that some bundle may hold them. */
function callersWithoutOutput(file: string, { top, source }: TwinPlace): string[] {
  return callingSourcesIn(top, file).filter((each) => !hasOwnOutput(each, source, file));
}

/** Whether `source` imports a module that `code` does not, and that a bundler may have put in its place. */
function lacksImport(code: string, source: string): boolean {
  const stemsIn = (text: string): string[] =>
    valueSpecifiersIn(text).map((each) => each.replace(/\.\w+$/, ""));
  const kept = new Set(stemsIn(code));
  return stemsIn(source).some((stem) => !kept.has(stem));
}

function holdsOtherCallers(file: string, code: string, { source, place }: Namesake): boolean {
  const callsUs = (module: string): boolean => MENTION.test(readCode(module) ?? "");
  if (modulesBundledWith(source, file).some(callsUs)) return true;
  // The imports may have changed since the build, or an earlier build may have left its files.
  const written = readNearby(source);
  if (callsIn(code).length <= callsIn(written).length) return false;
  const others = (): string[] =>
    callersWithoutOutput(file, place).map((each) => readCode(each) ?? "");
  return lacksImport(code, written) || holdsOthers(code, written, others);
}

/** The twin that is on disk. `named` are the modules that the file's comments name. */
export function presentTwinOf(
  file: string,
  code: string,
  origin: BuiltOrigin,
  named: readonly string[],
): string | undefined {
  const namesake = hasBundlersCode(code) ? undefined : namesakeOf(file);
  if (!namesake) return undefined;
  const written = readNearby(namesake.source);
  // A compiler keeps its source's comments.
  if (named.length > 1 && !named.every((path) => written.includes(` ${path}`))) return undefined;
  // Outside an output directory the file may be another project's, such as a vendored library.
  const isForeign =
    origin.output === undefined && !(MENTION.test(written) && hasSameCalls(code, written));
  return isForeign || holdsOtherCallers(file, code, namesake) ? undefined : namesake.source;
}

/** Where the twin would be, in a deployment that lacks it. Its directory need not be there either. */
export function absentTwinOf(file: string, code: string, origin: BuiltOrigin): string | undefined {
  if (hasBundlersCode(code) || origin.output === undefined || namesakeOf(file)) return undefined;
  // Such a directory has its data beside the code, whatever else it has in `src`.
  if (isShippedInPlace(file)) return undefined;
  const places = twinPlacesOf(file).filter(
    ({ top, isAtTop, inside }) =>
      isDirectory(top) &&
      (!isAtTop || inside.startsWith(`src${sep}`)) &&
      // Only a compiler repeats the directories of the sources.
      (dirname(inside) !== "." || COMPILED.test(code)),
  );
  // Of `src/esm/a` and `src/a`, or of `src/src/a` and `src/a`, the one with more of its directories is meant.
  const missingDirectories = ({ source }: TwinPlace): number =>
    ancestorsOf(dirname(source)).findIndex(isDirectory);
  const [place] = places.sort((a, b) => missingDirectories(a) - missingDirectories(b));
  return place && callersWithoutOutput(file, place).length === 0 ? place.source : undefined;
}
