// Deno maps ES modules itself. A frame's getFileName and position are then the original's, and only
// getScriptNameOrSourceURL names the file that runs.
import { dirname } from "node:path";
import { readCode } from "../../../shared/disk/look.js";
import { isMinified } from "../../../shared/text/map-comment.js";
import { mappingOf } from "../maps.lazy.js";
import type { SourceMap } from "../maps/types.js";
import { absolutePathOf } from "../names.js";
import type { StackFrame } from "../stack/frame.js";
import { positionOf, type RunningScript } from "./reading.js";

/** The part of `file` that came from the frame's source, with the step that Deno has taken as its map. */
export function asMappedByDeno(file: string, frame: StackFrame): RunningScript | undefined {
  const name = frame.getFileName();
  if (!name || absolutePathOf(name) === file) return undefined;
  const source = { name: absolutePathOf(name) ?? name, directory: dirname(file) };
  const map: SourceMap = {
    sources: [source],
    lacksColumns: false,
    sourceAt: (at) => ({ source, at }),
  };
  return {
    file,
    read: () => ({
      kind: "map",
      mapping: mappingOf(file, map, isMinified(readCode(file) ?? "")),
      positionOf,
    }),
  };
}
