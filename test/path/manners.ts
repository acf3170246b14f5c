import { join } from "node:path";
import { describe } from "vitest";
import { Path } from "../../src/path/index.ts";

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
