// The front door. Other folders import from here alone, which the linter checks.

// Which source is calling.
export { callerFrames, callingFrame, runningAbove, sourceOf, sourceOfCall } from "./caller.js";
export { basisOf, mayBeBuilt, sourceAt, type Doubt, type Source } from "./source.js";
export type { Entry, Frame } from "./stack/frame.js";
export { filesOnStack } from "./whole-stack.js";

// What a built file was made from, for tools that read it without running it.
export { mappedSources, originalsIn, readMapJson } from "./maps.lazy.js";
export { isMinified, mapUrlIn } from "./maps/comment.js";
export { hasSameCalls, looksBuilt, signOfBuild, twinOf, twinPlacesOf } from "./script/built.js";
export { commentedSources } from "./script/inferred.js";
export { spellings } from "./spellings.js";

// For the preload under Bun.
export { isBuiltByBun } from "./script/bun-build.js";
export { noteRewritten } from "./stack/bun.js";
