import { mayNameModules, sectionsIn, type Section } from "../../../shared/built/index.js";
import { readCode } from "../../../shared/disk/look.js";
import { builtin } from "../../../shared/process/runtime.js";
import { lazy } from "../../../shared/values/cache.js";
import type { Position } from "../maps/position.js";
import type { Mapping } from "../maps/types.js";
import type { StackFrame } from "../stack/frame.js";

/** How the positions in a running script lead to sources. */
export type ScriptMap =
  | {
      readonly kind: "no map";
      /** The modules that the running code names in comments. */
      readonly sections: () => readonly Section[];
      /** Whether there may be several. */
      readonly isBundle: boolean;
    }
  | {
      readonly kind: "map";
      readonly mapping: Mapping;
      /** A frame's position in the code that the map describes. */
      positionOf(frame: StackFrame): Position | undefined;
      /** Set if the map may describe other code, and there is no way to find out. */
      readonly isUnproven?: true;
    }
  | { readonly kind: "map of other code"; readonly cause: string; readonly fix?: string };

/** One piece of code that the engine has loaded. */
export interface RunningScript {
  /** The file that runs. */
  readonly file: string;
  /** The name that the module loader knows it by, where that is another. */
  readonly loadedAs?: string;
  /** Set if the script is by definition its own source. */
  readonly standsForItself?: true;
  /** Reads the disk, so it is called once, and only if the source is wanted. */
  read(): ScriptMap;
}

export const NO_MAP: ScriptMap = { kind: "no map", sections: () => [], isBundle: false };

/** For a file whose text is `code`. `hash` is that of the running code, where the engine tells it. */
export function withoutMap(file: string, code: string, hash: string | undefined): ScriptMap {
  const isBundle = file.endsWith("js") && mayNameModules(code);
  return { kind: "no map", isBundle, sections: lazySections(file, isBundle ? hash : undefined) };
}

/** The line of a section whose real line is not known. No call is then taken to lie in it. */
const AFTER_EVERY_CALL = Infinity;

/** A function of its own, so that the closure does not keep the file's text in memory. */
function lazySections(file: string, hash: string | undefined): () => Section[] {
  return lazy(() => {
    const code = readCode(file) ?? "";
    // A tool that compiled it again has shifted its lines.
    return isRunningCode(code, hash)
      ? sectionsIn(code)
      : sectionsIn(code).map((each) => ({ ...each, line: AFTER_EVERY_CALL }));
  });
}

export function positionOf(frame: StackFrame): Position | undefined {
  const [line, column] = [frame.getLineNumber(), frame.getColumnNumber()];
  return line && column ? { line, column: column - 1 } : undefined;
}

export function unmappedScript(file: string): RunningScript {
  return { file, read: () => NO_MAP };
}

/** Whether `code` is what runs, as far as the engine lets that be known. */
export function isRunningCode(code: string, hash: string | undefined): boolean {
  if (!hash) return true;
  // Node drops the byte-order mark of an ES module.
  const forms = code.startsWith("\ufeff") ? [code, code.slice(1)] : [code];
  const { createHash } = builtin("node:crypto");
  return forms.some((form) => createHash("sha256").update(form).digest("hex") === hash);
}
