import { readMapping } from "../caller/maps/chain.js";
import type { Position } from "../caller/maps/position.js";
import { positionOf } from "../caller/script/reading.js";
import { weigh } from "../caller/weigh.js";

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
