import { dirname, join } from "node:path";
import { io, optional, type Task } from "../../shared/disk/io.js";
import { builtin } from "../../shared/process/runtime.js";
import { messageOf, quote } from "../../shared/text/printable.js";

/** An unused name on the same file system as `path`, so that one rename can put it there. */
export function scratchBeside(path: string): string {
  const random = builtin("node:crypto").randomBytes(8).toString("hex");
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

/** Renames `path` out of the way, runs `task` with its new name, and renames it back if that fails. */
export function* whileSetAside<Result>(
  path: string,
  task: (aside: string) => Task<Result>,
): Task<Result> {
  const aside = scratchBeside(path);
  yield* io("rename", path, aside);
  try {
    return yield* task(aside);
  } catch (error) {
    try {
      yield* io("rename", aside, path);
    } catch (cause) {
      const message = `${messageOf(error)}. ${quote(path)} could not be put back, and is whole at ${quote(aside)}.`;
      throw new Error(message, { cause });
    }
    throw error;
  }
}
