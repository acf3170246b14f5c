// Finds the map of the code that runs under a file's name. That need not be the code on disk.
import { readCode } from "../../../shared/disk/look.js";
import { lazy } from "../../../shared/values/cache.js";
import { readMapping } from "../maps/chain.js";
import type { Position } from "../maps/position.js";
import type { StackFrame } from "../stack/frame.js";
import { readInMemory, readOtherCode } from "./other-code.js";
import { isRunningCode, NO_MAP, positionOf, withoutMap, type ScriptMap } from "./reading.js";
import { isRstestBundle, readByRstest } from "./rstest.js";
import { isMappedInMemory } from "./vite.js";

/** `code` is the file's text. `hash` is that of the running code, where the engine tells it. */
export function findScriptMap(
  file: string,
  code: string | undefined,
  hash: string | undefined,
): ScriptMap {
  if (code === undefined && isRstestBundle(file)) return readByRstest(file);
  const mapping = code === undefined ? undefined : readMapping(file, code);
  const inMemory =
    (code === undefined || isMappedInMemory(file)) && readInMemory(file, code, hash, mapping);
  if (inMemory) return inMemory;
  if (code === undefined) return NO_MAP;
  if (!mapping) return withoutMap(file, code, hash);

  const hasOneSource = mapping.map.sources.length === 1;
  if (hasOneSource && !mapping.isMinified) {
    // The source is the same wherever the call is, so the check waits until a position is wanted.
    const isCurrent = lazy(() => isRunningCode(readCode(file) ?? "", hash));
    return {
      kind: "map",
      mapping,
      positionOf: (frame) => (isCurrent() ? positionOf(frame) : undefined),
    };
  }
  if (isRunningCode(code, hash)) return { kind: "map", mapping, positionOf: positionsIn(code) };
  const reading = readOtherCode(file, code, mapping, hash);
  return hasOneSource && reading.kind !== "map"
    ? { kind: "map", mapping, positionOf: () => undefined }
    : reading;
}

/**
 * ncc puts a statement before the first line of its bundle after it has made the map. Gives the
 * function for a frame's position in the code that the map describes.
 */
function positionsIn(code: string): (frame: StackFrame) => Position | undefined {
  const added =
    /^(require\(|import )'\.\/sourcemap-register\.c?js'\)?;/.exec(code)?.[0].length ?? 0;
  return (frame) => {
    const at = positionOf(frame);
    return at?.line === 1 ? { line: 1, column: at.column - added } : at;
  };
}
