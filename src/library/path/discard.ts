// Deleting what has been replaced, read-only directories included.
import { constants } from "node:fs";
import { join } from "node:path";
import { hasCode } from "../../shared/disk/codes.js";
import { io, optional, type Task } from "../../shared/disk/io.js";
import { warn } from "../../shared/process/warn.js";
import { messageOf, quote } from "../../shared/text/printable.js";
import { access } from "./ask.js";
import { fsError } from "./fs-error.js";

const ALL = constants.R_OK | constants.W_OK | constants.X_OK;

function* directoriesIn(directory: string): Task<string[]> {
  const entries = yield* io("readdir", directory, { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(directory, name));
}

/** Throws unless each directory in a tree is open to this user, or can be made so. */
export function* requireDiscardable(directory: string): Task<void> {
  if (
    !(yield* access(directory, ALL)) &&
    (yield* io("lstat", directory)).uid !== process.geteuid?.()
  ) {
    const entries = yield* io("readdir", directory, { withFileTypes: true });
    if (entries.length > 0)
      throw fsError(
        "EACCES",
        directory,
        "is another user's and read-only, so what it holds could not be removed. Nothing was changed",
      );
  }
  const inner = yield* optional(directoriesIn(directory), (error) => hasCode(error, "EACCES"));
  for (const each of inner ?? []) yield* requireDiscardable(each);
}

function* makeWritable(directory: string): Task<void> {
  if (!(yield* access(directory, ALL))) yield* optional(io("chmod", directory, 0o700), () => true);
  for (const each of yield* directoriesIn(directory)) yield* makeWritable(each);
}

export function* discard(path: string): Task<void> {
  if ((yield* optional(io("lstat", path)))?.isDirectory())
    yield* optional(makeWritable(path), () => true);
  yield* io("rm", path, { recursive: true, force: true });
}

/** By now the work has succeeded, so what cannot be removed is no reason to say that it failed. */
export function* discardReplaced(paths: string[]): Task<void> {
  for (const path of paths) {
    try {
      yield* discard(path);
    } catch (error) {
      warn(
        "FROM_ROOT_LEFTOVER",
        `What was replaced could not all be removed, and is left at ${quote(path)}: ${messageOf(error)}`,
      );
    }
  }
}
