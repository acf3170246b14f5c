import { Cache } from "../../shared/cache.js";
import { messageOf, quote } from "../../shared/printable.js";
import { mapUrlIn } from "./comment.js";
import { lookUp, type Mapped } from "./look-up.js";
import { readMapJson } from "./map-file.js";
import { findCuts, type Cut, type Position } from "./slices.js";
import { findSource } from "./source-name.js";

/** A position that is worked out only if asked for. A map with one source never asks. */
export type LazyPosition = () => Position | undefined;

/** A place in a file that exists on disk. */
export interface Original {
  file: string;
  at: LazyPosition;
}

export type SourceMap = (at: LazyPosition) => Original | undefined;

interface MapJson {
  version?: unknown;
  sources?: unknown;
  sourceRoot?: unknown;
  mappings?: unknown;
  sections?: { offset: Position; map: MapJson }[];
}

const noMap: SourceMap = () => undefined;
const maps = new Cache<string, SourceMap>();
const warned = new Cache<string, true>();

export function warnOfBrokenMap(file: string, reason: string): undefined {
  if (warned.has(file)) return;
  warned.keep(file, true);
  process.emitWarning(
    `from-root ignores the source map of ${quote(file)} and answers from that file: ${reason}. Rebuild it.`,
    { code: "FROM_ROOT_BROKEN_SOURCE_MAP" },
  );
}

function unlessBroken<Result>(file: string, read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    // A system error, such as too many open files, says nothing about the map.
    if ((error as { syscall?: string }).syscall) throw error;
    return warnOfBrokenMap(file, messageOf(error));
  }
}

/** The map that a file on disk points to. `url` saves reading the file, if it is known. */
export function mapOf(file: string, url?: string): SourceMap {
  return maps.get(file) ?? maps.keep(file, mapAt(url ?? mapUrlIn(file), file));
}

export function mapAt(url: string | undefined, file: string): SourceMap {
  if (!url) return noMap;
  const map = unlessBroken(file, () => {
    const found = readMapJson(url, file);
    return found && parseMap(found.json as MapJson | null, found.directory, file);
  });
  return map ?? noMap;
}

function parseMap(json: MapJson | null, directory: string, file: string): SourceMap {
  if (!json || Number(json.version) !== 3) throw new Error("it is not a source map of version 3");
  if (json.sections) {
    return indexedMap(
      json.sections.map(({ offset, map }) => ({
        line: offset.line + 1,
        column: offset.column,
        map: parseMap(map, directory, file),
      })),
    );
  }
  const { sources, sourceRoot, mappings } = json;
  if (!Array.isArray(sources) || typeof mappings !== "string")
    throw new Error("it lacks sources or mappings");
  return plainMap(
    sources,
    typeof sourceRoot === "string" ? sourceRoot : "",
    mappings,
    directory,
    file,
  );
}

// A function apart from parseMap, so that the closure does not keep the JSON and its sourcesContent.
function plainMap(
  sources: unknown[],
  sourceRoot: string,
  mappings: string,
  directory: string,
  file: string,
): SourceMap {
  let cuts: Cut[] | undefined;
  const mappedAt = (position: Position | undefined): Mapped | undefined =>
    position &&
    unlessBroken(file, () =>
      lookUp(mappings, (cuts ??= findCuts(mappings)), sources.length, position),
    );

  return (at) => {
    const mapped = sources.length > 1 ? mappedAt(at()) : undefined;
    const name = sources.length > 1 ? mapped && sources[mapped.source] : sources[0];
    const original =
      typeof name === "string" ? findSource(name, sourceRoot, directory, file) : undefined;
    return original === undefined
      ? undefined
      : { file: original, at: () => mapped ?? mappedAt(at()) };
  };
}

function indexedMap(sections: (Position & { map: SourceMap })[]): SourceMap {
  return (at) => {
    const position = at();
    if (!position) return undefined;
    const { line, column } = position;
    const section = sections.findLast((start) => (start.line - line || start.column - column) <= 0);
    return section?.map(() => ({
      line: line - section.line + 1,
      column: line === section.line ? column - section.column : column,
    }));
  };
}
