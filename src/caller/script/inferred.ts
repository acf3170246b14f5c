// Where a built file's source probably was, if no map leads to it. These are only hints: see
// resolve/two-places.ts for what may come of them.
import { basename, dirname, resolve, sep } from "node:path";
import { entriesOf, isDirectory, isFile, readCode, realPath } from "../../shared/disk/look.js";
import { BIND, MENTION } from "../../shared/formats/library.js";
import { recordedSource, shippedAround } from "../../shared/formats/shipped.js";
import { isWithin } from "../../shared/layout/paths.js";
import { readSource } from "../../shared/text/encoding.js";
import { hasSameCalls, looksBuilt, ownDirectories, twinOf, twinPlacesOf } from "./built.js";
import { sectionsIn, type Section } from "./headers.js";

/** What tsc writes, and a bundler does not. */
const COMPILED =
  /^(Object\.defineProperty\(exports, "__esModule", \{ value: true|export [a-z]|import .*["']\.(?!.*-[\w-]{8}\.[cm]?js["']))/m;

/**
 * The directories that may hold the data of a call in `file`, the likeliest first. `sections` are
 * those of the code that runs, and `line` is the call's, where there are several.
 */
export function inferredDirectories(
  file: string,
  sections: readonly Section[] = [],
  line?: number,
): string[] {
  const recorded =
    recordedSource("inferred", file, "") ??
    recordedSource("inferred", file, nameAt(sections, line ?? Infinity));
  if (recorded !== undefined) return [dirname(recorded)];
  const code = readCode(file) ?? "";
  const named = sections.filter(({ path }) => path !== undefined);
  const twin = twinOf(file);
  // A compiler keeps its source's comments.
  const written = twin === undefined ? "" : readSource(twin);
  if (named.length < 2 || named.every(({ comment }) => written.includes(comment))) {
    const directory =
      twin === undefined
        ? placeOfAbsentTwin(file, code)
        : isMadeFrom(twin, file, code) && dirname(twin);
    if (directory) return [directory];
  }

  const isInSources = ownDirectories(file)
    .slice(0, -1)
    .some((each) => basename(each) === "src");
  const isBundle = looksBuilt(file, code) || (named.length > 1 && !isInSources);
  const section = line === undefined ? named[0] : sections.findLast((each) => each.line < line);
  const source = isBundle && section ? sourceOfSection(section, file) : undefined;
  if (source === undefined) return [];
  // What was bundled may itself have been compiled.
  return [
    dirname(source),
    ...(source.endsWith("js") && isFile(source) ? inferredDirectories(source) : []),
  ];
}

/** The name of the module that a line of a bundle is in. */
function nameAt(sections: readonly Section[], line: number): string {
  const section = sections.findLast((each) => each.line < line);
  return section?.path ?? section?.within ?? "";
}

/** The source of a line in a bundle without a map, if `ship` recorded that it left that behind. */
export function leftBehindAt(
  file: string,
  sections: () => readonly Section[],
  line: number,
): string | undefined {
  return shippedAround(file) && recordedSource("leftBehind", file, nameAt(sections(), line));
}

/** The sources on disk that a bundle's comments name, each after that name. */
export function commentedSources(file: string, code: string): [name: string, source: string][] {
  const names = new Set(sectionsIn(code).flatMap(({ path }) => path ?? []));
  return [...names].flatMap((name) => {
    const source = sourceNamed(name, file);
    return source !== undefined && isFile(source) ? [[name, source]] : [];
  });
}

function sourceOfSection({ comment, path, within }: Section, file: string): string | undefined {
  if (path !== undefined) return sourceNamed(path, file);
  const outer = within === undefined ? undefined : sourceNamed(within, file);
  return outer !== undefined && readCode(outer)?.includes(comment) ? outer : undefined;
}

/** A bundle may be named after its entry too, and a minifier hides the calls that would show it. */
function isMadeFrom(twin: string, file: string, code: string): boolean {
  const showsCalls = /fromHere\)?\(/.test(code) || COMPILED.test(code);
  return (
    showsCalls && !code.includes(BIND) && MENTION.test(readSource(twin)) && hasSameCalls(file, twin)
  );
}

/** Where only the data of the sources is deployed. Beside other sources, a file without a twin is none of theirs. */
function placeOfAbsentTwin(file: string, code: string): string | undefined {
  if (code.includes(BIND) || code.includes("__webpack_")) return undefined;
  return (
    twinPlacesOf(file)
      .filter(
        ({ output, sources, inside }) =>
          output && (sources !== "." || inside.startsWith(`src${sep}`)),
      )
      // Only a compiler repeats the directories of the sources.
      .filter(({ inside }) => dirname(inside) !== "." || COMPILED.test(code))
      .map(({ source }) => dirname(source))
      .find(
        (directory) =>
          isDirectory(directory) &&
          !entriesOf(directory).some(({ name }) => /\.[cm]?[jt]sx?$/.test(name)),
      )
  );
}

/** The source that a tool named `path`, from some directory around `file`. Never outside its project or package. */
export function sourceNamed(
  path: string,
  file: string,
  bases = ownDirectories(file),
): string | undefined {
  const top = ownDirectories(file).at(-1)!;
  const sources = bases
    .map((base) => resolve(base, path))
    .filter(
      (source) =>
        dirname(source) !== dirname(file) && isWithin(top, source) && isDirectory(dirname(source)),
    )
    .filter((source) => isWithin(realPath(top), realPath(dirname(source))));
  return sources.find(isFile) ?? sources[0];
}
