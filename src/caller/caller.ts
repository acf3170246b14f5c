// Which source file is calling.
//
// A public function must still be on the stack when it asks, and Bun removes a function that ends
// in a call. So it asks inside an argument or an operand: `return place(rootOf(call), call)`.
import { CallerNotFoundError } from "../errors.js";
import type { Entry, Frame } from "./frame.js";
import { framesUnderBun } from "./hosts/bun-frames.js";
import { onBun } from "./hosts/runtime.js";
import { callerNotFound } from "./not-found.js";
import { sourceOf, type SourceFile } from "./script.js";
import { framesAbove } from "./stack.js";

/** The frames above `entry`, which was called with `args`. */
export const callerFrames: typeof framesUnderBun = onBun
  ? (...args) => framesUnderBun(...args) // not named until called: its chunk loads lazily
  : framesAbove;

/** The frame that called `entry` with `args`, or the one `depth` further out. */
export function callingFrame(entry: Entry, args: readonly unknown[], depth = 0): Frame {
  return checkFrame(callerFrames(entry, depth + 1, args)[depth]);
}

export function checkFrame(frame: Frame | undefined): Frame {
  if (frame === undefined) throw callerNotFound("the stack has no frame above the call");
  if (frame.isAsync())
    throw callerNotFound("the call comes from a promise, and the next frame merely awaits it");
  return frame;
}

/** The source files of all frames above `entry`, innermost first. */
export function filesOnStack(
  entry: Entry,
  args: readonly unknown[],
  sourceMaps: boolean,
): SourceFile[] {
  return callerFrames(entry, Infinity, args).flatMap((frame) => {
    try {
      return [sourceOf(frame, sourceMaps)];
    } catch (error) {
      if (error instanceof CallerNotFoundError) return [];
      throw error;
    }
  });
}
