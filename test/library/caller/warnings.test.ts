import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { install, project, sandbox } from "../../support/files.ts";
import { attempt, node } from "../../support/run.ts";
import { UNCERTAIN } from "../../support/sample.ts";
import { ENDINGS, warningsAt, warningsOfWorker } from "./endings.ts";

describe.concurrent("a warning is seen once", () => {
  test.for(Object.entries(ENDINGS))("before %s", async ([, ending]) => {
    expect({
      commonjs: await warningsAt(ending, "cjs"),
      esm: await warningsAt(ending, "mjs"),
    }).toEqual({ commonjs: [UNCERTAIN], esm: [UNCERTAIN] });
  });

  test.for(["--no-warnings", `--disable-warning=${UNCERTAIN}`])("unless %s", async (flag) => {
    expect(await warningsAt(ENDINGS["process.exit"], "cjs", process.execPath, [flag])).toEqual([]);
    expect(await warningsOfWorker("console.error(1)", process.execPath, [flag])).toEqual([]);
  });

  test.for(["", "console.error(1)"])(
    "from a worker that is terminated, after %j",
    async (before) => {
      expect(await warningsOfWorker(before)).toEqual([UNCERTAIN]);
    },
  );
});

test.concurrent.for([
  [{}, 'its source map, "m.map", is not there'],
  [
    { "dist/m.map": '{ "version": 3, "sources": ["../gone/m.ts"], "mappings": "AAAA" }' },
    "its source map gave no source on disk",
  ],
])("a warning says what was seen of a map: %j", async ([files, seen]) => {
  const code = `require("from-root").fromHere("x");\n//${"#"} sourceMappingURL=m.map`;
  const root = project({ "dist/m.js": code, ...files });
  expect((await node([join(root, "dist/m.js")])).stderr).toContain(seen);
});

test.concurrent.for([
  [{ "package.json": '{ "workspaces": ["apps/*"] }' }],
  [{ "package.json": "{}", "pnpm-workspace.yaml": "" }],
])("in a pruned monorepo with %j, the error advises a marker in the workspace", async ([files]) => {
  const own = {
    "apps/api/package.json": "{}",
    "apps/api/dist/m.js": 'require("from-root").fromRoot();',
  };
  const root = install(sandbox({ ...files, ...own }));
  const { stderr } = await attempt(process.execPath, [join(root, "apps/api/dist/m.js")]);
  expect(stderr).toContain(`makes "${root}/.project-root"`);
});
