// fromApp under real installers that are started outside the project.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { toolFile } from "../frameworks/tools.ts";
import { pnpm } from "../hosts/runtimes.ts";
import { install, project, sandbox } from "../support/files.ts";
import { node, run } from "../support/run.ts";

const PRINT = 'console.log(require("from-root").fromApp());';

describe.concurrent("the application's own postinstall", () => {
  test.for([
    ["pnpm --dir", (app, options) => run(pnpm, ["--dir", app, "install", "--offline"], options)],
    [
      "yarn --cwd",
      (app, options) =>
        node(
          [toolFile("yarn1/bin/yarn.js"), "--cwd", app, "--offline", "--cache-folder", sandbox()],
          options,
        ),
    ],
    [
      "npm --prefix",
      (app, options) =>
        run("npm", ["--prefix", app, "install", "--offline", "--no-audit"], options),
    ],
  ])("%s", async ([, installer]) => {
    const top = install(
      sandbox({
        "typed/.git/": "",
        "typed/package.json": "{}",
        "app/.git/": "",
        "app/package.json": JSON.stringify({ scripts: { postinstall: "node setup.js" } }),
        "app/setup.js": 'require("fs").writeFileSync(require("from-root").fromApp("made"), "");',
      }),
    );
    await installer("../app", { cwd: join(top, "typed") });
    expect(["app", "typed"].map((name) => fs.existsSync(join(top, name, "made")))).toEqual([
      true,
      false,
    ]);
  });
});

test("a command that pnpm has linked into the application gets the application's root", async () => {
  const tool = project({
    "package.json": JSON.stringify({ name: "tool", version: "1.0.0", bin: "cli.js" }),
    "cli.js": `#!/usr/bin/env node\n${PRINT}`,
  });
  const app = sandbox({
    ".git/": "",
    "package.json": JSON.stringify({ dependencies: { tool: `link:${tool}` } }),
  });
  await run(pnpm, ["install", "--offline"], { cwd: app });
  expect((await run("node_modules/.bin/tool", [], { cwd: app })).stdout).toBe(`${app}\n`);
});
