// The call for a path, and whether putting it there is safe. `migrate`, the ESLint rule and `trace` all ask here.
//
// examine.ts reads one module: find/ gives its old paths, and decide.ts advises on each. That asks
// meant.ts or beside.ts which file the program means, and call.ts for a call that names it from this
// source. caveats.ts and alone.ts say where no absolute path would do, and images/
// where a call would fail once it is deployed. edit/ has what else an edit changes.
export { callAsCode, type NewCall } from "./call.js";
export type { Advice } from "./decide.js";
export { importEdit } from "./edit/import.js";
export { unusedAfter } from "./edit/unused.js";
export { examine, lossFinder, readsGlobal, type Examined } from "./examine.js";
export { knownPartOf, pathOf, pathsOf, type OldPath } from "./find/old-path.js";
export { quoted } from "./find/texts.js";
export { dockerfilesIn, type Unmarked } from "./images/index.js";
export { Project, type Package } from "./project.js";
export {
  describeRefusal,
  IF_OWN_DIRECTORY,
  IF_OWN_FILE,
  ON_CONDITION,
  WHERE_OPENED,
  type Refusal,
} from "./refusal.js";
export type { Seen } from "./situation.js";
