import { describe, expect, test } from "vitest";
import { bun, deno, node24, node26 } from "../../hosts/runtimes.ts";
import { UNCERTAIN } from "../../support/sample.ts";
import { ENDINGS, warningsAt, warningsOfWorker } from "./endings.ts";

describe.concurrent.for([
  ["Node 24", node24, []],
  ["Node 26", node26, []],
  ["Bun", bun, []],
  ["Deno", deno, ["run", "-A"]],
])("under %s a warning is seen once", ([, runtime, flags]) => {
  test.for(["a throw", "process.exit", "the usual end"])("before %s", async (name) => {
    expect(await warningsAt(ENDINGS[name], "mjs", runtime, flags)).toEqual([UNCERTAIN]);
  });

  test.for(["", "console.error(1)"])(
    "from a worker that is terminated, after %j",
    async (before) => {
      expect(await warningsOfWorker(before, runtime, flags)).toEqual([UNCERTAIN]);
    },
  );
});
