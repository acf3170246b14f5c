// `migrate` turns old paths into calls, in a whole directory or in one text that need not be saved.
//
// module.ts asks fix/ for the call at each old path, and makes the edits. survey.ts looks across a
// package, so that paths to the same place move together or not at all. saved.ts keeps each file's
// encoding.
import { dirname } from "node:path";
import { writeAtomically } from "../../library/path/atomic.js";
import { runSync } from "../../shared/disk/io.js";
import { isFile, readBytes, realPath } from "../../shared/disk/look.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { messageOf } from "../../shared/text/printable.js";
import { isWritten, sourcesIn, type Edit, type Unparsed } from "../analysis/index.js";
import { Project } from "../fix/index.js";
import { migrateModule, type Migration } from "./module.js";
import { readSaved, type Saved } from "./saved.js";

export type { Left, Migration, Moved } from "./module.js";
export { Project } from "../fix/index.js";

export interface Migrated extends Migration {
  readonly file: string;
  readonly saved: Saved;
}

/** The files below a directory that have an old path. Nothing is written. */
export function migrateAll(
  directory: string,
  project: Project,
): { files: Migrated[]; unparsed: Unparsed[] } {
  const files: Migrated[] = [];
  const unparsed: Unparsed[] = [];
  // A linked file is migrated where it really is.
  const unlinked = sourcesIn(directory).filter((each) => isFile(each) && realPath(each) === each);
  for (const file of unlinked) {
    try {
      const saved = readSaved(file);
      if (!isWritten(file, saved.text)) continue;
      const migration = migrateModule(file, saved.text, project);
      const { moved, left, unread } = migration;
      if (moved.length + left.length + unread.length > 0) files.push({ ...migration, file, saved });
    } catch (error) {
      unparsed.push({ file, why: messageOf(error) });
    }
  }
  return { files, unparsed };
}

/** Replaces the file whole, or not at all. */
export function save({ file, saved, text }: Migrated): void {
  if (!readBytes(file).equals(saved.bytes)) throw new Error("it has changed since it was read");
  runSync(writeAtomically(file, saved.encode(text)));
}

/** What is known of a project is kept for this long, so that a run over many files learns it once. */
const KEPT_MS = 2000;
/** And longer by this many times the work that it took. */
const PATIENCE = 5;
let kept: { project: Project; until: number } | undefined;

/** Nothing if the text cannot be parsed, or is none of a project's sources. */
export function migrateText(file: string, text: string, only?: number): Migration | undefined {
  const found = installedPackageOf(file) === undefined ? Project.around(dirname(file)) : undefined;
  if (!found) return undefined;
  if (kept?.project.root !== found.root || performance.now() > kept.until)
    kept = { project: found, until: performance.now() + KEPT_MS };
  try {
    const start = performance.now();
    const migration = migrateModule(file, text, kept.project, { only, onlyMoved: true });
    kept.until += PATIENCE * (performance.now() - start);
    return migration.moved.length > 0 && isWritten(file, text) ? migration : undefined;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** The shortest edit that turns one text into another. */
export function editBetween(before: string, after: string): Edit {
  const shorter = Math.min(before.length, after.length);
  let [start, kept] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (start + kept < shorter && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  return { start, end: before.length - kept, text: after.slice(start, after.length - kept) };
}
