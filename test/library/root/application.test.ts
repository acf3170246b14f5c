import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project, sandbox } from "../../support/files.ts";
import { pack } from "../../support/pack.ts";
import { node, run } from "../../support/run.ts";

const PRINT = 'console.log(require("from-root").fromApp());';
const other = () => sandbox({ ".git/": "" });
const printed = async (args, options) => (await node(args, options)).stdout.trim();

describe.concurrent("the program that was really started", () => {
  test.for([
    [
      "a name without a suffix, beside a directory of that name",
      "main",
      { "main.js": { link: "real/m.js" }, "main/.git/": "" },
    ],
    [
      "a directory whose main is elsewhere",
      "start",
      { "start/package.json": '{ "main": "../real/m.js" }' },
    ],
    ["a directory with an index", "start", { "start/index.js": { link: "../real/m.js" } }],
  ])("%s", async ([, entry, files]) => {
    const top = project({ ...files, "real/.git/": "", "real/m.js": PRINT });
    expect(await printed([join(top, entry)], { cwd: other() })).toBe(join(top, "real"));
  });

  const inWorker = {
    "node_modules/dep/index.js":
      'new (require("worker_threads").Worker)(__dirname + "/worker.js", { execArgv: [] });',
    "node_modules/dep/worker.js": PRINT,
    "first.js": "",
    "main.js": 'require("dep");',
  };
  test("is the same in a library's worker", async () => {
    const root = project(inWorker);
    expect(
      await printed(["-r", join(root, "first.js"), join(root, "main"), "argument"], {
        cwd: other(),
      }),
    ).toBe(root);
    expect(await printed(["--no-warnings", "app/main.js"], { cwd: join(root, "..") })).toBe(root);
  });
});

describe.concurrent("a dependency that is linked into the application", () => {
  async function linked(more = {}) {
    const manifest = { name: "tool", version: "1.0.0", bin: "cli.js", ...more };
    const tool = project({
      "package.json": JSON.stringify(manifest),
      "cli.js": `#!/usr/bin/env node\n${PRINT}`,
    });
    const app = sandbox({ ".git/": "", "package.json": "{}" });
    const { stdout } = await run(
      "npm",
      ["install", "--offline", "--no-audit", "--foreground-scripts", tool],
      { cwd: app },
    );
    return { app, tool, stdout };
  }

  test("gets the application's root as its command, and its own as a program", async () => {
    const { app, tool } = await linked();
    const global = sandbox({ tool: { link: join(app, "node_modules/tool/cli.js") } });
    for (const name of ["node_modules/.bin/tool", "node_modules/tool/cli", join(global, "tool")])
      expect(await printed([name], { cwd: app })).toBe(app);
    expect(await printed([join(tool, "cli.js")], { cwd: app })).toBe(tool);
  });

  test("gets it in its postinstall", async () => {
    const { app, stdout } = await linked({ scripts: { postinstall: "node cli.js" } });
    expect(stdout.split("\n")).toContain(app);
  });
});

describe.concurrent("launchers", () => {
  test.for([[{}], [{ ".project-root": "" }]])(
    "Lambda's says where the app is, which holds %j",
    async ([marker]) => {
      const top = project({
        "runtime/index.js": 'require(process.env.LAMBDA_TASK_ROOT + "/handler.js");',
      });
      const task = sandbox({
        ...marker,
        "handler.js": PRINT,
        node_modules: { link: join(top, "node_modules") },
      });
      const env = { LAMBDA_TASK_ROOT: task, LAMBDA_RUNTIME_DIR: join(top, "runtime") };
      expect(await printed([join(top, "runtime/index.js")], { env })).toBe(task);
    },
  );

  test("a variable that was merely inherited is not believed", async () => {
    const root = project({ "main.js": PRINT });
    const elsewhere = project({ "main.js": "" });
    const env = {
      LAMBDA_TASK_ROOT: elsewhere,
      pm_exec_path: join(elsewhere, "main.js"),
      npm_lifecycle_event: "postinstall",
      INIT_CWD: elsewhere,
    };
    expect(await printed([join(root, "main.js")], { env })).toBe(root);
  });

  test("a dependency's postinstall names the project that installs it", async () => {
    const script = 'require("fs").writeFileSync(require("from-root").fromApp("installed"), "");';
    const manifest = { name: "dep", version: "1.0.0", scripts: { postinstall: "node setup.js" } };
    const dep = sandbox({ "package.json": JSON.stringify(manifest), "setup.js": script });
    await run("npm", ["pack"], { cwd: dep });
    const app = sandbox({ ".git/": "", "package.json": "{}", "src/": "" });
    await run(
      "npm",
      ["install", "--offline", "--no-audit", pack().tarball, join(dep, "dep-1.0.0.tgz")],
      { cwd: join(app, "src") },
    );
    expect((await run("ls", [app])).stdout).toContain("installed");
  });
});
