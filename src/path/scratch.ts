import { dirname, join } from "node:path";
import { io, optional, type Task } from "../shared/io.js";

/** An unused name on the same file system as `path`, so that one rename can put it there. */
export function scratchBeside(path: string): string {
  const random = process.getBuiltinModule("node:crypto").randomBytes(8).toString("hex");
  return join(dirname(path), `.from-root-${random}.tmp`);
}

/** Runs `task`. If it fails, runs `undo` and throws the first error, which is the one that explains. */
export function* undoOnFailure<Result>(task: Task<Result>, undo: Task<unknown>): Task<Result> {
  try {
    return yield* task;
  } catch (error) {
    yield* optional(undo, () => true);
    throw error;
  }
}

export function discard(path: string): Task<void> {
  return io("rm", path, { recursive: true, force: true });
}
