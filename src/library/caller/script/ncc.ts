// ncc puts a statement before the first line of its bundle after it has made the map.
import type { Position } from "../maps/position.js";
import type { StackFrame } from "../stack/frame.js";
import { positionOf } from "./reading.js";

/** Gives the function for a frame's position in the code that the map describes. */
export function positionsIn(code: string): (frame: StackFrame) => Position | undefined {
  const added =
    /^(require\(|import )'\.\/sourcemap-register\.c?js'\)?;/.exec(code)?.[0].length ?? 0;
  return (frame) => {
    const at = positionOf(frame);
    return at?.line === 1 ? { line: 1, column: at.column - added } : at;
  };
}
