// The entry from-root. To follow a call, start at library/resolve/from.ts.
//
// library/ is all that a user's program loads, and tools/ is what a developer runs. shared/ holds what
// both need. docs/architecture.md leads through them.
export { CallerNotFoundError, PathEscapeError, RootNotFoundError } from "./shared/errors.js";
export { explainRoot, type RootExplanation } from "./library/resolve/explain.js";
export { callerFile, thisFile } from "./library/resolve/files.js";
export { fromApp, fromHere, fromPackage, fromRoot } from "./library/resolve/from.js";
export type { Options } from "./library/resolve/options.js";
export { createResolver, type Resolver } from "./library/resolve/resolver.js";
export type { Marker } from "./library/root/markers.js";
export { setRoot, withRoot } from "./library/root/overrides.js";
export { presets } from "./library/root/presets.js";
export { clearCache } from "./shared/values/cache.js";
