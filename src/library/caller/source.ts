import { dirname } from "node:path";
import type { Built, BuiltSource } from "../../shared/built/index.js";

/** How a source is known. See "How sure the answer is" in docs/deciding.md. */
export type Basis = "given" | "build" | "map" | "file" | "guess";

/** What is known of a call in a file that no map leads on from. */
export interface Hints extends Partial<Pick<Built, "line" | "sections">> {
  /** Missing if the file has no map that covers the call. */
  readonly map?: MapHint | undefined;
}

/** What a map says about a call whose source it did not find on disk. */
export type MapHint =
  /** The call may have been moved, so the map's word does not count, and nor does weaker evidence. */
  | { readonly kind: "unreliable" }
  /** `locate` gives nothing for a name that leads nowhere, such as a URL. */
  | { readonly kind: "names a source"; locate(): BuiltSource[] };

/** What speaks against a source. */
export type Doubt =
  /** No map leads on from the file, which a tool may have built all the same. See places.ts. */
  | { readonly kind: "unmapped"; readonly hints: Hints }
  /** A plugin or a map names the source, but it is not on disk. `built` is the file that was made from it. */
  | { readonly kind: "absent"; readonly built: string }
  /** The call may be in another file: one of `others`, or any at all. */
  | {
      readonly kind: "misplaced";
      readonly cause: string;
      readonly others: readonly string[] | "any";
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

/** The doubt about any file that no map leads on from. Build output is JavaScript. */
export function mayBeBuilt(file: string, hints: Hints = {}): Doubt | undefined {
  return file.endsWith("js") ? { kind: "unmapped", hints } : undefined;
}

/** The running file itself, for want of a map that leads on. */
export function unmappedSource(file: string, hints?: Hints): Source {
  return sourceAt(file, file, "file", mayBeBuilt(file, hints));
}
