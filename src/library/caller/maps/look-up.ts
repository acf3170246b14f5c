import { posix } from "node:path";
import loadSourceMapSupport from "inlined:source-map-support";
import type { Position } from "./position.js";
import { findCuts, mappedLines, sliceAround, type Cut } from "./slices.js";

export interface Mapped extends Position {
  /** An index into the map's `sources`. */
  source: number;
}

type Reader = (map: string, column: number) => Position & { source: string };

/** The package keeps every map that it has read, so it is replaced after this many. */
const MAPS_FOR_EACH_COPY = 200;
let reader: Reader | undefined;
let mapsRead = 0;

/**
 * A copy of source-map-support over a file system that holds nothing but the map in question, with
 * numbers for source names. So it needs no `install()` and damages no name.
 */
function newReader(): Reader {
  let current = "";
  const fs = {
    existsSync: () => true,
    // Joined at run time, or tools would take the comment for this file's own.
    readFileSync: (path: string) =>
      path.endsWith(".map") ? current : ["//# sourceMappingURL", `${path}.map`].join("="),
  };
  const { mapSourcePosition } = loadSourceMapSupport((id) => (id === "fs" ? fs : posix));
  return (map, column) => {
    current = map;
    return mapSourcePosition({ source: `/code${mapsRead}`, line: 1, column });
  };
}

/** Asks source-map-support where a position came from. */
export function lookUpPosition(mappings: string, cuts: Cut[], at: Position): Mapped | undefined {
  const slice = sliceAround(mappings, cuts, at);
  if (mapsRead % MAPS_FOR_EACH_COPY === 0) reader = newReader();
  mapsRead++;
  const map = { version: 3, sources: slice.sources.map(String), mappings: slice.mappings };
  const { source, line, column } = reader!(JSON.stringify(map), at.column);
  return source.startsWith("/code") ? undefined : { source: Number(source.slice(1)), line, column };
}

export interface Mappings {
  lookUp(at: Position): Mapped | undefined;
  lines<Key>(keyOf: (source: number) => Key | undefined): Map<Key, Set<number>>;
}

/** Throws if they are malformed. */
export function readMappings(mappings: string): Mappings {
  const cuts = findCuts(mappings);
  return {
    lookUp: (at) => lookUpPosition(mappings, cuts, at),
    lines: (keyOf) => mappedLines(mappings, keyOf),
  };
}
