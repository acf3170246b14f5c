// Rstest bundles each test in memory, and keeps the map to itself. Only its stack hook applies that.
import { dirname } from "node:path";
import { mappingOf } from "../maps/mapping.js";
import type { MapSource, SourceMap } from "../maps/types.js";
import type { StackFrame } from "../stack/frame.js";
import { parseStackText } from "../stack/text.js";
import { positionOf, type ScriptMap } from "./reading.js";

export const isRstestBundle = (file: string): boolean => file.includes(".rstest-temp");

function mappedByHook(frame: StackFrame): string | undefined {
  const settings = Error as object as {
    prepareStackTrace?: (error: Error, frames: StackFrame[]) => unknown;
  };
  const text = settings.prepareStackTrace?.(new Error(), [frame]);
  return parseStackText?.(text, 1)?.[0]?.getFileName() ?? undefined;
}

export function readByRstest(file: string): ScriptMap {
  /** That of the frame whose position was last asked for. */
  let source: MapSource | undefined;
  const map: SourceMap = {
    sources: [],
    lacksColumns: false,
    sourceAt: (at) => at() && source && { source, at: () => undefined },
  };
  return {
    kind: "map",
    mapping: mappingOf(file, map),
    positionOf(frame) {
      const name = mappedByHook(frame);
      source = name === undefined ? undefined : { name, directory: dirname(file) };
      return positionOf(frame);
    },
  };
}
