import type { Stats } from "node:fs";
import { hasCode } from "../../shared/disk/codes.js";
import { io, optional, type Task } from "../../shared/disk/io.js";

const SETUID = 0o4000;
const SETGID = 0o2000;

const isRefusal = (error: unknown): boolean =>
  hasCode(error, "EPERM", "EINVAL", "ENOTSUP", "ENOSYS");

/** Only a privileged process may give a file away, but any may give it to one of its own groups. */
export function* keepOwner(path: string, { uid, gid }: Stats): Task<void> {
  const now = yield* io("lstat", path);
  if (now.gid !== gid) yield* optional(io("lchown", path, now.uid, gid), isRefusal);
  if (now.uid !== uid)
    yield* optional(io("lchown", path, uid, (yield* io("lstat", path)).gid), isRefusal);
}

/** Sets the mode of `original`, without the bits that would now run a program as somebody else. */
export function* keepMode(path: string, original: Stats): Task<void> {
  const { uid, gid } = original.mode & (SETUID | SETGID) ? yield* io("lstat", path) : original;
  const dropped = (uid === original.uid ? 0 : SETUID) | (gid === original.gid ? 0 : SETGID);
  yield* io("chmod", path, original.mode & 0o7777 & ~dropped);
}
