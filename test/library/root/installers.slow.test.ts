// fromApp under real installers that are started outside the project.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { toolFile } from "../../frameworks/tools.ts";
import { pnpm } from "../../hosts/runtimes.ts";
import { checkout, install, project, sandbox } from "../../support/files.ts";
import { pack } from "../../support/pack.ts";
import { node, run } from "../../support/run.ts";
import { deploy, ship } from "../../support/shipping.ts";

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

test.concurrent.for([
  ["npm", (cwd) => run("npm", ["install", "--offline", "--no-audit", "--install-links"], { cwd })],
  ["pnpm", (cwd) => run(pnpm, ["install", "--offline", "--store-dir", sandbox()], { cwd })],
  [
    "Yarn",
    (cwd) =>
      node([toolFile("yarn1/bin/yarn.js"), "--offline", "--cache-folder", sandbox()], { cwd }),
  ],
])(
  "the recipe for app-root-path agrees with it, in a tool that %s installed",
  async ([, installer]) => {
    const recipe = /`app = (.*?)`/.exec(
      fs.readFileSync(join(checkout, "docs/recipes.md"), "utf8"),
    )[1];
    const top = sandbox({
      ".git/": "",
      "api/package.json": '{ "dependencies": { "tool": "file:../tool" } }',
      "api/src/main.js": 'require("tool");',
      "tool/index.js": `console.log(require("from-root").fromApp(${recipe}), require("app-root-path").path);`,
    });
    fs.cpSync(join(checkout, "node_modules/app-root-path"), join(top, "peer"), { recursive: true });
    const dependencies = {
      "from-root": `file:${pack().tarball}`,
      "app-root-path": `file:${top}/peer`,
    };
    fs.writeFileSync(
      join(top, "peer/package.json"),
      '{ "name": "app-root-path", "version": "3.1.0" }',
    );
    fs.writeFileSync(
      join(top, "tool/package.json"),
      JSON.stringify({ name: "tool", version: "1.0.0", dependencies }),
    );
    await installer(join(top, "api"));
    expect((await node([join(top, "api/src/main.js")])).stdout).toBe(`${top}/api ${top}/api\n`);
  },
);

test("under Yarn's nodeLinker: pnpm, a package has its own root, also in a release", async () => {
  const dependencies = { "from-root": `file:${pack().tarball}` };
  const app = sandbox({
    ".git/": "",
    ".gitignore": "node_modules\n",
    ".yarnrc.yml": `nodeLinker: pnpm\nenableTelemetry: false\nglobalFolder: ${sandbox()}\n`,
    "yarn.lock": "",
    "package.json": JSON.stringify({ dependencies: { tool: "file:./tool" } }),
    "own.txt": "the application's",
    "dist/main.js": 'console.log(require("tool"));',
    "tool/package.json": JSON.stringify({ name: "tool", version: "1.0.0", dependencies }),
    "tool/own.txt": "the tool's",
    "tool/index.js":
      'module.exports = require("fs").readFileSync(require("from-root").fromRoot("own.txt"), "utf8");',
  });
  await node([toolFile("@yarnpkg/cli-dist/bin/yarn.js"), "--no-immutable"], { cwd: app });
  expect(fs.realpathSync(join(app, "node_modules/tool"))).toMatch(/\.store\/tool-.*\/package$/);
  const quiet = { stdout: "the tool's\n", stderr: "" };
  expect(await node([join(app, "dist/main.js")])).toMatchObject(quiet);
  expect(await ship(app, "dist", "--to", "release")).toMatchObject({ status: 0 });
  expect(await node([join(deploy(app, "release"), "dist/main.js")])).toMatchObject(quiet);
});
