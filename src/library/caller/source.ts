import { dirname } from "node:path";
import {
  callingSourcesAround,
  madeFrom,
  originOf,
  sectionsIn,
  signOfBuild,
  type Built,
  type Origin,
} from "../../shared/built/index.js";
import { isFile, readCode } from "../../shared/disk/look.js";
import { onRealDisk } from "../../shared/disk/real-fs.js";
import { unlessLean } from "../../shared/formats/lean.js";
import { lazy } from "../../shared/values/cache.js";

/** How a source is known. See "How sure the answer is" in docs/deciding.md. */
export type Basis = "given" | "build" | "map" | "file" | "guess";

/** A directory that a call may mean, besides that of its `Source`. */
export interface OtherPlace {
  readonly directory: string;
  /** Set if its source is on disk, or was when `ship` looked. */
  readonly isKnown?: boolean;
}

/** The file may be build output, or its source is absent. Its functions read the disk, so they are asked only when it matters. */
export interface BuiltDoubt {
  readonly kind: "built";
  cause(): string | undefined;
  /** Each is the source of the one before; or, with `isSource`, the output. */
  others(): readonly OtherPlace[];
  /** The sources on disk that the call may be in, for when `others` knows none. */
  readonly candidates?: (() => readonly string[]) | undefined;
  readonly isSource?: true;
  /** Set if several modules may share the file's directory. */
  readonly isBundle?: boolean | undefined;
  readonly fix?: string;
}

/** What speaks against a source. */
export type Doubt =
  | BuiltDoubt
  /** The call may be in another file: one of `others`, or any if those are not known. */
  | {
      readonly kind: "misplaced";
      readonly cause: string;
      readonly others: readonly string[] | undefined;
      readonly fix?: string | undefined;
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

/** What is known of a call in a file that no map leads on from. */
export type Hints = Partial<Pick<Built, "line" | "sections" | "mapped">> & { isBundle?: boolean };

function sourcePlacesOf(file: string, origin: Origin, hints: Hints = {}, depth = 0): OtherPlace[] {
  // A map that is only in memory leaves no sign in the file.
  if (origin.by === "hand" && !hints.mapped) return [];
  const code = readCode(file) ?? "";
  const { by, origins } = madeFrom({
    file,
    code,
    origin: () => origin,
    sections: lazy(() => sectionsIn(code)),
    ...hints,
  });
  // Without a line, a bundle's comments do not say which module is meant.
  const sources = by === "comment" && origins.length > 1 ? [] : origins;
  return sources.flatMap(({ source }) => {
    const isThere = isFile(source);
    // What was bundled may itself have been compiled.
    const isOutput = by === "comment" && isThere && source.endsWith("js") && depth < 4;
    return [
      { directory: dirname(source), isKnown: isThere || by === "record" },
      ...(isOutput ? sourcePlacesOf(source, originOf(source), {}, depth + 1) : []),
    ];
  });
}

const findCandidates = /* @__PURE__ */ unlessLean(callingSourcesAround);

/** The doubt about any file that no map leads on from. Build output is JavaScript. */
export function mayBeBuilt(file: string, content?: string, hints?: Hints): Doubt | undefined {
  if (!file.endsWith("js")) return undefined;
  const origin = lazy(() => onRealDisk(() => originOf(file, content)));
  const cause = lazy(() => onRealDisk(() => signOfBuild(file, origin())));
  // A source that a map names has no other place, unless it is evidently built itself.
  const isWritten = (): boolean => content !== undefined && cause() === undefined;
  const others = lazy(() =>
    isWritten() ? [] : onRealDisk(() => sourcePlacesOf(file, origin(), hints)),
  );
  const candidates = findCandidates && lazy(() => onRealDisk(() => findCandidates(file)));
  return { kind: "built", cause, others, candidates, isBundle: hints?.isBundle };
}

export function basisOf({ evidence, doubt }: Source): Basis {
  return doubt && (doubt.kind !== "built" || doubt.cause() !== undefined) ? "guess" : evidence;
}

/** The running file itself, for want of a map that leads on. */
export function unmappedSource(file: string, hints?: Hints): Source {
  return sourceAt(file, file, "file", mayBeBuilt(file, undefined, hints));
}
