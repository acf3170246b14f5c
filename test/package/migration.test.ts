// What docs/recipes.md says of other tools, run beside the real peers, and of libraries.
import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkout, install, sandbox } from "../support/files.ts";
import { node } from "../support/run.ts";

const recipes = fs.readFileSync(join(checkout, "docs/recipes.md"), "utf8");
const section = recipes.split("## Moving from other tools")[1];
const rows = [...section.matchAll(/^\| `(.+?)` +\| `(.+?)` +\|/gm)].map(([, before, after]) => [
  before,
  after,
]);

test("each row gives what the old call gave, in a service inside a repository", async () => {
  expect(rows.length).toBeGreaterThan(8);
  const script = `const path = require("path"), { createRequire } = require("module"), appRoot = require("app-root-path");
    const { findUpSync } = require(${JSON.stringify(join(checkout, "node_modules/find-up/index.js"))});
    const { fromApp, fromHere, fromRoot, thisFile } = require("from-root"), stopAt = "/";
    const { fileURLToPath, pathToFileURL } = require("url"), meta = { url: pathToFileURL(__filename) };
    const ${/`(app = .*?)`/.exec(section)[1]};
    console.log(JSON.stringify([${rows.map((row) => `[${row}]`.replace("import.meta", "meta"))}]));`;
  const repository = sandbox({
    ".git/": "",
    "x.json": "{}",
    "services/api/package.json": "{}",
    "services/api/lib/db.js": 'module.exports = "db";',
    "services/api/main.js": script,
  });
  const api = install(join(repository, "services/api"));
  fs.cpSync(join(checkout, "node_modules/app-root-path"), join(api, "node_modules/app-root-path"), {
    recursive: true,
  });
  const pairs = JSON.parse((await node([join(api, "main.js")], { cwd: api })).stdout);
  expect(pairs.map(([, after]) => after)).toEqual(pairs.map(([before]) => before));
  expect(pairs.flat()).not.toContain(null);
});

test("the recipe for libraries finds a file in the workspace member that runs", async () => {
  const recipe = /```ts\n(const name = [^`]*)```/.exec(recipes)[1];
  const repository = install(
    sandbox({
      ".git/": "",
      "package.json": '{ "workspaces": ["apps/*"] }',
      "apps/api/package.json": '{ "name": "api" }',
      "apps/api/my-library.config.json": "{}",
      "apps/api/src/main.js": 'require("my-library");',
      "node_modules/my-library/index.js": `const { fromApp, presets } = require("from-root");
        ${recipe.replace(/^(fromApp.*);/gm, "console.log($1);")}`,
    }),
  );
  const { stdout } = await node([join(repository, "apps/api/src/main.js")]);
  expect(stdout).toBe(`${repository}/apps/api/my-library.config.json\n`.repeat(2));
});
