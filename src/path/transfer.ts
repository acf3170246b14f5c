// Copying and moving. Nothing is deleted until its replacement is whole and in place.
import { constants } from "node:fs";
import { basename, dirname, join } from "node:path";
import { readBoolean, readOptions } from "../shared/arguments.js";
import { exactLstat, io, optional, type Task } from "../shared/io.js";
import { isWithin } from "../shared/paths.js";
import { physicalPath } from "../shared/physical.js";
import { quote } from "../shared/printable.js";
import { hasCode } from "../shared/codes.js";
import { isDirectory } from "./ask.js";
import { mkdir } from "./change.js";
import { fsError } from "./fs-error.js";
import { discard, scratchBeside, undoOnFailure, whileSetAside } from "./scratch.js";

/**
 * Options of `copyTo` and `moveTo`.
 *
 * @example
 * await Path.fromRoot("config.json").copyTo(Path.fromRoot("backup/config.json"), { overwrite: true });
 */
export interface TransferOptions {
  /**
   * Replace what is at the destination. A directory is replaced whole, not merged.
   * @default false
   */
  overwrite?: boolean | undefined;
}

export function* copy(source: string, destination: string, options?: TransferOptions): Task<void> {
  const real = yield* io("realpath", source);
  const { to, overwrite } = yield* prepare(source, destination, options);
  const staged = scratchBeside(to);
  yield* undoOnFailure(copyTree(real, staged, false), discard(staged));
  yield* removeReplaced(yield* undoOnFailure(putInPlace(staged, to, overwrite), discard(staged)));
}

export function* move(source: string, destination: string, options?: TransferOptions): Task<void> {
  const { from, to, overwrite } = yield* prepare(source, destination, options);
  const isOneDevice = (yield* io("lstat", from)).dev === (yield* io("stat", dirname(to))).dev;
  // Two mounts of one device refuse a rename too.
  const renamed = isOneDevice
    ? yield* optional(putInPlace(from, to, overwrite), (error) => hasCode(error, "EXDEV"))
    : undefined;
  if (renamed) return yield* removeReplaced(renamed);
  const staged = scratchBeside(to);
  yield* removeReplaced(
    yield* undoOnFailure(moveByCopying(from, staged, to, overwrite), discard(staged)),
  );
}

function* moveByCopying(
  from: string,
  staged: string,
  to: string,
  overwrite: boolean,
): Task<string[]> {
  yield* copyTree(from, staged, true);
  // Set aside before the destination is touched, in case the source cannot be taken away.
  return yield* whileSetAside(from, function* (retired) {
    return [retired, ...(yield* putInPlace(staged, to, overwrite))];
  });
}

function* removeReplaced(paths: string[]): Task<void> {
  for (const path of paths) yield* discard(path);
}

/** The directory entry that a path names: symlinks are followed in all but its last part. */
function* entryOf(path: string): Task<string> {
  return join(yield* physicalPath(dirname(path)), basename(path));
}

/** Everything that a path stands for or depends on: its own name, its entry, and where that leads. */
function* readingsOf(path: string): Task<string[]> {
  const target = yield* optional(physicalPath(path), (error) => hasCode(error, "ELOOP"));
  return [path, yield* entryOf(path), target ?? path];
}

/** Makes every refusal, then creates the destination's parents. */
function* prepare(
  source: string,
  destination: string,
  options: TransferOptions | undefined,
): Task<{ from: string; to: string; overwrite: boolean }> {
  const { overwrite = false } = readOptions<TransferOptions>(options, { overwrite: readBoolean });
  const moving = yield* exactLstat(source);
  const existing = yield* optional(exactLstat(destination));
  const sources = yield* readingsOf(source);
  const destinations = yield* readingsOf(destination);
  const refuse = (relation: string): Error =>
    fsError("EINVAL", destination, `${relation} the source, ${quote(source)}`);

  const isHardLink =
    existing && existing.ino !== 0n && existing.ino === moving.ino && existing.dev === moving.dev;
  if (isHardLink || sources.some((from) => destinations.includes(from)))
    throw refuse("is the same file as");
  if (sources.some((from) => destinations.some((to) => isWithin(from, to))))
    throw refuse("lies inside");
  if (sources.some((from) => destinations.some((to) => isWithin(to, from)))) throw refuse("holds");
  if (existing && !overwrite)
    throw fsError("EEXIST", destination, "already exists. Pass { overwrite: true } to replace it");

  yield* mkdir(dirname(destination));
  return { from: sources[1]!, to: destinations[1]!, overwrite };
}

/** Renames `from` to `to`, or leaves both as they were. Gives the replaced files that are left to remove. */
function* putInPlace(from: string, to: string, overwrite: boolean): Task<string[]> {
  const isTree = (yield* io("lstat", from)).isDirectory();
  const old = overwrite ? yield* optional(io("lstat", to)) : undefined;
  if (old && (isTree || old.isDirectory())) {
    return yield* whileSetAside(to, function* (replaced) {
      yield* io("rename", from, to);
      return [replaced];
    });
  }
  if (overwrite || isTree) {
    yield* io("rename", from, to);
  } else {
    // A rename would silently replace a file that appeared since the check, so the name is claimed first.
    yield* io("close", yield* io("open", to, "wx"));
    yield* undoOnFailure(io("rename", from, to), io("unlink", to));
  }
  return [];
}

/** Copies modes too, and symlinks as they are written. */
function* copyTree(from: string, to: string, keepTimes: boolean): Task<void> {
  const stats = yield* io("lstat", from);
  if (stats.isSymbolicLink()) {
    return yield* io(
      "symlink",
      yield* io("readlink", from),
      to,
      (yield* isDirectory(from)) ? "dir" : "file",
    );
  }
  if (stats.isDirectory()) {
    yield* io("mkdir", to, { mode: 0o700 });
    for (const { name } of yield* io("readdir", from, { withFileTypes: true })) {
      yield* copyTree(join(from, name), join(to, name), keepTimes);
    }
    yield* io("chmod", to, stats.mode & 0o7777);
  } else if (stats.isFile()) {
    yield* io("copyFile", from, to, constants.COPYFILE_EXCL);
  } else {
    throw fsError("EINVAL", from, "is a pipe, socket or device, which cannot be copied");
  }
  if (keepTimes) yield* io("utimes", to, stats.atime, stats.mtime);
}
