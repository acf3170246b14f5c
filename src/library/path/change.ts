import { dirname, resolve } from "node:path";
import { io, optional, type Task } from "../../shared/disk/io.js";
import { withSeparator } from "../../shared/layout/paths.js";
import { builtin } from "../../shared/process/runtime.js";
import { readBoolean, readOptions, wrongArgument } from "../../shared/values/arguments.js";
import { isDirectory } from "./ask.js";
import { isDirectoryMode, knownOptions } from "./callback.js";
import { fsError } from "./fs-error.js";
import { protection } from "./protect.js";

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
  /**
   * Do nothing if nothing is there.
   * @default false
   */
  force?: boolean | undefined;
}

/**
 * Options of `mkdir`.
 *
 * @example
 * await Path.fromRoot("keys").mkdir({ mode: 0o700 });
 */
export interface MkdirOptions {
  /**
   * The permission bits of a new directory, less the umask. Parents get the default.
   * @default 0o777
   */
  mode?: number | undefined;
  /**
   * `false` creates no parents, and refuses a directory that exists.
   * @default true
   */
  recursive?: boolean | undefined;
}

function readMode(value: unknown, name: string): number {
  if (Number.isInteger(value) && (value as number) >= 0 && (value as number) <= 0o7777)
    return value as number;
  throw wrongArgument(name, "permission bits, such as 0o700", value);
}

export function* mkdir(path: string, options?: MkdirOptions): Task<void> {
  const given = isDirectoryMode(options) ? { mode: options } : options;
  const { mode, recursive = true } = knownOptions<MkdirOptions>(given, {
    mode: readMode,
    recursive: readBoolean,
  });
  if (dirname(path) === path) return;
  if (mode !== undefined && recursive) yield* mkdir(dirname(path));
  yield* io("mkdir", path, { recursive, ...(mode !== undefined && { mode }) });
}

export function* temporaryDirectory(prefix: unknown = "from-root-"): Task<string> {
  if (typeof prefix !== "string" || /[\\/\0]/.test(prefix))
    throw wrongArgument("The prefix", "the start of a name, without a separator", prefix);
  const directory = yield* io("realpath", builtin("node:os").tmpdir());
  return yield* io("mkdtemp", withSeparator(directory) + prefix);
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
  const { recursive, force } = readOptions<RemoveOptions>(options, {
    recursive: readBoolean,
    force: readBoolean,
  });
  if (dirname(path) === path)
    throw fsError("EPERM", path, "is the file system's root, and is never removed");
  const removing = recursive ? removeTree(path, protection()) : removeEntry(path);
  yield* force ? optional(removing) : removing;
}

/** Removes a file, a symlink or an empty directory. */
function* removeEntry(path: string): Task<void> {
  const stats = yield* io("lstat", path);
  yield* stats.isDirectory() ? io("rmdir", path) : io("unlink", path);
}

function* removeTree(
  path: string,
  requireUnprotected: (directory: string) => Task<void>,
): Task<void> {
  if (!(yield* io("lstat", path)).isDirectory()) return yield* io("unlink", path);
  yield* requireUnprotected(path);
  yield* io("rm", path, { recursive: true });
}
