export type { ReadOptions, WriteOptions } from "./content.js";
export { isValidFilename, sanitizeFilename, type SanitizeOptions } from "./filename.js";
export type { WalkOptions } from "./listing.js";
export { Path, type AnyPath } from "./path.js";
export type { TransferOptions } from "./transfer.js";
export type { RemoveOptions } from "./change.js";
