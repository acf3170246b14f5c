// Which source file is calling? A stack names only the script that runs, which a build may have made.
//
// stack/ captures the frame above a call. script/ says which file runs there, and with which source map.
// maps/ follows that map to a file on disk, and call/ tests that the place it gives really holds this
// call. caller.ts takes these steps in turn, and remembers each answer. The result is a `Source`
// (source.ts): a file, the evidence for it, and any doubt about it. Where no map or plugin names the
// source, places.ts infers it.
export {
  callerFrames,
  callingFrame,
  filesOnStack,
  runningAbove,
  sourceOf,
  sourceOfCall,
} from "./caller.js";
export { callerNotFound } from "./not-found.js";
export { basisOf, placesOf, type Places, type SourcePlace } from "./places.js";
export { mayBeBuilt, sourceAt, type Doubt, type Source } from "./source.js";
export type { PublicFunction, StackFrame } from "./stack/frame.js";

// What a built file was made from, for tools that read it without running it.
export { mappedSources, originalsIn, readMapJson, sourcesOfBuilt } from "./maps.lazy.js";
export { spellings } from "./spellings.js";

// For the preload under Bun.
export { noteRewritten } from "./runtimes.early.js";
