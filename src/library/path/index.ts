// The entry from-root/path: a class for paths, in the manner of Python's pathlib.
//
// path.ts has the class, whose methods only hand on to the other files. Those do the work on plain
// strings. Each task that touches the disk is written once, and runs with or without a promise
// (shared/disk/io.ts). protect.ts names the directories that are never removed or replaced.
export type { ReadOptions, WriteOptions } from "./content.js";
export { isValidFilename, sanitizeFilename, type SanitizeOptions } from "./filename.js";
export { Path, type AnyPath, type CopyOptions, type WalkOptions } from "./path.js";
export type { TransferOptions } from "./transfer.js";
export type { MkdirOptions, RemoveOptions } from "./change.js";
