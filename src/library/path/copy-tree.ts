import { constants } from "node:fs";
import { join } from "node:path";
import { readDirectory } from "../../shared/disk/directory.js";
import { io, type Task } from "../../shared/disk/io.js";
import { isDirectory } from "./ask.js";
import { fsError } from "./fs-error.js";
import { keepMode, keepOwner } from "./owner.js";

export interface CopySettings {
  /** Whether times and owners are kept too. */
  readonly isMove: boolean;
  /** Is asked of each entry inside, by its way from the top. */
  readonly takes?: ((names: string[]) => boolean) | undefined;
}

/** Copies modes too, and symlinks as they are written. */
export function* copyTree(
  from: string,
  to: string,
  manner: CopySettings,
  names: string[] = [],
): Task<void> {
  const stats = yield* io("lstat", from);
  if (stats.isSymbolicLink()) {
    yield* io(
      "symlink",
      yield* io("readlink", from),
      to,
      (yield* isDirectory(from)) ? "dir" : "file",
    );
  } else if (stats.isDirectory()) {
    yield* io("mkdir", to, { mode: 0o700 });
    for (const { name } of yield* readDirectory(from)) {
      const inner = [...names, name];
      if (manner.takes?.(inner) ?? true)
        yield* copyTree(join(from, name), join(to, name), manner, inner);
    }
  } else if (stats.isFile()) {
    yield* io("copyFile", from, to, constants.COPYFILE_EXCL);
  } else {
    throw fsError("EINVAL", from, "is a pipe, socket or device, which cannot be copied");
  }
  if (manner.isMove) yield* keepOwner(to, stats);
  if (stats.isSymbolicLink()) return;
  yield* keepMode(to, stats);
  if (manner.isMove) yield* io("utimes", to, stats.atime, stats.mtime);
}
