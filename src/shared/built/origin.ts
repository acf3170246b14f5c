// Whether a tool made a file, or a person wrote it. See "Built, or written by hand" in docs/deciding.md.
import { basename, dirname, resolve, sep } from "node:path";
import { filesBelow } from "../disk/below.js";
import { isDirectory, isFile, readCode } from "../disk/look.js";
import { unlessLean } from "../formats/lean.js";
import { isRecorded } from "../formats/shipped.js";
import { isWithin } from "../layout/paths.js";
import { JS_FILE, SOURCE_FILE, TS_SUFFIXES } from "../layout/suffixes.js";
import { readSource } from "../text/encoding.js";
import { mapUrlIn } from "../text/map-comment.js";
import { quote } from "../text/printable.js";
import { ownDirectories, sourceNamed } from "./around.js";
import { holdsOnlyOutput, outputsDeclaredIn } from "./declared.js";
import { isCustomaryOutputName, isOutputName, isPeoplesName } from "./directories.js";
import { accountsFor, isBundleOf } from "./likeness.js";
import { sectionsIn } from "./sections.js";
import { modulesBundledWith } from "./sources.js";
import { hasToolCode } from "./tool-code.js";
import { namesakesOf, twinOf, twinPlacesOf } from "./twin.js";

export type Origin =
  /** The file is its own source. */
  | { readonly by: "hand" }
  /** `sign` says how that is known, as in "it lies in dist and has no source map". */
  | { readonly by: "evidence" | "likeness"; readonly sign: string }
  /** It lies as output does, but only the data of the sources is there, so nothing can be compared. */
  | { readonly by: "layout" };

const HAND: Origin = { by: "hand" };

// A lean library is part of a bundle, whose code is evidence enough.
const signOfMap = /* @__PURE__ */ unlessLean(describeMap);
const declaredOutput = /* @__PURE__ */ unlessLean(declaredOutputAround);
const withoutEvidence = /* @__PURE__ */ unlessLean(originBySources);

const NO_MAP = signOfMap ? "has no source map" : "a lean build reads no source map";
const COMPILED = `it is compiled or bundled and ${NO_MAP}`;

/**
 * `content` is what a bundle's map holds of the file. A bundle has many sources, so those are judged
 * at a glance first.
 */
export function originOf(file: string, content?: string): Origin {
  if (!file.endsWith("js")) return HAND;
  if (content !== undefined && !hasToolCode(content) && !file.split(sep).some(isOutputName))
    return HAND;
  const code = readCode(file) ?? "";
  const sign = evidenceIn(file, code);
  if (sign !== undefined) return { by: "evidence", sign };
  return withoutEvidence?.(file, code) ?? HAND;
}

/** Why `file` is taken for output whose source lies in another directory, if it is. */
export function signOfBuild(file: string, origin?: Origin): string | undefined {
  const stem = file.replace(JS_FILE, "");
  const isCompiledInPlace = TS_SUFFIXES.some((suffix) => isFile(stem + suffix));
  if (isCompiledInPlace) return undefined;
  const known = origin ?? originOf(file);
  return "sign" in known ? known.sign : undefined;
}

/** The directories that hold a file, below its project's own, which may have any name. */
const directoriesHolding = (file: string): string[] => ownDirectories(file).slice(0, -1);

/** Why a tool must have made a file, going by nothing but its place and its code. */
export function evidenceIn(file: string, code: string): string | undefined {
  const ofMap = signOfMap?.(file, code);
  if (ofMap !== undefined) return ofMap;
  const output =
    directoriesHolding(file).find((directory) => isOutputName(basename(directory))) ??
    declaredOutput?.(file);
  if (output !== undefined && output !== file) return `it lies in ${quote(output)} and ${NO_MAP}`;
  return output === file || hasToolCode(code) || isRecorded(file) ? COMPILED : undefined;
}

/** What was seen of a map that did not lead on. */
function describeMap(file: string, code: string): string | undefined {
  const url = mapUrlIn(code);
  if (url === undefined) return undefined;
  return url.startsWith("data:") || isFile(resolve(dirname(file), url))
    ? "its source map gave no source on disk for this call"
    : `its source map, ${quote(url)}, is not there`;
}

function declaredOutputAround(file: string): string | undefined {
  for (const directory of ownDirectories(file))
    for (const output of outputsDeclaredIn(directory))
      if (isWithin(output.path, file) && holdsOnlyOutput(output, directory)) return output.path;
  return undefined;
}

function originBySources(file: string, code: string): Origin {
  const modules = modulesNamedIn(file, code);
  if (
    twinOf(file) !== undefined ||
    isBundleOfNamed(file, modules) ||
    isBundleOfNamesake(file, code)
  )
    return { by: "likeness", sign: COMPILED };
  return hasLostItsSources(file, modules) ? { by: "layout" } : HAND;
}

/** A module in another directory that a comment names, with the code below that comment. */
interface NamedModule {
  readonly path: string;
  readonly source: string;
  readonly code: string;
}

function modulesNamedIn(file: string, code: string): NamedModule[] {
  if (!/^\/[/*](?: |#region ).*\.\w+/m.test(code)) return [];
  const sections = sectionsIn(code);
  return sections.flatMap(({ path, start }, at) => {
    const source = path && sourceNamed(path, file);
    // The bundle's own list of exports, and then a footer, may follow its last module.
    const [own = ""] = code.slice(start, sections[at + 1]?.start).split(/^export \{/m);
    return source ? { path, source, code: own } : [];
  });
}

const liesAmongPeoples = (file: string): boolean =>
  directoriesHolding(file).some((directory) => isPeoplesName(basename(directory)));

/** Whether the sources that its comments name account for the code below those. */
function isBundleOfNamed(file: string, modules: readonly NamedModule[]): boolean {
  const accounted = modules.filter(
    ({ path, source, code }) =>
      isFile(source) && /\n\s*\w/.test(code) && accountsFor(readSource(source), code, path),
  );
  // A copy of one module keeps that one's header.
  const isOnlyModule = modules.length === 1 && accounted.length === 1;
  return accounted.length > 1 || (isOnlyModule && !liesAmongPeoples(file));
}

/** Rollup and Vite name no module, and call the output after its entry. */
function isBundleOfNamesake(file: string, code: string): boolean {
  for (const [entry, place] of namesakesOf(file)) {
    if (place.isPeoples) continue;
    const modules = modulesBundledWith(entry, file).map((each) => readCode(each) ?? "");
    if (isBundleOf(readSource(entry), modules, code)) return true;
  }
  return false;
}

const NATIVE_SOURCE = /\.(c|cc|cpp|rs|go|zig|mdx)$/;

function holdsOnlyData(directory: string): boolean {
  const isSource = (name: string): boolean => SOURCE_FILE.test(name) || NATIVE_SOURCE.test(name);
  return isDirectory(directory) && !filesBelow(directory).some(isSource);
}

/** Whether a deployment seems to have kept the data of a file's sources, and left their code behind. */
function hasLostItsSources(file: string, modules: readonly NamedModule[]): boolean {
  const lost = modules.filter(({ source }) => holdsOnlyData(dirname(source)));
  const isCustomary = directoriesHolding(file).some((each) =>
    isCustomaryOutputName(basename(each)),
  );
  if (lost.length > 0 && !liesAmongPeoples(file) && (isCustomary || modules.length > 1))
    return true;
  return twinPlacesOf(file).some(
    ({ output, isAtTop, inside, top }) =>
      output !== undefined &&
      holdsOnlyData(isAtTop ? resolve(top, "src") : top) &&
      (!isAtTop || inside.startsWith(`src${sep}`)),
  );
}
