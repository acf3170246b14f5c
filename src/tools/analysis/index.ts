// Reads source code without running it. All tools ask here what a file imports and which paths it names.
//
// syntax/ parses a module and knows its scopes. values/ works out what an expression may be, with a hole
// for each part that only a run would show. resolver.ts says which file an import means, and table/ what
// each function and library does with a path. read.ts puts these together for a whole project, and
// check.ts judges the paths that it finds by what is on disk.

// Which files there are to read, and what their imports mean.
export { likelyImportsIn } from "../../shared/text/imports.js";
export { LocalCopies, pathInRange } from "./copies.js";
export { mayUseLibrary, mentionsLibrary } from "./imports.js";
export {
  fileAt,
  isRelative,
  lookUpPackage,
  ownFilesOf,
  packageNamedBy,
  redirected,
  ImportResolver,
  specifierOf,
  type Disk,
} from "./resolver.js";
export {
  holdsTemplates,
  isConfigFile,
  isNamedLikeTest,
  isWritten,
  seemsTest,
  sourcesIn,
  withImported,
  withoutTests,
} from "./sources.js";

// What their calls name, and whether that is at fault.
export { check, missingPartOf, type CheckMessage } from "./check.js";
export { marksIn, type Edit } from "./editor/marks.js";
export { describeFault } from "./fault.js";
export {
  expressionOf,
  matchesOf,
  pathsNamedBy,
  pathsToCopy,
  wholePartOf,
  withPlaceholders,
} from "./patterns.js";
export { readPaths } from "./read.js";
export {
  forApplication,
  movedTo,
  whereUnread,
  type NamedPath,
  type ProjectPaths,
  type Unparsed,
  type Unread,
} from "./reading.js";
export { PathChecker } from "./verdict.js";

// What functions and libraries do with a path.
export { effectOfFs, takesPattern, useBy } from "./table/functions.js";
export {
  argumentsFromCwd,
  isLibrarysObject,
  optionAt,
  parametersOf,
  pathsGivenBy,
  type Call,
  type GivenPath,
} from "./table/given.js";
export { DEFAULT_PLACES, PATH_PARAMETERS, type PathParameter } from "./table/libraries.js";

// The parser and the evaluator, for those that rewrite code or follow its imports.
export { isGuarded } from "./syntax/guards.js";
export { isEsModule } from "./syntax/kind.js";
export { moduleOf, operationsIn, statementsOf, type Module } from "./syntax/module.js";
export {
  bare,
  contains,
  isCall,
  isFunction,
  isMember,
  isTypeWrapper,
  keyText,
  lastName,
  leavesOf,
  literalText,
  parseScripts,
  specifierIn,
  visit,
  type CallNode,
} from "./syntax/parse.js";
export { placeOf, placeText, type CodePlace } from "./syntax/place.js";
export { reachOf } from "./syntax/reach.js";
export { isExported, referencesTo } from "./syntax/references.js";
export { add } from "./syntax/scope.js";
export { isSentElsewhere } from "./syntax/sent.js";
export { CwdOrigins, type CwdConstant } from "./values/cwd-origins.js";
export { Evaluator, type Host } from "./values/evaluator.js";
export { ownModules, type OwnModules } from "./own-modules.js";
export { Meanings } from "./values/meanings.js";
export { isLibrary } from "./values/properties.js";
export { FILE_URL, dottedNameOf, withoutScheme } from "./values/texts.js";
export { HOLE, text, type Alternative, type Context, type Value } from "./values/value.js";
