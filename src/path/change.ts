import { dirname, resolve } from "node:path";
import { readBoolean, readOptions } from "../shared/arguments.js";
import { io, optional, type Task } from "../shared/io.js";
import { isDirectory } from "./ask.js";
import { fsError } from "./fs-error.js";

/**
 * Options of `remove`.
 *
 * @example
 * await Path.fromRoot("out").remove({ recursive: true });
 */
export interface RemoveOptions {
  /**
   * Remove a directory with all that it holds.
   * @default false
   */
  recursive?: boolean | undefined;
}

export function* mkdir(path: string): Task<void> {
  if (dirname(path) !== path) yield* io("mkdir", path, { recursive: true });
}

export function* touch(path: string): Task<void> {
  if (!(yield* optional(io("stat", path)))) return yield* io("close", yield* io("open", path, "a"));
  const now = new Date();
  yield* io("utimes", path, now, now);
}

export function* symlink(path: string, target: string): Task<void> {
  // Windows has two kinds of link.
  const kind = (yield* isDirectory(resolve(dirname(path), target))) ? "dir" : "file";
  yield* io("symlink", target, path, kind);
}

export function* remove(path: string, options: RemoveOptions | undefined): Task<void> {
  const { recursive } = readOptions<RemoveOptions>(options, { recursive: readBoolean });
  if (dirname(path) === path)
    throw fsError("EPERM", path, "is the file system's root, and is never removed");
  if (!(yield* io("lstat", path)).isDirectory()) yield* io("unlink", path);
  else if (recursive) yield* io("rm", path, { recursive });
  else yield* io("rmdir", path);
}
