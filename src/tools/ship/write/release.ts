// Writes a release beside its place and then renames it, so that it appears whole or not at all.
import fs from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { hasCode } from "../../../shared/disk/codes.js";
import { entriesOf, isDirectory, statOfGuess } from "../../../shared/disk/look.js";
import type { Plan } from "../plan.js";

const STAGE = /\.from-root-(\d+)\.tmp$/;
/** Enough copies at a time to keep the thread pool busy. */
const AT_ONCE = 16;

function isRunning(id: number): boolean {
  try {
    return id !== process.pid && process.kill(id, 0);
  } catch (error) {
    return !hasCode(error, "ESRCH");
  }
}

/** What runs that were killed left of a release, in a directory. */
export function abandonedIn(directory: string, release: string): string[] {
  return entriesOf(directory)
    .filter(
      ({ name }) =>
        name.replace(STAGE, "") === `.${basename(release)}` &&
        STAGE.test(name) &&
        !isRunning(Number(STAGE.exec(name)![1])),
    )
    .map(({ name }) => join(directory, name));
}

/** A mount point, or a directory that a shell stands in, cannot be replaced. Nor can one whose parent is read-only. */
function isFixed(release: string): boolean {
  if (!isDirectory(release)) return false;
  try {
    fs.accessSync(dirname(release), fs.constants.W_OK);
  } catch {
    return true;
  }
  return (
    release === process.cwd() || statOfGuess(release)!.dev !== statOfGuess(dirname(release))!.dev
  );
}

async function fill(
  stage: string,
  { top, items }: Plan,
  advance: () => void,
  signal: AbortSignal,
): Promise<void> {
  const made = new Set<string>();
  const make = (directory: string): void => {
    if (!made.has(directory)) fs.mkdirSync(directory, { recursive: true });
    made.add(directory);
  };
  const copies: [string, string][] = [];
  make(stage);
  for (const [to, item] of items) {
    const path = stage + to.slice(top.length);
    make(item.kind === "directory" ? path : dirname(path));
    if (item.kind === "file") copies.push([item.from, path]);
    else if (item.kind === "text") fs.writeFileSync(path, item.text);
    else if (item.kind === "link")
      fs.symlinkSync(relative(dirname(to), item.to) || ".", path, "dir");
  }
  const ahead = copies.values();
  let failure: Error | undefined;
  const work = async (): Promise<void> => {
    for (const [from, to] of ahead) {
      if (failure || signal.aborted) return;
      await fs.promises
        .copyFile(from, to, fs.constants.COPYFILE_EXCL)
        .catch((error: Error) => (failure ??= error));
      advance();
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  if (failure) throw failure;
  signal.throwIfAborted();
}

export async function writeRelease(plan: Plan, advance: () => void): Promise<void> {
  const { top } = plan;
  const holder = isFixed(top) ? top : dirname(top);
  const stage = join(holder, `.${basename(top)}.from-root-${process.pid}.tmp`);
  const remove = (path: string): void => fs.rmSync(path, { recursive: true, force: true });
  for (const each of [top, dirname(top)]) abandonedIn(each, top).forEach(remove);

  const stopper = new AbortController();
  const stop = (signal: string): void =>
    stopper.abort(new Error(`Stopped by ${signal}. Nothing was written.`));
  process.once("SIGINT", stop).once("SIGTERM", stop);
  try {
    await fill(stage, plan, advance, stopper.signal);
    if (holder === top)
      for (const { name } of entriesOf(stage)) fs.renameSync(join(stage, name), join(top, name));
    else {
      if (isDirectory(top)) {
        fs.chmodSync(stage, fs.statSync(top).mode);
        fs.rmdirSync(top);
      }
      fs.renameSync(stage, top);
    }
  } finally {
    process.off("SIGINT", stop).off("SIGTERM", stop);
    remove(stage);
  }
}
