import type { Dirent } from "node:fs";
import { join } from "node:path";
import { io, optional, type Task } from "./io.js";
import { quote } from "./printable.js";

/** A directory's entries. Refuses a name that is not UTF-8, since no string would lead back to its file. */
export function* readDirectory(directory: string): Task<Dirent[]> {
  const entries = yield* io("readdir", directory, { withFileTypes: true });
  for (const { name } of entries) {
    if (!name.includes("\ufffd")) continue;
    const path = join(directory, name);
    if (yield* optional(io("lstat", path))) continue;
    throw Object.assign(
      new Error(`EILSEQ: the name of ${quote(path)} is not valid UTF-8. Rename it.`),
      { code: "EILSEQ", path },
    );
  }
  return entries;
}
