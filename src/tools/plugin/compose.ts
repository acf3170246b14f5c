import loadRemapping from "inlined:@jridgewell/remapping";
import { lazy } from "../../shared/values/cache.js";
import type { Edited, SourceMapJson } from "./edit.js";

const remapping = lazy(() => loadRemapping().default);

/** The rewrite's map, led on through the map that the code came with. For tools that do not chain maps. */
export function composedMap(edited: Edited, earlier: unknown): SourceMapJson {
  const own = edited.map();
  if (!earlier) return own;
  // The loader is asked about our one source, and then about each source of the earlier map.
  const maps = [earlier];
  const mapOfSource = (): unknown => maps.shift() ?? null;
  try {
    return {
      ...remapping()({ ...own, sources: ["."] } as never, mapOfSource as never),
    } as SourceMapJson;
  } catch {
    return own; // a broken map is no reason to fail the build
  }
}
