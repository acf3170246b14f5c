// Why something stays behind. The gate and the plan give these as values, and the report words them.

export type Reason =
  // What the gate refuses.
  | "whole root"
  | "git's own"
  | "in the output"
  | "secret"
  | "ignored"
  | "overlooked"
  | "copy of a private file"
  | "uncommitted"
  | "excluded"
  | "database without git"
  | "link to what stays"
  | "link out of the project"
  | "link in a circle"
  | "no file"
  | "open database"
  // What the code can or must do without.
  | "settings that are loaded"
  | "settings that may be loaded"
  | "optional import"
  | "missing"
  | "outside the root"
  | "needed for an install"
  | "made anew by the build"
  | "written by the program"
  // Packages.
  | "devDependency"
  | "devDependency of a start script"
  | "undeclared"
  | "not imported"
  // What is committed, but not on disk.
  | "empty submodule"
  | "sparse checkout"
  | "deleted";

/** `about` is a path, a package's name, or the place of a call that names `path`. For a copy, `path` is its original. */
export interface LeftOut {
  readonly about: string;
  readonly reason: Reason;
  readonly path?: string;
}

/** A file that may be private, and that the program may need. `ship` stops until the user decides. */
export interface Undecided {
  readonly about: string;
  readonly reason: "uncommitted" | "database in the output" | "private copy in the output";
}

/** Whether `--include` takes what stays for this reason. */
export function yieldsToInclude(reason: Reason): boolean {
  const reasons: Reason[] = [
    "secret",
    "ignored",
    "overlooked",
    "copy of a private file",
    "uncommitted",
    "database without git",
    "link out of the project",
  ];
  return reasons.includes(reason);
}

/** Why a file that goes is worth a word. */
export type Caution = "key" | "uncommitted" | "perhaps written" | "excluded" | "pointer";

export const OPEN_DATABASE =
  "a journal lies beside this SQLite file, so it may be open. Close the database, which removes the journal";
export const LFS_POINTER = "it is only a Git LFS pointer. Fetch the file: git lfs pull";
export const NOT_CHECKED_OUT =
  "it is committed, but not in this sparse checkout. Fetch it: git sparse-checkout disable";
export const MAY_HOLD_SECRETS =
  "it may hold secrets. To take it, name the file itself with --include";
