export type { ReadOptions, WriteOptions } from "./content.js";
export { isValidFilename, sanitizeFilename, type SanitizeOptions } from "./filename.js";
export { Path, type AnyPath, type CopyOptions, type WalkOptions } from "./path.js";
export type { TransferOptions } from "./transfer.js";
export type { MkdirOptions, RemoveOptions } from "./change.js";
