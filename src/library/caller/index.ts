// The front door. Other folders import from here alone, which the linter checks.

// Which source is calling.
export { callerFrames, callingFrame, runningAbove, sourceOf, sourceOfCall } from "./caller.js";
export { basisOf, mayBeBuilt, sourceAt } from "./source.js";
export type { BuiltDoubt, Doubt, OtherPlace, Source } from "./source.js";
export type { PublicFunction, StackFrame } from "./stack/frame.js";
export { filesOnStack } from "./whole-stack.js";

// What a built file was made from, for tools that read it without running it.
export { mappedSources, originalsIn, readMapJson, sourcesOfBuilt } from "./maps.lazy.js";
export { spellings } from "./spellings.js";

// For the preload under Bun.
export { noteRewritten } from "./runtimes.early.js";
