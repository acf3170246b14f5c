import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project, sandbox, snapshot, write } from "../../support/files.ts";
import { commitAll } from "../../support/run.ts";
import { esbuild, outcome, sample } from "../../support/sample.ts";
import { compiled, deploy, READ, ship, shippable, shippedIn } from "../../support/shipping.ts";
import { bundlers } from "../plugin/bundlers.ts";

describe.concurrent("ship", () => {
  test("a bundle built with the plugin runs with the checkout gone, and the output says what stays", async () => {
    const root = project(shippable);
    await bundlers.esbuild(root, 'format: "esm"');
    const before = snapshot(join(root, "dist"));
    expect((await ship(root, "dist", "--dry-run")).stdout).toMatch(
      /^Would write:\n.*dist\/config.json/s,
    );
    expect(snapshot(join(root, "dist"))).toEqual(before);

    const { status, stdout } = await ship(root, "dist");
    expect({ status, stdout }).toEqual({
      status: 0,
      stdout: expect.stringMatching(/Left out:\n {2}\.env: .*debug\.log: git ignores it/s),
    });
    expect(shippedIn(root)).toEqual([
      ".project-root",
      "config.json",
      "package.json",
      "src/reports/data.csv",
      "src/reports/pages (v2)/[en].html",
    ]);
    expect(await outcome(deploy(root, "dist"), "main.js", { cwd: "/" })).toEqual(READ);
  });

  test("so does one from a monorepo's package, with a root of its own in a preset", async () => {
    const main = `import { readFileSync } from "fs"; import { fromHere, fromPackage, fromRoot, presets } from "from-root";
      const paths = [fromRoot("top"), fromRoot("own", { markers: presets.package }), fromHere("near"), fromPackage("dep", "theirs"), fromPackage("web", "self")];
      console.log(JSON.stringify(paths.map((path) => readFileSync(path, "utf8"))));`;
    const root = project({
      top: "1",
      "apps/web/own": "2",
      "apps/web/src/near": "3",
      "node_modules/dep/theirs": "4",
      "apps/web/self": "5",
      "apps/web/package.json": '{ "name": "web" }',
      "apps/web/src/main.js": main,
    });
    await bundlers.esbuild(join(root, "apps/web"));
    expect((await ship(join(root, "apps/web"), "dist")).status).toBe(0);
    const there = sandbox();
    fs.renameSync(deploy(root, "apps/web/dist"), join(there, "dist"));
    expect(await outcome(there, "dist/main.js")).toEqual(["1", "2", "3", "4", "5"]);
  });

  test("the packages that the output imports come along, with what they name of the application", async () => {
    const manifest = (name, version, dependencies) =>
      JSON.stringify({ name, version, dependencies });
    const root = compiled('require("dep"), require("leaf")', {
      "package.json": '{ "devDependencies": { "tool": "*" } }',
      "dep.config": "configured",
      "dist/dev.js": 'require("tool");',
      "node_modules/tool/index.js": "",
      "node_modules/leaf/index.js": "module.exports = 1;",
      "node_modules/dep/package.json": manifest("dep", "1.0.0", { "from-root": "*", leaf: "2" }),
      "node_modules/dep/index.js":
        'module.exports = require("fs").readFileSync(require("from-root").fromApp("dep.config")) + require("leaf");',
      "node_modules/dep/node_modules/leaf/index.js": "module.exports = 2;",
    });
    fs.rmSync(join(root, "dist/node_modules"), { recursive: true });
    expect(await ship(root, "dist")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("tool: it is only a devDependency"),
    });
    expect(await outcome(deploy(root, "dist"), "main.js")).toEqual(["configured2", 1]);
  });

  test("shipped output is right inside an installed package too", async () => {
    const root = sample();
    await bundlers.esbuild(root);
    await ship(root, "dist");
    const app = sandbox();
    fs.cpSync(join(root, "dist"), join(app, "node_modules/lib/dist"), { recursive: true });
    expect(await outcome(join(app, "node_modules/lib/dist"), "main.js")).toEqual([
      "src/a/x",
      "src/b/x",
    ]);
  });

  test("a second run changes only stale copies of its own", async () => {
    const root = compiled('fromRoot("a"), fromRoot("b"), fromRoot("made")', {
      a: "1",
      b: "1",
      made: "source",
      "dist/made": "built",
    });
    await ship(root, "dist");
    const times = () =>
      fs
        .readdirSync(join(root, "dist"))
        .map((name) => fs.lstatSync(join(root, "dist", name)).ctimeMs);
    const before = times();
    expect((await ship(root, "dist")).stdout).toContain("dist is up to date.");
    expect(times()).toEqual(before);
    write(root, { a: "2", b: "2", "dist/b": "built since" });
    await ship(root, "dist");
    expect(snapshot(join(root, "dist"))).toMatchObject({ a: "2", b: "built since", made: "built" });
  });

  test("it takes nothing that must stay, also by way of a symlink, unless it is included", async () => {
    const root = compiled(
      'fromRoot("."), fromRoot(".git/HEAD"), fromRoot("data"), fromRoot("secret"), fromRoot(".env.local")',
      {
        secret: "",
        ".env.local": "",
        "data/kept": "",
        "data/empty/": "",
        "data/secret-tracked": "",
        extra: "",
        "data/to-secret": { link: "../secret" },
        "data/to-git": { link: "../.git" },
        "data/to-root": { link: ".." },
        "data/loop": { link: "." },
        "data/out": { link: sandbox({ key: "" }) },
        "data/linked": { link: "../extra" },
      },
    );
    fs.renameSync(join(root, ".gitignore"), join(root, "later"));
    fs.renameSync(join(root, "secret"), join(root, "aside"));
    await commitAll(root);
    fs.renameSync(join(root, "later"), join(root, ".gitignore"));
    fs.renameSync(join(root, "aside"), join(root, "secret"));
    expect((await ship(root, "dist")).status).toBe(0);
    expect(shippedIn(root)).toEqual([
      ".project-root",
      "data/empty/",
      "data/kept",
      "data/linked",
      "data/secret-tracked",
    ]);
    await ship(root, "dist", "--include", "secret", "--include", "extra", "--include", ".git");
    expect(shippedIn(root).slice(4)).toEqual([
      "data/secret-tracked",
      "data/to-secret",
      "extra",
      "secret",
    ]);
  });

  test.for([
    ['require("fs").statSync(fromRoot("missing"))', {}, "does not exist"],
    ['fromHere("../config.json")', { "config.json": "" }, "outside the output"],
    ['fromRoot("data/a")', { "data/a": "", "dist/data": { link: "../src" } }, "in the way"],
  ])("%s cannot be shipped", async ([call, files, why]) => {
    const root = compiled(call, files);
    expect(await ship(root, "dist")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(new RegExp(`Could not be shipped:\n.*${why}`)),
    });
    expect(fs.readdirSync(join(root, "src"))).toEqual(["main.js"]);
  });

  test("of a bundle without the plugin it ships what is certain, and says what is not", async () => {
    const root = sample({
      "config.json": "",
      "src/main.js":
        'import { fromRoot } from "from-root"; import { a, b } from "./both.js"; console.log(a(), b(), fromRoot("config.json"));',
    });
    await esbuild(root, "src/main.js --outdir=dist --minify");
    expect(await ship(root, "dist")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("neither the plugin nor"),
    });
    await esbuild(root, "src/main.js --outdir=dist --minify-whitespace --packages=external");
    expect(await ship(root, "dist")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("which source"),
    });
    expect(fs.existsSync(join(root, "dist/config.json"))).toBe(true);
  });

  test.for([".", "..", "src", "src/a", "missing"])(
    "%s is refused, and nothing is written",
    async (directory) => {
      const root = sample();
      const before = snapshot(join(root, "src"));
      expect(await ship(root, directory)).toMatchObject({
        stdout: "",
        stderr: expect.stringMatching(/root|sources|no such directory/),
      });
      expect({ sources: snapshot(join(root, "src")), top: fs.readdirSync(root) }).toEqual({
        sources: before,
        top: [".project-root", "node_modules", "src"],
      });
    },
  );
});
