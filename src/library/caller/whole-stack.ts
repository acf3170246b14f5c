import { CallerNotFoundError } from "../../shared/errors.js";
import { callerFrames, sourceOf } from "./caller.js";
import type { Source } from "./source.js";
import { isSpyFrame, type Received } from "./stack/frame.js";

/** The source files of all frames above the call, innermost first. */
export function filesOnStack({ entry, args }: Received, sourceMaps: boolean): Source[] {
  return callerFrames(entry, Infinity, args).flatMap((frame) => {
    try {
      return isSpyFrame(frame) ? [] : [sourceOf(frame, sourceMaps)];
    } catch (error) {
      if (error instanceof CallerNotFoundError) return [];
      throw error;
    }
  });
}
