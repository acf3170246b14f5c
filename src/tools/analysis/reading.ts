// What reading a project's sources gives. `check`, `ship`, `list --named` and the plugins rest on it.
import { basename, dirname, join, relative } from "node:path";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { isWithin } from "../../shared/layout/paths.js";
import { placeText, type CodePlace } from "./syntax/place.js";
import type { CallBase } from "./values/value.js";

/** A path that the code names. */
export interface NamedPath {
  /** Where to report it, and the expression that makes it, which may be in a function that is called there. */
  readonly at: CodePlace;
  readonly made: CodePlace;
  /** The call that it goes back to, through all that was joined to it. */
  readonly call: CodePlace;
  /** Absolute, with holes, and its longest whole directory or file. */
  readonly pattern: string;
  readonly path: string;
  readonly base: CallBase;
  /** A part is only ever made into other paths, which are named themselves. */
  readonly use: "read" | "optional" | "written" | "part";
  /** What reads it, where that is known. Anything else may add a suffix, or take it for a glob. */
  readonly reader: "file" | "module" | undefined;
  /** Unset if the program may never read it. */
  readonly isSure: boolean;
  /** Set if it is only printed, or given to functions that are not known. */
  readonly isHandedOn: boolean;
  /** Set if the program does nothing with it but write there. */
  readonly isOnlyWritten: boolean;
  /** Set if `mkdirs` makes a directory of it, and it is then used as a file. */
  readonly isDirectoryForFile: boolean;
  /** Whether it is made from another path. */
  readonly isJoined: boolean;
  /** Whether it lies in a directory that the program makes. */
  readonly isInOutput: boolean;
  /** For a file that is written: whether its directory is made too. */
  readonly makesParent: boolean | undefined;
  /** The path that it was made from, if that is missing already. */
  readonly cause: { readonly at: CodePlace; readonly path: string } | undefined;
}

export interface Unread {
  readonly at: CodePlace;
  readonly made?: CodePlace;
  /** The call that it goes back to, if that is elsewhere. */
  readonly call?: CodePlace;
  readonly why: string;
  /** Set if its base is known. */
  readonly named?: NamedPath | undefined;
}

export interface Unparsed {
  readonly file: string;
  readonly why: string;
}

export interface ProjectPaths {
  /** How many calls of our functions there are. */
  readonly calls: number;
  readonly named: NamedPath[];
  readonly unread: Unread[];
  readonly throwing: { readonly at: CodePlace; readonly why: string; readonly isSure: boolean }[];
  readonly unparsed: Unparsed[];
  /** The files that other modules can get a path from, or a way of making one; and all that were read, with their imports. */
  readonly offering: ReadonlySet<string>;
  readonly read: ReadonlyMap<string, readonly string[]>;
}

/** What is learnt of the paths themselves. */
export type Paths = Omit<ProjectPaths, "unparsed" | "offering" | "read">;

/** The same path, from another base. */
export function movedTo(named: NamedPath, directory: string): NamedPath {
  const moved = (path: string): string => join(directory, relative(named.base.directory, path));
  return {
    ...named,
    path: moved(named.path),
    pattern: moved(named.pattern),
    base: { ...named.base, directory },
  };
}

/** A library's `fromApp` means the project that is being deployed, whose root is `root`. */
export function forApplication(named: NamedPath, root: string): NamedPath {
  const { base } = named;
  if (
    base.by !== "fromApp" ||
    (installedPackageOf(dirname(base.origin)) === undefined && isWithin(root, base.origin))
  )
    return named;
  return movedTo({ ...named, base: { ...base, markers: undefined } }, root);
}

/** The place of an unread call, and that of the expression which it leads to. */
export function whereUnread({ at, made = at }: Unread): string {
  return placeText(at) === placeText(made)
    ? placeText(at)
    : `${placeText(at)}, by way of line ${made.line} of ${basename(made.file)}`;
}
