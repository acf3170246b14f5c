import { describe, expect, test } from "vitest";
import { UNCERTAIN } from "../support/sample.ts";
import { ENDINGS, warningsAt } from "./endings.ts";

describe.concurrent("a warning is seen once", () => {
  test.for(Object.entries(ENDINGS))("before %s", async ([, ending]) => {
    expect([await warningsAt(ending, "cjs"), await warningsAt(ending, "mjs")]).toEqual([
      [UNCERTAIN],
      [UNCERTAIN],
    ]);
  });

  test.for(["--no-warnings", `--disable-warning=${UNCERTAIN}`])("unless %s", async (flag) => {
    expect(await warningsAt(ENDINGS["process.exit"], "cjs", process.execPath, [flag])).toEqual([]);
  });
});
