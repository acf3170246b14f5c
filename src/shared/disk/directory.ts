import type { Dirent } from "node:fs";
import { join } from "node:path";
import { quote } from "../text/printable.js";
import { io, type Task } from "./io.js";

/** No string would lead back to such a file. */
export function notUtf8(path: string): Error {
  return Object.assign(
    new Error(`EILSEQ: the name of ${quote(path)} is not valid UTF-8. Rename it.`),
    { code: "EILSEQ", path },
  );
}

/** A directory's entries. Those whose names are not UTF-8 are apart, with one character for each byte. */
export function* readEntries(directory: string): Task<{ entries: Dirent[]; odd: Dirent[] }> {
  const entries = yield* io("readdir", directory, { withFileTypes: true });
  if (!entries.some(({ name }) => name.includes("\ufffd"))) return { entries, odd: [] };
  const raw = yield* io("readdir", directory, { withFileTypes: true, encoding: "latin1" });
  const decoded = ({ name }: Dirent): string => Buffer.from(name, "latin1").toString();
  const odd = raw.filter((entry) => Buffer.from(decoded(entry)).toString("latin1") !== entry.name);
  const sound = new Set(raw.filter((entry) => !odd.includes(entry)).map(decoded));
  return { entries: entries.filter(({ name }) => sound.delete(name)), odd };
}

export function oddPath(directory: string, { name }: Dirent): string {
  return join(directory, Buffer.from(name, "latin1").toString());
}

/** A directory's entries. Refuses a name that is not UTF-8. */
export function* readDirectory(directory: string): Task<Dirent[]> {
  const { entries, odd } = yield* readEntries(directory);
  if (odd[0]) throw notUtf8(oddPath(directory, odd[0]));
  return entries;
}
