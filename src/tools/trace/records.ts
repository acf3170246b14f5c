// What a watched process leaves for the report: one line of JSON for each thing that it saw first.

/** Names the directory for the records. Each thread appends to a file of its own. */
export const RECORDS = "_FROM_ROOT_TRACE";
/** Set for the children of a program that has chosen their working directory from its own place. */
export const SETTLED = "_FROM_ROOT_TRACE_SETTLED";
/** Under `--elsewhere`, names the scratch directory that holds the working directory. */
export const SCRATCH = "_FROM_ROOT_TRACE_SCRATCH";
/** The ids of the watched processes above a process, with commas. */
export const PARENTS = "_FROM_ROOT_TRACE_PARENTS";
/** An empty file of this name among the records says that some could not be written. */
export const LOST = "lost";

/** A line of a stack. Node's own files keep their `node:` names. */
export interface StackLine {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Where a path was made from the working directory. */
export interface CwdOrigin {
  /** With "asking", nothing is known but that the working directory was asked for, and `path` is that. */
  readonly by: "resolve" | "join" | "asking";
  readonly path: string;
  readonly stack: readonly StackLine[];
}

export interface FileUse {
  readonly kind: "use";
  readonly action: "read" | "wrote" | "missed" | "ran" | "entered";
  /** Absolute. */
  readonly path: string;
  /**
   * How the program gave it. An absolute one in the scratch directory has come from the working
   * directory. Of any other absolute one, the report has yet to decide that.
   */
  readonly form: "relative" | "in scratch" | "absolute";
  readonly cwd: string;
  /** Empty where Node opens the file later, with no frame of the program's. */
  readonly stack: readonly StackLine[];
  readonly origin?: CwdOrigin | undefined;
  /** The argument of the process that the path has come from. */
  readonly argument?: string | undefined;
}

/** The first record of a process or a worker. A worker repeats what its process has recorded. */
export interface Start {
  readonly kind: "start";
  /** The script, as Node names it. */
  readonly main: string | undefined;
  readonly pid: number;
  /** The watched processes that it descends from. */
  readonly parents: readonly number[];
  /** The script of a package.json that it runs in. */
  readonly script?: string | undefined;
  /** What `-r` and `--import` load before it. */
  readonly preloads: readonly string[];
  /** For a worker: where it was started. */
  readonly stack: readonly StackLine[];
}

/** A part of the run that was not watched. `name` is an addon's file, a program, a runtime, a flag or a number. */
export interface Gap {
  readonly kind: "gap";
  readonly why: "addon" | "program" | "runtime" | "flag" | "options" | "limit" | "lost";
  readonly name: string;
}

/** A source of the user's that was read. Under a test runner, nothing else may show which code is theirs. */
export interface SourceRead {
  readonly kind: "source";
  readonly file: string;
}

export type Recorded = Start | FileUse | SourceRead | Gap;

/** What one process or worker has done. */
export interface Thread {
  readonly start: Start;
  readonly uses: readonly FileUse[];
  readonly sourcesRead: readonly string[];
}
