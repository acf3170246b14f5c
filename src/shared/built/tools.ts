// The front door for what only the commands and the plugins ask. See index.ts.
export { buildOf, howSourceRuns, type SourceBuild } from "./build.js";
export { isToolsName } from "./directories.js";
export { generatedAround, isGenerated, isMade, sourceOfProduct } from "./products.js";
