import fs from "node:fs";
import { join } from "node:path";
import { describe, onTestFinished } from "vitest";
import { Path } from "../../../src/library/path/index.ts";
import { sandbox } from "../../support/files.ts";

/** Runs a suite once with the promise methods and once with their twins. `call` gives a promise in both. */
export function inBothManners(suite) {
  describe.for(["", "Sync"])("method%s", (suffix) => {
    suite(
      async (top, name, method, ...args) =>
        await new Path(join(top, name))[method + suffix](...args),
      suffix,
    );
  });
}

/** A directory on another file system than the sandboxes. */
export function otherDevice(skip) {
  if (!fs.existsSync("/dev/shm") || fs.statSync("/dev/shm").dev === fs.statSync(sandbox()).dev)
    skip("no second file system");
  const directory = fs.mkdtempSync("/dev/shm/from-root-");
  onTestFinished(() => fs.rmSync(directory, { recursive: true }));
  return directory;
}
