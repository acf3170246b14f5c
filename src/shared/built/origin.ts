// Whether a tool made a file, or a person wrote it. The evidence is where the file lies, what the project
// declares, and the file's own code. It is never how much the file resembles a source.
// "Built, or written by hand" in docs/deciding.md lists the same steps.
import { basename, dirname, join, resolve } from "node:path";
import { isFile, readCode } from "../disk/look.js";
import { unlessLean } from "../formats/lean.js";
import { BIND, MENTION } from "../formats/library.js";
import { isRecorded } from "../formats/shipped.js";
import { installedPackageOf } from "../layout/installed.js";
import { isTypeScript, JS_FILE, TS_SUFFIXES } from "../layout/suffixes.js";
import { readNearby } from "../text/encoding.js";
import { mapUrlIn } from "../text/map-comment.js";
import { quote } from "../text/printable.js";
import { homeOf, sourceNamed } from "./around.js";
import { buildCommandsOf } from "./build-commands.js";
import { isOutputName } from "./directories.js";
import { ignoringOf } from "./ignored.js";
import { namesakeOf } from "./namesakes.js";
import {
  customaryOutputAround,
  declaredOutputAround,
  directoriesHolding,
  ignoredOutputAround,
  isOutputsPackage,
  toolsDirectoryAround,
} from "./output.js";
import { sectionsIn } from "./sections.js";
import { holdsOnlyData } from "./sources.js";
import { hasToolCode } from "./tool-code.js";

export interface BuiltOrigin {
  /** An "ambiguous" file may as well be hand-written, so no source is inferred for it. */
  readonly kind: "built" | "ambiguous";
  /** How that is known, as in "it lies in dist and has no source map". */
  readonly sign: string;
  /** The output directory that holds it, if it lies in one. */
  readonly output: string | undefined;
  /** Set if only its comments say so, which a person may have written. */
  readonly isByComments?: boolean;
}

export type Origin = { readonly kind: "hand" } | BuiltOrigin;

const HAND: Origin = { kind: "hand" };

// A lean library is part of a bundle, whose code is evidence enough.
const byAllEvidence = /* @__PURE__ */ unlessLean(weighEvidence);
const noMap = (): string =>
  byAllEvidence ? "has no source map" : "a lean build reads no source map";
const compiled = (): string => `it is compiled or bundled and ${noMap()}`;

const builtInto = (output: string): BuiltOrigin => ({
  kind: "built",
  sign: `it lies in ${quote(output)} and ${noMap()}`,
  output,
});

export function originOf(file: string): Origin {
  if (!file.endsWith("js")) return HAND;
  const code = readCode(file) ?? "";
  if (byAllEvidence) return byAllEvidence(file, code);
  const output = toolsDirectoryAround(file);
  if (output !== undefined) return builtInto(output);
  return hasToolCode(code) ? { kind: "built", sign: compiled(), output } : HAND;
}

/** Why `file` is taken for output whose source lies in another directory, if it is. */
export function signOfBuild(file: string): string | undefined {
  const origin = isCompiledInPlace(file) ? HAND : originOf(file);
  return origin.kind === "hand" ? undefined : origin.sign;
}

export function isCompiledInPlace(file: string): boolean {
  return TS_SUFFIXES.some((suffix) => isFile(file.replace(JS_FILE, "") + suffix));
}

function weighEvidence(file: string, code: string): Origin {
  const mapSign = describeMap(file, code);
  const isMarked = mapSign !== undefined || code.includes(BIND) || isRecorded(file);
  if (!isMarked && liesInOwnSources(file)) return HAND;

  const output =
    toolsDirectoryAround(file) ?? declaredOutputAround(file) ?? ignoredOutputAround(file);
  if (output !== undefined && output !== file)
    return mapSign === undefined ? builtInto(output) : { kind: "built", sign: mapSign, output };

  const isEvident = isMarked || output === file || hasToolCode(code);
  if (!isEvident && !hasBundlersComments(file, code)) return originInCustomaryOutput(file);
  const ignoring = ignoringOf(file);
  return {
    kind: "built",
    sign: mapSign ?? compiled(),
    output: ignoring.kind === "ignored" ? ignoring.directory : customaryOutputAround(file),
    isByComments: !isEvident,
  };
}

/** What was seen of a map that did not lead on. */
function describeMap(file: string, code: string): string | undefined {
  const url = mapUrlIn(code);
  if (url === undefined) return undefined;
  return url.startsWith("data:") || isFile(resolve(dirname(file), url))
    ? "its source map gave no source on disk for this call"
    : `its source map, ${quote(url)}, is not there`;
}

/** Whether a file lies in its package's `src`. An output may have a `src` too, beside a copy of package.json. */
function liesInOwnSources(file: string): boolean {
  const holders = directoriesHolding(file);
  const sources = holders.findLast((directory) => basename(directory) === "src");
  if (sources === undefined || holders.some((each) => isOutputName(basename(each)))) return false;
  if (sources === holders.at(-1)) return true;
  // In a workspace, the package may be called `lib` or `build`, so the name of its directory shows nothing.
  const home = dirname(sources);
  return homeOf(home, file) === home && !isOutputsPackage(home, file);
}

/** Whether comments name several modules of the project, as those of esbuild, Rolldown and Bun do. */
function hasBundlersComments(file: string, code: string): boolean {
  if (!/^\/[/*](?: |#region ).*\.\w+/m.test(code)) return false;
  const sources = sectionsIn(code).flatMap(({ path }) => (path && sourceNamed(path, file)) || []);
  const isModule = (source: string): boolean => isFile(source) || holdsOnlyData(dirname(source));
  const count = new Set(sources.filter(isModule)).size;
  // One comment may be the header of a copied file. But a chunk may hold only one module.
  const isLikeChunk = (): boolean =>
    /^chunk-[A-Z\d]{8}\./.test(basename(file)) || ignoringOf(file).kind === "ignored";
  return count > 1 || (count === 1 && isLikeChunk());
}

/** For a file with no evidence of a build. In `build`, `out` or `lib` it may still be output. */
function originInCustomaryOutput(file: string): Origin {
  const output = customaryOutputAround(file);
  if (output === undefined) return HAND;
  const ignoring = ignoringOf(file);
  const source = namesakeOf(file)?.source;
  if (source !== undefined) {
    if (!isTypeScript(source) || !MENTION.test(readNearby(source))) return HAND;
    if (ignoring.kind === "no rules") return builtInto(output);
    const sign = `it may be compiled from ${quote(source)}, or written by hand`;
    return { kind: "ambiguous", sign, output };
  }

  // A deployment may have kept the data in `src`, and left the code behind.
  const home = dirname(output);
  const isImage = ignoring.kind === "no rules" && !ignoring.isInRepository;
  const isDeployed =
    installedPackageOf(home) !== undefined || (isImage && buildCommandsOf(home).length > 0);
  return isDeployed && holdsOnlyData(join(home, "src")) ? builtInto(output) : HAND;
}
