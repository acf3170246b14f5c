// Copying and moving. Nothing is deleted until its replacement is whole and in place.
import type { BigIntStats } from "node:fs";
import { basename, dirname, join } from "node:path";
import { hasCode } from "../../shared/disk/codes.js";
import { io, optional, type Task } from "../../shared/disk/io.js";
import { physicalPath } from "../../shared/disk/physical.js";
import { isWithin } from "../../shared/layout/paths.js";
import { quote } from "../../shared/text/printable.js";
import { isEmpty } from "./ask.js";
import { mkdir } from "./change.js";
import { copyTree } from "./copy-tree.js";
import { discard, discardReplaced, requireDiscardable } from "./discard.js";
import type { Filter } from "./filter.js";
import { fsError } from "./fs-error.js";
import { protection } from "./protect.js";
import { scratchBeside, undoOnFailure, whileSetAside } from "./scratch.js";

/**
 * Options of `moveTo` and `moveInto`.
 *
 * @example
 * await Path.fromRoot("config.json").moveTo(Path.fromRoot("backup/config.json"), { overwrite: true });
 */
export interface TransferOptions {
  /**
   * Replace what is at the destination. A directory is replaced whole, not merged, and only by a directory
   * unless it is empty.
   * @default false
   */
  overwrite?: boolean | undefined;
}

/** One copy or move, with its options checked. */
export interface Transfer {
  readonly source: string;
  readonly destination: string;
  /** Whether the destination was written with a separator at its end. */
  readonly namesDirectory?: boolean;
  readonly overwrite?: boolean | undefined;
  readonly filter?: Filter | undefined;
}

export function* copy(transfer: Transfer): Task<void> {
  const { source, filter } = transfer;
  const { to, overwrite } = yield* prepareTransfer(transfer, "copy");
  const staged = scratchBeside(to);
  const manner = {
    isMove: false,
    takes: filter && ((names: string[]) => filter(join(source, ...names))),
  };
  yield* undoOnFailure(copyTree(yield* io("realpath", source), staged, manner), discard(staged));
  yield* discardReplaced(yield* undoOnFailure(putInPlace(staged, to, overwrite), discard(staged)));
}

export function* move(transfer: Transfer): Task<void> {
  const { from, to, overwrite } = yield* prepareTransfer(transfer, "move");
  const isOneDevice = (yield* io("lstat", from)).dev === (yield* io("stat", dirname(to))).dev;
  if (isOneDevice) {
    try {
      return yield* discardReplaced(yield* putInPlace(from, to, overwrite));
    } catch (error) {
      // Two mounts of one device refuse a rename too.
      if (!hasCode(error, "EXDEV")) throw error;
    }
  }
  const staged = scratchBeside(to);
  yield* discardReplaced(
    yield* undoOnFailure(moveByCopying(from, staged, to, overwrite), discard(staged)),
  );
}

function* moveByCopying(
  from: string,
  staged: string,
  to: string,
  overwrite: boolean,
): Task<string[]> {
  if ((yield* io("lstat", from)).isDirectory()) yield* requireDiscardable(from);
  yield* copyTree(from, staged, { isMove: true });
  // Set aside before the destination is touched, in case the source cannot be taken away.
  return yield* whileSetAside(from, function* (retired) {
    return [retired, ...(yield* putInPlace(staged, to, overwrite))];
  });
}

/** The directory entry that a path names: symlinks are followed in all but its last part. */
function* entryOf(path: string): Task<string> {
  return join(yield* physicalPath(dirname(path)), basename(path));
}

/** Everything that a path stands for or depends on: its own name, its entry, and where that leads. */
function* aliasesOf(path: string): Task<{ entry: string; aliases: string[] }> {
  const target = yield* optional(physicalPath(path), (error) => hasCode(error, "ELOOP"));
  const entry = yield* entryOf(path);
  return { entry, aliases: [path, entry, target ?? path] };
}

/** Makes every refusal, then creates the destination's parents. */
function* prepareTransfer(
  { source, destination, namesDirectory, overwrite = false }: Transfer,
  verb: "copy" | "move",
): Task<{ from: string; to: string; overwrite: boolean }> {
  const requireUnprotected = overwrite ? protection() : undefined;
  const isTree = (yield* io(verb === "copy" ? "stat" : "lstat", source)).isDirectory();
  const moving = yield* exactLstat(source);
  const existing = yield* optional(exactLstat(destination));
  const { entry: sourceEntry, aliases: sources } = yield* aliasesOf(source);
  const { entry: destinationEntry, aliases: destinations } = yield* aliasesOf(destination);
  const refuse = (relation: string): Error =>
    fsError("EINVAL", destination, `${relation} the source, ${quote(source)}`);

  const isHardLink =
    existing && existing.ino !== 0n && existing.ino === moving.ino && existing.dev === moving.dev;
  if (isHardLink || sources.some((from) => destinations.includes(from)))
    throw refuse("is the same file as");
  if (sources.some((from) => destinations.some((to) => isWithin(from, to))))
    throw refuse("lies inside");
  if (sources.some((from) => destinations.some((to) => isWithin(to, from)))) throw refuse("holds");
  // With `overwrite`, a file may replace an empty directory that was not named as one.
  const meetsDirectory =
    !isTree &&
    (namesDirectory || (existing?.isDirectory() && (!overwrite || !(yield* isEmpty(destination)))));
  if (meetsDirectory) {
    const fault = `is a directory, which a file does not replace. To put the file inside it, use ${verb}Into`;
    throw fsError(
      existing && !overwrite ? "EEXIST" : "EISDIR",
      destination,
      existing ? fault : fault.replace("is a", "names a"),
    );
  }
  if (existing && !existing.isFile() && !existing.isDirectory() && !existing.isSymbolicLink())
    throw fsError(
      overwrite ? "EINVAL" : "EEXIST",
      destination,
      "is a pipe, socket or device, which is never replaced",
    );
  if (existing && !overwrite)
    throw fsError("EEXIST", destination, "already exists. Pass { overwrite: true } to replace it");
  if (existing?.isDirectory()) {
    yield* requireUnprotected!(destination);
    yield* requireDiscardable(destination);
  }

  yield* mkdir(dirname(destination));
  return { from: sourceEntry, to: destinationEntry, overwrite };
}

/** Renames `from` to `to`, or leaves both as they were. Gives the replaced files that are left to remove. */
function* putInPlace(from: string, to: string, overwrite: boolean): Task<string[]> {
  const isTree = (yield* io("lstat", from)).isDirectory();
  const old = overwrite ? yield* optional(io("lstat", to)) : undefined;
  if (old && (isTree || old.isDirectory())) {
    return yield* whileSetAside(to, function* (replaced) {
      // Something may have been put into it since the check.
      if (!isTree && !(yield* isEmpty(replaced)))
        throw fsError("EISDIR", to, "is a directory that is no longer empty");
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

/** `lstat` with the inode number whole: on Windows it does not fit a double. */
function* exactLstat(path: string): Task<BigIntStats> {
  return (yield { name: "lstat", args: [path, { bigint: true }] }) as BigIntStats;
}
