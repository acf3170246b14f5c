// The second of the two seams: code that looks a position up in a map, and tests the place that it
// gives. A compiler's map has one source, and never loads it.
export { holdsCall, leadsAstray, objectionTo } from "./call/mapped.js";
export { readMappings } from "./maps/look-up.js";
