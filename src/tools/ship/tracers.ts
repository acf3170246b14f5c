// Next, Nitro and Vercel deploy the files that a tracer finds. The plugins and `list --named` tell them
// which files the calls name, by the same rules as `ship`. This is the front door for that. See index.ts.
export { readApplication, sourcesOfPackages, tracedIn } from "./file-tracers.js";
export { Policy } from "./policy/policy.js";
export { builtPartsOf } from "./policy/published.js";
export { packageWithinRoot, sourceOfSite, writtenSitesIn, sourcesAround } from "./read/sources.js";
