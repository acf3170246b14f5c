// What a built file's map says, for tools that read the file without running it.
import { isFile } from "../shared/disk/look.js";
import { readMapping } from "./maps/chain.js";
import { isOwnSource, locateIn } from "./maps/mapping.js";
import type { Position } from "./maps/position.js";
import { positionOf } from "./script/reading.js";
import { weigh } from "./weigh.js";

/**
 * For a module that is itself compiled: the source of a call at a position in `code`, its text on
 * disk, as an unbound call would find it. Nothing if it has no map.
 */
export function originalsIn(
  file: string,
  code: string,
): ((at: Position | undefined) => string) | undefined {
  const mapping = readMapping(file, code);
  return mapping && ((at) => weigh(file, { kind: "map", mapping, positionOf }, () => at).file);
}

/** The sources on disk that a built file's map names, but for ours and for packages that do not call us. Each follows its name. */
export function mappedSources(file: string, code: string): [name: string, source: string][] {
  const mapping = readMapping(file, code);
  if (!mapping) return [];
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
