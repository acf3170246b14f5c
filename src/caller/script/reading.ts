import type { Mapping } from "../maps/mapping.js";
import type { Position } from "../maps/position.js";
import type { Frame } from "../stack/frame.js";

/** How the positions in a running script lead to sources. */
export type Reading =
  | { readonly kind: "no map" }
  | {
      readonly kind: "map";
      readonly mapping: Mapping;
      /** A frame's position in the code that the map describes. */
      positionOf(frame: Frame): Position | undefined;
      /** Set if the map may describe other code, and there is no way to find out. */
      readonly isUnproven?: true;
    }
  | { readonly kind: "map of other code"; readonly cause: string; readonly mend?: string };

/** One piece of code that the engine has loaded. */
export interface Script {
  /** The file that runs. */
  readonly file: string;
  /** The name that the module loader knows it by, where that is another. */
  readonly loadedAs?: string;
  /** Set if the script is by definition its own source. */
  readonly standsForItself?: true;
  /** Reads the disk, so it is called once, and only if the source is wanted. */
  read(): Reading;
}

export const NO_MAP: Reading = { kind: "no map" };

export function positionOf(frame: Frame): Position | undefined {
  const [line, column] = [frame.getLineNumber(), frame.getColumnNumber()];
  return line && column ? { line, column: column - 1 } : undefined;
}

export function unmappedScript(file: string): Script {
  return { file, read: () => NO_MAP };
}
