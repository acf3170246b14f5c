// A quick look into a small file. `ship` takes one at every file of the project that is about to leave.
import { closeSync, constants, openSync, readSync } from "node:fs";
import { throwIfTemporary } from "../../../shared/disk/codes.js";
import { markedEncoding } from "../../../shared/text/encoding.js";

/** A larger file is not looked into. docs/deploying.md states the size. */
export const LARGEST = 100_000;

const buffer = Buffer.allocUnsafe(LARGEST + 1);
let last: { file: string; bytes: Buffer } | undefined;

/** The first bytes of a file, up to one more than `LARGEST`. They are good until the next call for another file. */
function bytesOf(file: string): Buffer {
  if (last?.file === file) return last.bytes;
  last = { file, bytes: buffer.subarray(0, 0) };
  try {
    // Without waiting, in case it is a pipe.
    const descriptor = openSync(file, constants.O_NONBLOCK ?? 0);
    try {
      last.bytes = buffer.subarray(0, readSync(descriptor, buffer));
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    // Otherwise it is no file, or the copy will meet the same error.
    throwIfTemporary(error);
  }
  return last.bytes;
}

/** The start of a file of any size, with one character for each byte. */
export const startOf = (file: string): string => bytesOf(file).toString("latin1", 0, 200);

/** The text of a small file, if it holds one of these words. Most files are spared decoding. */
export function textIfHolds(file: string, words: readonly string[]): string | undefined {
  const bytes = bytesOf(file);
  if (bytes.length > LARGEST) return undefined;
  // What we look for is ASCII, so in UTF-16 it is enough to drop the zeros.
  const isWide = markedEncoding(bytes)?.startsWith("utf-16");
  const plain = isWide ? Buffer.from(bytes.filter((byte) => byte !== 0)) : bytes;
  return words.some((word) => plain.includes(word)) ? plain.toString("latin1") : undefined;
}

/** Whether Git LFS has left its pointer in a file's place. */
export function isLfsPointer(file: string): boolean {
  return startOf(file).startsWith("version https://git-lfs.github.com/spec/");
}
