// A look at what lies below a directory, short enough for a running program.
import type { Dirent } from "node:fs";
import { join } from "node:path";
import { entriesOf } from "./look.js";

/** A directory's entries, but for hidden ones and installed packages. */
export function ownEntriesOf(directory: string): Dirent[] {
  return entriesOf(directory).filter(({ name }) => !/^(\.|node_modules$)/.test(name));
}

/** The files in a directory and in the nearest ones below it, each from that directory. */
export function filesBelow(
  directory: string,
  mostDirectories = 50,
  isSkipped?: (path: string) => boolean,
): string[] {
  const files: string[] = [];
  const ahead = [""];
  for (const inner of ahead)
    for (const entry of ownEntriesOf(join(directory, inner))) {
      const path = join(inner, entry.name);
      if (!entry.isDirectory()) files.push(path);
      else if (ahead.length < mostDirectories && !isSkipped?.(path)) ahead.push(path);
    }
  return files;
}
