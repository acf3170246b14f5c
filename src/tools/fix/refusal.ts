// Why a path gets no call, and what the user can do about it.

export interface Refusal {
  /** A clause, as in "it leads out of the working directory". */
  readonly why: string;
  /** A sentence without its full stop. It is missing where the path works from any directory as it is. */
  readonly remedy?: string | undefined;
  /** The kinds of reason that some caller treats in a way of its own. `migrate --app` may lift each. */
  readonly cause?: "written" | "absent" | "user's directory" | undefined;
}

export const isRefusal = (value: object): value is Refusal => "why" in value;

/** For a path that may be meant to count from wherever the program is started. */
export const IF_OWN_FILE =
  "If it means the project's own file, name that with fromRoot. Otherwise add // from-root-ignore";

/** The same for `process.cwd()` itself. */
export const IF_OWN_DIRECTORY =
  "If it means the project's own directory, get that from fromRoot. Otherwise add // from-root-ignore";

export const ON_CONDITION: Refusal = {
  why: "a condition chooses one of several paths",
  remedy: "Replace each relative string with a call, such as fromRoot",
};

/** For a path whose string has other uses, in which it must stay relative. */
export const WHERE_OPENED = "Make it absolute only where the file is opened";

/** For code in which no call of ours can be trusted to work. */
export const WITHOUT_LIBRARY =
  "If it has to work from any directory, build it from __dirname or import.meta.dirname";

/** The reason and the remedy as one text, without a full stop at its end. */
export function describeRefusal({ why, remedy }: Refusal): string {
  return remedy === undefined ? why : `${why}. ${remedy}`;
}
