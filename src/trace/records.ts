// What a watched process leaves for the report: one line of JSON for each thing that it saw first.
import { installedPackageOf } from "../shared/layout/installed.js";
import { toPosix } from "../shared/layout/paths.js";
import { Cache } from "../shared/values/cache.js";

/** Names the directory for the records. Each thread appends to a file of its own. */
export const RECORDS = "_FROM_ROOT_TRACE";
/** Set for the children of a program that has chosen their working directory from its own place. */
export const SETTLED = "_FROM_ROOT_TRACE_SETTLED";

/** A line of a stack. Node's own files keep their `node:` names. */
export interface StackLine {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Where a path was made from the working directory. It is that directory itself if a library only asked for it. */
export interface CwdOrigin {
  readonly path: string;
  readonly stack: readonly StackLine[];
}

export interface FileUse {
  readonly kind: "use";
  readonly action: "read" | "wrote" | "missed" | "ran" | "entered";
  /** Absolute. If it was given so, the report has yet to decide whether it was made from `cwd`. */
  readonly path: string;
  readonly isRelative: boolean;
  readonly cwd: string;
  /** Empty for an ES module that Node loads, unless it is known where its path was made. */
  readonly stack: readonly StackLine[];
  readonly origin?: CwdOrigin | undefined;
  /** The process's script and its arguments. */
  readonly argv: readonly string[];
  /** The script of a package.json that it runs in. */
  readonly script?: string | undefined;
}

export type Recorded =
  | FileUse
  | { readonly kind: "start"; readonly main: string | undefined }
  /** What could not be watched: a native addon's file, another runtime, or more places than the limit. */
  | { readonly kind: "addon" | "runtime" | "limit"; readonly name: string };

export const isNodes = (file: string): boolean => file.startsWith("node:");

/** Package managers that are not installed into a node_modules. */
const MANAGER =
  /\/(?:share\/nodejs\/|corepack\/(?:v\d+\/)?|\.(?=yarn\/))(\w+)|\/(yarn|pnpm)(?:-v?[\d.]+)?\/(?:lib|bin|dist)\/|\/\.(pnp)\./;

/** The package that a file belongs to. Nothing for the user's own. */
export function libraryOf(file: string): string | undefined {
  return libraries.has(file) ? libraries.get(file) : libraries.keep(file, findLibrary(file));
}

const libraries = new Cache<string, string | undefined>();

function findLibrary(file: string): string | undefined {
  const directory = installedPackageOf(file);
  const match = directory
    ? /(?:@[^/]+\/)?[^/]+$|(?<=\.store\/)(.+?)-(?:npm|virtual|file)-.*/.exec(toPosix(directory))
    : MANAGER.exec(toPosix(file));
  return match ? (match.slice(1).find(Boolean) ?? match[0]) : undefined;
}

export const isUsers = (file: string): boolean => !isNodes(file) && libraryOf(file) === undefined;
