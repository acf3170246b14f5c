// Reads through file descriptors, which tests seldom stub.
import type { Stats } from "node:fs";
import { builtin } from "./builtin.js";
import { real } from "./real-fs.js";

function whileOpen<Result>(path: string, use: (descriptor: number) => Result): Result {
  // Without waiting, in case it is a pipe.
  const descriptor = real("openSync")(path, builtin("node:fs").constants.O_NONBLOCK ?? 0);
  try {
    return use(descriptor);
  } finally {
    real("closeSync")(descriptor);
  }
}

export function statByOpening(path: string): Stats {
  return whileOpen(path, (descriptor) => real("fstatSync")(descriptor));
}

/** Not `readFileSync`: for bytes, it calls whatever a test has put in place of `fs.openSync`. */
export function readBytes(file: string): Buffer {
  return whileOpen(file, (descriptor) => {
    const bytes = Buffer.allocUnsafeSlow(real("fstatSync")(descriptor).size);
    let length = 0;
    for (let count = 1; count > 0 && length < bytes.length; length += count)
      count = real("readSync")(descriptor, bytes, length, bytes.length - length, length);
    return bytes.subarray(0, length);
  });
}
