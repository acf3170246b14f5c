// A map and a position give a source, as the map names it.
import { MENTION } from "../../../shared/formats/library.js";
import { messageOf } from "../../../shared/text/printable.js";
import { lazy } from "../../../shared/values/cache.js";
import { isOutOfSight } from "../late.js";
import { readMappings } from "../positions.lazy.js";
import { warnOfBrokenMap } from "./broken.js";
import type { Mapped } from "./look-up.js";
import { readMapJson } from "./map-file.js";
import { lastUpTo, type Position } from "./position.js";
import type { MapSource, Part, SourceMap } from "./types.js";

interface MapJson {
  version?: unknown;
  sources?: unknown;
  sourcesContent?: unknown[];
  sourceRoot?: unknown;
  mappings?: unknown;
  sections?: { offset: Position; map: MapJson }[];
}

function unlessBroken<Result>(file: string, read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    // A system error, such as too many open files, says nothing about the map.
    if ((error as { syscall?: string }).syscall || isOutOfSight(error)) throw error;
    return warnOfBrokenMap(file, messageOf(error));
  }
}

/** The map that `file` points to with `url`, unless it is missing or broken. */
export function readMap(url: string, file: string): SourceMap | undefined {
  return unlessBroken(file, () => {
    const found = readMapJson(url, file);
    return found && parseMap(found.json as MapJson | null, found.directory, file);
  });
}

/** A map that gives `source` for every position. */
export function mapTo(source: MapSource, siblings: readonly MapSource[] = []): SourceMap {
  return {
    sources: [source, ...siblings],
    lacksColumns: false,
    sourceAt: () => ({ source, at: () => undefined }),
  };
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
  const { sources, sourcesContent, mappings } = json;
  if (!Array.isArray(sources) || typeof mappings !== "string")
    throw new Error("it lacks sources or mappings");
  const sourceRoot = typeof json.sourceRoot === "string" ? json.sourceRoot : "";
  const named = sources.map((name: unknown, index): MapSource => {
    const content = sourcesContent?.[index];
    const hasContent = typeof content === "string";
    return {
      name: typeof name === "string" ? name : "",
      sourceRoot,
      directory,
      text: hasContent && MENTION.test(content) ? content : undefined,
      length: hasContent ? content.length : undefined,
    };
  });
  return plainMap(named, mappings, file);
}

// A function apart from parseMap, so that the closure does not keep the JSON and its sourcesContent.
function plainMap(sources: MapSource[], mappings: string, file: string): SourceMap {
  const decoded = lazy(() => readMappings(mappings));
  const mappedAt = (position: Position | undefined): Mapped | undefined =>
    position && unlessBroken(file, () => decoded().lookUp(position));

  const lines = lazy(() =>
    decoded().lines((index) => (sources[index]?.text ? sources[index] : undefined)),
  );
  const part: Part = { sources, linesOf: (source) => lines().get(source) };

  return {
    sources,
    lacksColumns: !mappings.includes(","),
    // A single segment only names the source of the whole file.
    lineCount: () => (/[,;]/.test(mappings) ? mappings.split(";").length : undefined),
    sourceAt(position) {
      const at = lazy(() => mappedAt(position()));
      const index = sources.length > 1 ? at()?.source : 0;
      const source = index === undefined ? undefined : sources[index];
      return source?.name ? { source, at, part } : undefined;
    },
  };
}

function indexedMap(sections: (Position & { map: SourceMap })[]): SourceMap {
  return {
    sources: sections.flatMap(({ map }) => map.sources),
    lacksColumns: false,
    sourceAt(at) {
      const position = at();
      const section = position && sections[lastUpTo(sections, position)];
      if (!position || !section) return undefined;
      const { line, column } = position;
      return section.map.sourceAt(() => ({
        line: line - section.line + 1,
        column: line === section.line ? column - section.column : column,
      }));
    },
  };
}
