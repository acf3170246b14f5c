// The first of the two seams: code that reads source maps. A call from plain source never loads it.
export { mappingOf } from "./maps/mapping.js";
export { mapTo, readMap } from "./maps/source-map.js";
export { findScriptMap } from "./script/file.js";
export { sourceByMap } from "./source-by-map.js";
export { readMapJson } from "./maps/map-file.js";
export { mappedSources, originalsIn, sourcesOfBuilt } from "./originals.js";
export { droppedName } from "./script/unnamed.js";
