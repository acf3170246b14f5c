// The library's own look-ups. What it does for the program goes through io.ts.
import type { Dirent, Stats } from "node:fs";
import { builtin } from "../process/runtime.js";
import { hasCode, isAbsence, throwIfTemporary, withFlag } from "./codes.js";
import { isSpy, real } from "./real-fs.js";

export function statIfPresent(path: string): Stats | undefined {
  try {
    const stat = real("statSync");
    return isSpy(stat) ? statByOpening(path) : stat(path, { throwIfNoEntry: false });
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw withFlag(error, path, "read");
  }
}

/** For guessed names, which may be anything: a name that is invalid or forbidden counts as absent. */
export function statOfGuess(path: string): Stats | undefined {
  try {
    return statIfPresent(path);
  } catch (error) {
    throwIfTemporary(error);
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOfGuess(path)?.isFile() ?? false;
}

export function isDirectory(path: string): boolean {
  return statOfGuess(path)?.isDirectory() ?? false;
}

export function realPath(path: string): string {
  return real("realpathSync")(path);
}

/** A directory's entries; none if it is absent or forbidden. */
export function entriesOf(directory: string): Dirent[] {
  try {
    return [...real("readdirSync")(directory, { withFileTypes: true })];
  } catch (error) {
    throwIfTemporary(error);
    return [];
  }
}

/** A byte-order mark stays. */
export function readUtf8(file: string): string {
  // Node has loaded modules with this function, so its first call is quick. A stub has another name.
  const read = real("readFileSync");
  return isSpy(read) || read.name !== "readFileSync"
    ? readBytes(file).toString()
    : read(file, "utf8");
}

/** A file of code, as the engine reads it, if it is there and may be read. */
export function readCode(file: string): string | undefined {
  try {
    return readUtf8(file);
  } catch (error) {
    // What is too long to be a string is no JavaScript.
    const refusals = ["EACCES", "EISDIR", "ERR_ACCESS_DENIED", "ERR_STRING_TOO_LONG"];
    if (isAbsence(error) || hasCode(error, ...refusals)) return undefined;
    throw error;
  }
}

function whileOpen<Result>(path: string, use: (descriptor: number) => Result): Result {
  // Without waiting, in case it is a pipe.
  const descriptor = real("openSync")(path, builtin("node:fs").constants.O_NONBLOCK ?? 0);
  try {
    return use(descriptor);
  } finally {
    real("closeSync")(descriptor);
  }
}

function statByOpening(path: string): Stats {
  return whileOpen(path, (descriptor) => real("fstatSync")(descriptor));
}

/** Not `readFileSync`: for bytes, it calls whatever a test has put in place of `fs.openSync`. */
export function readBytes(file: string): Buffer {
  return whileOpen(file, (descriptor) => {
    const bytes = Buffer.allocUnsafeSlow(real("fstatSync")(descriptor).size);
    let length = 0;
    while (length < bytes.length) {
      const count = real("readSync")(descriptor, bytes, length, bytes.length - length, length);
      if (count === 0) break; // the file has become shorter
      length += count;
    }
    return bytes.subarray(0, length);
  });
}
