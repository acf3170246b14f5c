// Carries a plan out. It deletes nothing, and overwrites only what an earlier run of its own wrote.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { dirname, join, relative } from "node:path";
import { runSync } from "../shared/disk/io.js";
import { isDirectory, isFile, readBytes, readCode } from "../shared/disk/look.js";
import { physicalPath } from "../shared/disk/physical.js";
import { SHIPPED_LIST } from "../shared/formats/shipped.js";
import { isWithin, toPosix } from "../shared/layout/paths.js";
import type { Item, Plan } from "./plan.js";

const digest = (bytes: Uint8Array): string =>
  createHash("sha256").update(bytes).digest("base64url");

/** What earlier runs wrote, with a digest of each. A file that has since changed is no longer ours. */
export class Shipped {
  readonly #output: string;
  readonly #digests = new Map<string, unknown>();

  constructor(output: string) {
    this.#output = output;
    try {
      const list = JSON.parse(readCode(join(output, SHIPPED_LIST)) ?? "{}") as object;
      for (const [name, value] of Object.entries(list)) this.#digests.set(name, value);
    } catch {
      // Then nothing counts as ours, and nothing is overwritten.
    }
  }

  #nameOf(file: string): string {
    return toPosix(relative(this.#output, file));
  }

  isOurs(file: string): boolean {
    const known = this.#digests.get(this.#nameOf(file));
    return (
      known !== undefined &&
      fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() === true &&
      known === digest(readBytes(file))
    );
  }

  note(file: string, bytes: Uint8Array): void {
    this.#digests.set(this.#nameOf(file), digest(bytes));
  }

  save(): void {
    const file = join(this.#output, SHIPPED_LIST);
    const entries = [...this.#digests].sort(([a], [b]) => (a < b ? -1 : 1));
    const text = `${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`;
    if (readCode(file) !== text) replace(file, Buffer.from(text), 0o644);
  }
}

/** By a rename, so that neither a link nor a read-only mode at `file` matters. */
function replace(file: string, bytes: Uint8Array, mode: number): void {
  const staged = `${file}.${process.pid}.tmp`;
  fs.mkdirSync(dirname(file), { recursive: true });
  fs.writeFileSync(staged, bytes, { mode, flag: "wx" });
  fs.renameSync(staged, file);
}

/** Gives the destinations that changed, or would have. */
export function carryOut(plan: Plan, shipped: Shipped, isDryRun: boolean): Map<string, Item> {
  const written = new Map<string, Item>();
  const obstacles = new Map<string, string | undefined>();
  const blocks = (directory: string): boolean =>
    fs.lstatSync(directory, { throwIfNoEntry: false }) !== undefined &&
    !(isDirectory(directory) && isWithin(plan.output, runSync(physicalPath(directory))));
  /** The outermost entry on the way to `directory` that cannot be written through. */
  const firstObstacle = (directory: string): string | undefined => {
    if (directory !== plan.output && !obstacles.has(directory))
      obstacles.set(
        directory,
        firstObstacle(dirname(directory)) ?? (blocks(directory) ? directory : undefined),
      );
    return obstacles.get(directory);
  };

  try {
    for (const [to, item] of plan.items) {
      const isEmptyDirectory = "from" in item && isDirectory(item.from);
      const obstacle = firstObstacle(isEmptyDirectory ? to : dirname(to));
      if (obstacle !== undefined) {
        plan.problems.push({
          about: obstacle,
          why: "it is in the way: a file, or a symlink that leads out of the output",
        });
      } else if (isEmptyDirectory) {
        if (isDirectory(to)) continue;
        if (!isDryRun) fs.mkdirSync(to, { recursive: true });
        written.set(to, item);
      } else {
        const bytes = "text" in item ? Buffer.from(item.text) : readBytes(item.from);
        if (isFile(to) && readBytes(to).equals(bytes)) continue;
        if (fs.lstatSync(to, { throwIfNoEntry: false }) && !shipped.isOurs(to)) {
          if ("from" in item)
            plan.leftOut.push({ about: item.from, why: "the build has made its own" });
          continue;
        }
        if (!isDryRun)
          replace(to, bytes, "from" in item ? fs.statSync(item.from).mode & 0o777 : 0o644);
        shipped.note(to, bytes);
        written.set(to, item);
      }
    }
  } finally {
    if (!isDryRun) shipped.save();
  }
  return written;
}
