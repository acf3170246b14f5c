import { posix } from "node:path";
import loadSourceMapSupport from "inlined:source-map-support";
import { sliceAround, type Cut, type Position } from "./slices.js";

export interface Mapped extends Position {
  /** An index into the map's `sources`. */
  source: number;
}

/**
 * Asks source-map-support where a position came from. Each look-up gets its own copy of the
 * package, over a file system that holds nothing but the map, with numbers for source names.
 * So it needs no `install()`, keeps no file and damages no name.
 */
export function lookUp(
  mappings: string,
  cuts: Cut[],
  sourceCount: number,
  at: Position,
): Mapped | undefined {
  const slice = sliceAround(mappings, cuts, at);
  const sources = Array.from({ length: sourceCount }, (_, index) => String(index));
  const files: Record<string, string> = {
    // Joined at run time, or tools would take the comment for this file's own.
    "/code": ["//# sourceMappingURL", "map"].join("="),
    "/map": JSON.stringify({ version: 3, sources, mappings: slice.mappings }),
  };
  const fs = {
    existsSync: (path: string) => path in files,
    readFileSync: (path: string) => files[path],
  };
  const { mapSourcePosition } = loadSourceMapSupport((id) => (id === "fs" ? fs : posix));
  const { source, line, column } = mapSourcePosition({ ...slice.at, source: "/code" });
  return source === "/code" ? undefined : { source: Number(source.slice(1)), line, column };
}
