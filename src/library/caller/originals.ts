// What a built file was made from, for tools that read the file without running it.
import {
  callsIn,
  madeFrom,
  originOf,
  sectionsIn,
  testimonyFor,
  type BuiltSource,
  type Made,
  type Section,
  type Testimony,
} from "../../shared/built/index.js";
import { isFile, readCode } from "../../shared/disk/look.js";
import { anyOf, API } from "../../shared/formats/library.js";
import { lazy } from "../../shared/values/cache.js";
import { readMapping, traceThrough } from "./maps/chain.js";
import { isOwnSource, locateIn } from "./maps/mapping.js";
import type { Position } from "./maps/position.js";
import type { Mapping } from "./maps/types.js";
import { holdsCall } from "./positions.lazy.js";
import { positionOf } from "./script/reading.js";
import { sourceByMap } from "./source-by-map.js";

/**
 * For a module that is itself compiled: the source of a call at a position in `code`, its text on
 * disk, as an unbound call would find it. Nothing if it has no map.
 */
export function originalsIn(
  file: string,
  code: string,
): ((at: Position | undefined) => string) | undefined {
  const mapping = readMapping(file, code);
  return (
    mapping && ((at) => sourceByMap(file, { kind: "map", mapping, positionOf }, () => at).file)
  );
}

/** The sources on disk that a built file's map names, but for ours and for packages that do not call us. Each follows its name. */
export function mappedSources(file: string, code: string): [name: string, source: string][] {
  const mapping = readMapping(file, code);
  if (!mapping || !leadsToCalls(mapping, code)) return [];
  return mapping.map.sources
    .filter(
      (source) =>
        !isOwnSource(source) &&
        (source.text !== undefined ||
          source.length === undefined ||
          !source.name.includes("node_modules")),
    )
    .flatMap((source) => {
      const found = locateIn(mapping, source, () => true)?.file;
      return found !== undefined && isFile(found) ? [[source.name, found]] : [];
    });
}

/** Whether a map that ends early is the file's own: it then leads from one of its calls to a call. */
function leadsToCalls(mapping: Mapping, code: string): boolean {
  if (!mapping.endsEarly || mapping.isMinified || mapping.map.lacksColumns) return true;
  const call = new RegExp(String.raw`\b${anyOf(API.fromCaller)}\d*\)?\(`);
  const calls = code.split("\n").flatMap((text, index) => {
    const column = text.search(call);
    return column === -1 ? [] : [{ line: index + 1, column }];
  });
  const leadsToCall = (position: Position): boolean => {
    const traced = traceThrough(mapping, () => position);
    const at = traced?.at();
    if (!traced || !at) return false;
    const { source } = traced;
    const text = source.text ?? readCode(locateIn(mapping, source, () => true)?.file ?? "");
    return text === undefined || holdsCall(text, at, undefined);
  };
  return calls.length === 0 || calls.some(leadsToCall);
}

/** The sources of a whole file, by the strongest evidence. `placed` are those that a plugin wrote into it. */
export function sourcesOfBuilt(file: string, code: string, placed: BuiltSource[] = []): Made {
  const sites = (): Testimony => testimonyFor(placed);
  const mapped = (): Testimony =>
    testimonyFor(mappedSources(file, code).map(([name, source]) => ({ name, source })));
  const sections = lazy(() => sectionsIn(code));
  const origin = lazy(() => originOf(file));
  const made = madeFrom({ file, code, origin, sections, sites, mapped });
  const isPartial = made.by === "comment" && hasUnnamedCalls(code, sections(), made);
  return isPartial ? { by: "nothing", origins: [] } : made;
}

/** Whether a call stands outside the modules that were found. One above the project is no source of its own. */
function hasUnnamedCalls(code: string, sections: readonly Section[], { origins }: Made): boolean {
  const found = new Set(origins.filter(({ source }) => isFile(source)).map(({ name }) => name));
  return [{ start: 0, path: undefined }, ...sections].some(
    ({ start, path = "" }, at) =>
      !found.has(path) &&
      !path.startsWith("..") &&
      callsIn(code.slice(start, sections[at]?.start)).length > 0,
  );
}
