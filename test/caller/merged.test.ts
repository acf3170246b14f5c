// A minifier may make one call of two, and its map then leads to one of them.
import { expect, test } from "vitest";
import { EXTERNAL, outcome, sample, UNCERTAIN, webpack } from "../support/sample.ts";

test("a call that was merged with another file's warns", async () => {
  const root = sample({
    "src/main.js": `import { a } from "./a/a.js";\nimport { b } from "./b/b.js";\n\nconsole.log(JSON.stringify([process.argv[2] ? a() : b()]));\n`,
  });
  await webpack(root, `devtool: "source-map", ${EXTERNAL}`);
  expect(await outcome(root, "dist/main.js")).toEqual([expect.stringMatching(/^src/), UNCERTAIN]);
});
