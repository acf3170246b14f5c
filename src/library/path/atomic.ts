import { constants, type Stats } from "node:fs";
import { io, optional, type Task } from "../../shared/disk/io.js";
import { physicalPath } from "../../shared/disk/physical.js";
import { discard } from "./discard.js";
import { keepMode, keepOwner } from "./owner.js";
import { scratchBeside, undoOnFailure } from "./scratch.js";

/** Writes beside the file and renames, so that the file is never seen half written. */
export function* writeAtomically(path: string, bytes: Uint8Array): Task<void> {
  const old = yield* optional(io("stat", path));
  // A rename would replace a device or a pipe, and would get round a file's write protection.
  if (old && !old.isFile()) return yield* io("writeFile", path, bytes);
  if (old) yield* io("access", path, constants.W_OK);

  const target = yield* physicalPath(path);
  const scratch = scratchBeside(target);
  yield* undoOnFailure(writeAndRename(scratch, target, bytes, old), discard(scratch));
}

function* writeAndRename(
  scratch: string,
  target: string,
  bytes: Uint8Array,
  old?: Stats,
): Task<void> {
  const descriptor = yield* io("open", scratch, "wx", old ? 0o600 : 0o666);
  try {
    yield* io("writeFile", descriptor, bytes);
    yield* io("fsync", descriptor);
  } finally {
    yield* io("close", descriptor);
  }
  if (old) {
    yield* keepOwner(scratch, old);
    yield* keepMode(scratch, old);
  }
  yield* io("rename", scratch, target);
}
