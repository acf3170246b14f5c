// The files of a project that git does not ignore, found once and by name.
import { basename, join } from "node:path";
import { scan } from "../../library/project/scan.js";
import { runSync } from "../../shared/disk/io.js";
import { lazy } from "../../shared/values/cache.js";
import { add } from "./syntax/scope.js";

/** Gives the function that finds the files of some name. */
export function filesByNameIn(root: string): (name: string) => readonly string[] {
  const all = lazy(() => {
    const table = new Map<string, string[]>();
    for (const each of runSync(scan(root, ["node_modules/"], [".gitignore"])))
      add(table, basename(each), each);
    return table;
  });
  return (name) => (all().get(name) ?? []).map((each) => join(root, each));
}
