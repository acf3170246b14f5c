// Code that only Bun and Deno need. The CommonJS build loads it at import under those, and else never.
export { bundleOfMissingSource } from "./script/bun-build.js";
export { asMappedByDeno } from "./script/deno.js";
export { framesUnderBun, noteRewritten } from "./stack/bun.js";
