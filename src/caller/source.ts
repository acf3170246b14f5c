import { dirname } from "node:path";
import { onRealDisk } from "../shared/disk/real-fs.js";
import { lazy } from "../shared/values/cache.js";
import { signOfBuild } from "./script/built.js";
import { inferredDirectories } from "./script/inferred.js";

/** How a source is known. See "How sure the answer is" in docs/reference.md. */
export type Basis = "given" | "build" | "map" | "file" | "guess";

/** What speaks against a source. */
export type Doubt =
  /**
   * The file may be build output, or its source is absent. `others` are the directories that may hold
   * its data instead. Both read the disk, so they are asked only when it matters.
   */
  | {
      readonly kind: "built";
      cause(): string | undefined;
      others(): readonly string[];
      readonly mend?: string;
    }
  /** The call may be in another file: one of `others`, or any if those are not known. */
  | {
      readonly kind: "misplaced";
      readonly cause: string;
      readonly others: readonly string[] | undefined;
      readonly mend?: string | undefined;
    }
  /** The source's place cannot be known. */
  | { readonly kind: "unknowable"; error(): Error };

/** The calling file, with the reasons for it. Answers, warnings, errors and explanations are all made from it. */
export interface Source {
  readonly file: string;
  readonly directory: string;
  readonly running: string;
  /** What it rests on, unless the doubt holds. */
  readonly evidence: Exclude<Basis, "guess">;
  readonly doubt: Doubt | undefined;
  /** The running file as the module loader knows it, where that differs. */
  readonly loadedAs?: string | undefined;
}

export function sourceAt(
  file: string,
  running: string,
  evidence: Source["evidence"],
  doubt?: Doubt,
): Source {
  return { file, directory: dirname(file), running, evidence, doubt };
}

/** The doubt about any file that no map leads on from. Build output is JavaScript. */
export function mayBeBuilt(
  file: string,
  content?: string,
  others = (): string[] => inferredDirectories(file),
): Doubt | undefined {
  if (!file.endsWith("js")) return undefined;
  const cause = lazy(() => onRealDisk(() => signOfBuild(file, content)));
  // A source that a map names has no other place, unless it is evidently built itself.
  const isWritten = (): boolean => content !== undefined && cause() === undefined;
  return { kind: "built", cause, others: lazy(() => (isWritten() ? [] : onRealDisk(others))) };
}

export function basisOf({ evidence, doubt }: Source): Basis {
  return doubt && (doubt.kind !== "built" || doubt.cause() !== undefined) ? "guess" : evidence;
}

/** The running file itself, for want of a map that leads on. */
export function unmappedSource(file: string, others?: () => string[]): Source {
  return sourceAt(file, file, "file", mayBeBuilt(file, undefined, others));
}
