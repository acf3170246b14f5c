// Did a tool make this file, and from what? Calls, `check`, `migrate`, `trace` and `ship` all ask here.
//
// origin.ts answers the first half. It goes by the directory that holds the file (output.ts) and by the
// file's own code (tool-code.ts). made-from.ts answers the second half, for a built file: a compiler's
// output has a twin (twin.ts), and a bundle may name its modules in comments (sections.ts).
//
// This is the front door for what a running program needs. tools.ts is the one for the rest, which
// stays out of the library's main file.
export { ownDirectories, sourceNamed } from "./around.js";
export { callsIn } from "./compare-code.js";
export { isCustomaryOutputName, isOutputName } from "./directories.js";
export {
  madeFrom,
  nameAt,
  testimonyFor,
  type Built,
  type BuiltSource,
  type Made,
  type Testimony,
} from "./made-from.js";
export { twinPlacesOf } from "./namesakes.js";
export { isCompiledInPlace, originOf, signOfBuild, type BuiltOrigin } from "./origin.js";
export { isOutputsPackage } from "./output.js";
export { mayNameModules, sectionsIn, type Section } from "./sections.js";
export { callingSourcesAround } from "./sources.js";
export { twinOf } from "./twin.js";
