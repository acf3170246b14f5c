// Did a tool make this file, and from what? Calls, `check`, `migrate`, `trace` and `ship` all ask here.
//
// origin.ts answers the first half. It goes by evidence: the file's directory (directories.ts,
// declared.ts) or its code (tool-code.ts). With none, a source of like name (twin.ts) counts only if it
// accounts for the file's text (likeness.ts). made-from.ts answers the second half, for a built file.
//
// This is the front door for what a running program needs. tools.ts is the one for the rest, which
// stays out of the library's main file.
export { ownDirectories, sourceNamed } from "./around.js";
export { callsIn } from "./compare-code.js";
export { isOutputName } from "./directories.js";
export { madeFrom, nameAt, type Built, type Made } from "./made-from.js";
export { originOf, signOfBuild, type Origin } from "./origin.js";
export { mayNameModules, sectionsIn, type Section } from "./sections.js";
export { callingSourcesAround } from "./sources.js";
export { twinOf, twinPlacesOf } from "./twin.js";
