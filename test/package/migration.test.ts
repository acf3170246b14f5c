// The table "Moving from other tools" in docs/recipes.md, run beside the real peers.
import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkout, install, sandbox } from "../support/files.ts";
import { node } from "../support/run.ts";

const section = fs
  .readFileSync(join(checkout, "docs/recipes.md"), "utf8")
  .split("## Moving from other tools")[1];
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
