// Carries out a plan inside built output. It overwrites and removes only its own unchanged copies.
//
// The record is written before the files, and each file by a rename, so a run that is cut off at any
// point leaves nothing that the next one takes for the build's.
import fs from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { runSync } from "../../../shared/disk/io.js";
import {
  entriesOf,
  isDirectory,
  isFile,
  readCode,
  statOfGuess,
} from "../../../shared/disk/look.js";
import { physicalPath } from "../../../shared/disk/physical.js";
import { SHIPPED_LIST } from "../../../shared/formats/shipped.js";
import { isWithin, toPosix } from "../../../shared/layout/paths.js";
import type { Item, Plan, PlanNote } from "../plan.js";
import { digestOf, digestOfText } from "../policy/content.js";
import { JOURNALS } from "../policy/databases.js";
import { OPEN_DATABASE } from "../policy/reasons.js";
import { recordText, type Earlier } from "../record.js";

/** What has to happen for the output to match a plan. */
export interface Changes {
  readonly written: Map<string, Item>;
  readonly removed: string[];
  /** Earlier copies that stay, though nothing names them. */
  readonly leftovers: PlanNote[];
  readonly record: string;
}

const isPresent = (path: string): boolean => {
  try {
    return fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
};
const modeOf = (path: string): number => fs.statSync(path).mode & 0o777;
const isOpen = (path: string): boolean => JOURNALS.some((end) => statOfGuess(path + end));

/** Gives the outermost entry on the way to a directory that cannot be written through. */
function obstacleFinder(
  top: string,
  removed: ReadonlySet<string>,
): (directory: string) => string | undefined {
  const known = new Map<string, string | undefined>();
  const blocks = (directory: string): boolean =>
    isPresent(directory) &&
    !removed.has(directory) &&
    !(isDirectory(directory) && isWithin(top, runSync(physicalPath(directory))));
  return function first(directory): string | undefined {
    if (directory !== top && !known.has(directory))
      known.set(
        directory,
        first(dirname(directory)) ?? (blocks(directory) ? directory : undefined),
      );
    return known.get(directory);
  };
}

/** `advance` is called for each item. */
export function changesFor(
  plan: Plan,
  earlier: Earlier,
  root: string,
  advance: () => void,
): Changes {
  const { top } = plan;
  const files = new Map<string, { digest: unknown; from?: string | undefined }>();
  const [written, removed, leftovers] = [
    new Map<string, Item>(),
    new Set<string>(),
    [] as PlanNote[],
  ];
  const obstacleTo = obstacleFinder(top, new Set());

  for (const [to, entry] of earlier.files) {
    if (plan.items.has(to) || !isPresent(to) || obstacleTo(dirname(to)) !== undefined) continue;
    const isGone = entry.from !== undefined && !isPresent(resolve(root, entry.from));
    if (isGone && earlier.isOurs(to) && !isOpen(to)) removed.add(to);
    else {
      files.set(to, entry);
      leftovers.push({
        about: to,
        why: earlier.isOurs(to)
          ? "nothing names it now. Delete it if it is not needed"
          : "it has changed since it was copied",
      });
    }
  }

  const isRefused = (from: string): boolean =>
    plan.problems.some(({ about }) => dirname(about) === from);
  const firstObstacle = obstacleFinder(top, removed);
  for (const [to, item] of plan.items) {
    advance();
    const obstacle = firstObstacle(item.kind === "directory" ? to : dirname(to));
    if (obstacle !== undefined) {
      plan.problems.push({
        about: obstacle,
        why: "it is in the way: a file, or a symlink that leads out of the output",
      });
      continue;
    }
    // Where files were refused, an empty directory would pass for them.
    if (item.kind === "directory" && !isDirectory(to) && !isRefused(item.from))
      written.set(to, item);
    if (item.kind !== "file" && item.kind !== "text") continue;
    const from = item.kind === "file" ? toPosix(relative(root, item.from)) : undefined;
    const digest = item.kind === "file" ? digestOf(item.from) : digestOfText(item.text);
    const known = earlier.files.get(to);
    if (!plan.packages.has(item.group) && isOpen(to)) {
      plan.problems.push({ about: to, why: OPEN_DATABASE });
      if (known) files.set(to, known);
    } else if (
      !isPresent(to) ||
      earlier.isOurs(to) ||
      (isDirectory(to) && [...removed].some((each) => isWithin(to, each)))
    ) {
      const isCurrent =
        earlier.isOurs(to) &&
        known!.digest === digest &&
        (item.kind === "text" || modeOf(to) === modeOf(item.from));
      if (!isCurrent) written.set(to, item);
      files.set(to, { digest, from });
    } else if (item.kind === "file" && !(isFile(to) && digestOf(to) === digest)) {
      plan.leftOut.push({ about: item.from, reason: "made anew by the build" });
    }
  }
  const named = [...files]
    .map(([to, entry]) => [toPosix(relative(top, to)), entry] as const)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  const builtIn = isWithin(root, top) ? toPosix(relative(root, top)) : undefined;
  return {
    written,
    removed: [...removed],
    leftovers,
    record: recordText(plan, { builtIn, files: Object.fromEntries(named) }),
  };
}

export function writeInPlace(
  { top }: Plan,
  { written, removed, record }: Changes,
  advance: () => void,
): void {
  const staged = join(top, ".from-root-shipped.tmp");
  /** By a rename, so that neither a link nor a read-only mode at `file` matters. */
  const replace = (file: string, make: () => void): void => {
    fs.mkdirSync(dirname(file), { recursive: true });
    make();
    fs.renameSync(staged, file);
  };
  try {
    if (isPresent(staged)) fs.rmSync(staged);
    // A stale copy goes first, since the new record would not know it.
    for (const file of [...removed, ...written.keys()].filter(isFile)) fs.rmSync(file);
    for (const file of removed)
      for (
        let above = dirname(file);
        above !== top && isDirectory(above) && entriesOf(above).length === 0;
        above = dirname(above)
      )
        fs.rmdirSync(above);
    const list = join(top, SHIPPED_LIST);
    if (readCode(list) !== record) replace(list, () => fs.writeFileSync(staged, record));
    for (const [to, item] of written) {
      advance();
      if (item.kind === "file")
        replace(to, () => fs.copyFileSync(item.from, staged, fs.constants.COPYFILE_FICLONE));
      else if (item.kind === "text") replace(to, () => fs.writeFileSync(staged, item.text));
      else fs.mkdirSync(to, { recursive: true });
    }
  } finally {
    if (isPresent(staged)) fs.rmSync(staged);
  }
}
