// Compares files by their contents.
import { createHash } from "node:crypto";
import fs from "node:fs";

let chunk: Buffer | undefined;

/** A piece at a time, so that size does not matter. */
export function digestOf(file: string): string {
  const hash = createHash("sha256");
  const descriptor = fs.openSync(file, "r");
  chunk ??= Buffer.allocUnsafeSlow(1 << 20);
  try {
    let count = fs.readSync(descriptor, chunk);
    while (count > 0) {
      hash.update(chunk.subarray(0, count));
      count = fs.readSync(descriptor, chunk);
    }
  } finally {
    fs.closeSync(descriptor);
  }
  return hash.digest("base64url");
}

export const digestOfText = (text: string): string =>
  createHash("sha256").update(text).digest("base64url");

export function isSameContent(a: string, b: string): boolean {
  const [first, second] = [a, b].map((each) => fs.statSync(each, { throwIfNoEntry: false }));
  if (!first?.isFile() || !second?.isFile())
    return !!first?.isDirectory() && !!second?.isDirectory();
  return a === b || (first.size === second.size && digestOf(a) === digestOf(b));
}
