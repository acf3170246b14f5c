// Why something stays behind. The gate and the plan give these as values, and the report words them.

export type Reason =
  // What the gate refuses.
  | "whole root"
  | "git's own"
  | "in the output"
  | "secret"
  | "ignored"
  | "overlooked"
  | "uncommitted"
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
  // Packages.
  | "devDependency"
  | "devDependency of a start script"
  | "undeclared"
  | "not imported"
  // What is committed, but not on disk.
  | "empty submodule"
  | "sparse checkout"
  | "deleted";

/** `about` is a path, a package's name, or the place of a call that names `path`. */
export interface LeftOut {
  readonly about: string;
  readonly reason: Reason;
  readonly path?: string;
}

/** Whether `--include` takes what stays for this reason. */
export function yieldsToInclude(reason: Reason): boolean {
  const reasons: Reason[] = [
    "secret",
    "ignored",
    "overlooked",
    "uncommitted",
    "link out of the project",
  ];
  return reasons.includes(reason);
}

/** Why a file that goes is worth a word. */
export type Caution = "key" | "uncommitted" | "perhaps written" | "excluded" | "pointer";

export const OPEN_DATABASE =
  "a journal lies beside this SQLite file, so it may be open. Close the database, which removes that";
export const MAY_HOLD_SECRETS =
  "it may hold secrets. --include takes it, if it names this very file";
