// Which source file is calling? A stack names only the script that runs, which a build may have made.
//
// stack/ captures the frame above a call. script/ says which file runs there, and with which source map.
// maps/ follows that map to a file on disk, and call/ tests that the place it gives really holds this
// call. caller.ts takes these steps in turn, and remembers each answer. The result is a `Source`
// (source.ts): a file, the evidence for it, and any doubt about it.
export {
  callerFrames,
  callingFrame,
  filesOnStack,
  runningAbove,
  sourceOf,
  sourceOfCall,
} from "./caller.js";
export { basisOf, mayBeBuilt, sourceAt } from "./source.js";
export type { BuiltDoubt, Doubt, OtherPlace, Source } from "./source.js";
export type { PublicFunction, StackFrame } from "./stack/frame.js";

// What a built file was made from, for tools that read it without running it.
export { mappedSources, originalsIn, readMapJson, sourcesOfBuilt } from "./maps.lazy.js";
export { spellings } from "./spellings.js";

// For the preload under Bun.
export { noteRewritten } from "./runtimes.early.js";
