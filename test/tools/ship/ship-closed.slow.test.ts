// Status 0 means that the release starts, and that nothing private has left.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { pnpm } from "../../hosts/runtimes.ts";
import { project, snapshot, write } from "../../support/files.ts";
import { pack } from "../../support/pack.ts";
import { attempt, run } from "../../support/run.ts";
import { esbuild, outcome } from "../../support/sample.ts";
import { deploy, ship } from "../../support/shipping.ts";
import { bundlers } from "../plugin/bundlers.ts";

const manifest = (more = {}) =>
  JSON.stringify({
    name: "app",
    ...more,
    dependencies: { "from-root": "*", ...more.dependencies },
  });
const program = (values) =>
  `const fs = require("fs"), { fromRoot } = require("from-root");\nconsole.log(JSON.stringify([${values}]));`;
const app = (values, files = {}) =>
  project({
    ".gitignore": "dist\nnode_modules\ngenerated\n.env\nsecrets.js\n*.local.json\n*.tgz\n",
    "package.json": manifest(),
    "dist/main.js": program(values),
    ...files,
  });
/** With all excluded, only what the code needs goes. */
const shipTo = (root, ...flags) => ship(root, "dist", "--to", "release", "--exclude=*", ...flags);
const released = (root) =>
  Object.keys(snapshot(join(root, "release"))).filter(
    (name) => !/^node_modules\/from-root|^\.(from-root|project-root|gitignore)/.test(name),
  );
const started = (root, main = "dist/main.js") => outcome(deploy(root, "release"), main);
const said = (status, text) => ({ status, stdout: expect.stringMatching(text) });
const lastLine = ({ stdout }) => stdout.trim().split("\n").at(-1);

describe.concurrent("ship --to", () => {
  test("takes what the output imports, with or without a suffix, and no more", async () => {
    const root = app(
      'require("../config/db"), require("../locales/" + "en".trim()), require("../lib")',
      {
        "config/db.js": 'module.exports = require("./db.local.json");\n// require("./unused")',
        "config/db.local.json": "1",
        "config/other.local.json": "",
        "config/unused.js": "",
        "locales/en.json": "2",
        "locales/notes.txt": "",
        "lib/package.json": '{ "main": "start" }',
        "lib/start.js": "module.exports = 3;",
      },
    );
    expect(await shipTo(root)).toMatchObject(said(0, /db.local.json: git ignores it, but it goes/));
    expect(released(root).join(" ")).toBe(
      "config/db.js config/db.local.json dist/main.js lib/package.json lib/start.js locales/en.json package.json",
    );
    expect(await started(root)).toEqual([1, 2, 3]);
  });

  test("takes all of a generated directory that is imported", async () => {
    const root = app('require("../src/generated/client")', {
      "src/generated/client/index.js":
        'module.exports = require("fs").readFileSync(__dirname + "/engine.bin", "utf8");',
      "src/generated/client/engine.bin": "engine",
    });
    expect((await shipTo(root)).stdout).not.toContain("Left out");
    expect(await started(root)).toEqual(["engine"]);
  });

  test("refuses an imported secret until it is included", async () => {
    const root = app('require("../secrets")', { "secrets.js": "module.exports = 1;" });
    expect(await shipTo(root)).toMatchObject(
      said(1, /secrets.js: .*imports it, but it may hold secrets/),
    );
    await shipTo(root, "--include", "secrets.js");
    expect(await started(root)).toEqual([1]);
  });

  test("follows scripts that a call, --include or the manifest names", async () => {
    const root = app('fromRoot("worker.js"), fromRoot("migrations")', {
      "package.json": manifest({
        bin: "bin/cli.js",
        scripts: { start: "npm run go", go: "node -r ./hook.js dist/main" },
      }),
      ...Object.fromEntries(
        ["worker.js", "migrations/1.js", "bin/cli.js", "hook.js", "seed.js"].flatMap((name, at) => [
          [name, `require("${name.includes("/") ? ".." : "."}/lib/${at}");`],
          [`lib/${at}.js`, ""],
        ]),
      ),
      "lib/5.js": "",
    });
    await shipTo(root, "--include", "seed.js");
    expect(fs.readdirSync(join(root, "release/lib"))).toEqual([
      "0.js",
      "1.js",
      "2.js",
      "3.js",
      "4.js",
    ]);
  });

  test("of a project with no build takes the code but for tests, and what that needs", async () => {
    const root = app("", {
      "server.js": program(
        'fs.readFileSync(fromRoot("a.txt"), "utf8"), require("./routes/" + process.argv.length)',
      ),
      "routes/2.js": 'module.exports = require("../b.json");',
      "a.txt": "a",
      "b.json": "2",
      "notes.txt": "",
      "secrets.js": "",
      "test/a.js": "",
    });
    expect((await ship(root, ".", "--to", "release")).status).toBe(0);
    expect(released(root).join(" ")).toBe(
      "a.txt b.json notes.txt package.json routes/2.js server.js",
    );
    expect(await started(root, "server.js")).toEqual(["a", 2]);
  });

  test("leaves the ignored code of a directory that is written by hand", async () => {
    const root = app("", {
      "src/main.js": program("1"),
      "src/secrets.js": "",
      "src/a.local.json": "",
    });
    await ship(root, "src", "--to", "release");
    expect(released(root)).toEqual(["package.json", "src/main.js"]);
  });

  test("reads a bundle that names no source as if it were alone", async () => {
    const source = (name) => `import fs from "node:fs"; import { fromRoot } from "from-root";
      console.log(JSON.stringify([fs.readFileSync(fromRoot("${name}"), "utf8")]));`;
    const root = app("", {
      "src/main.js": source("a"),
      "src/worker.js": source("b"),
      a: "1",
      b: "2",
    });
    await bundlers.esbuild(root);
    await esbuild(root, "src/worker.js --minify --outdir=dist");
    expect((await shipTo(root)).status).toBe(0);
    expect(await ship(root, "dist")).toMatchObject(said(1, /worker.js: it is a bundle/));
    expect(await started(root, "dist/worker.js")).toEqual(["2"]);
  });

  test("ends in the command that takes what is read and stayed behind", async () => {
    const root = app('fs.readdirSync(fromRoot("it\'s a client/dist"))', {
      "it's a client/dist/index.html": "",
    });
    const first = await shipTo(root);
    expect({ status: first.status, saysDeploy: first.stdout.includes("Deploy all") }).toEqual({
      status: 0,
      saysDeploy: false,
    });
    fs.rmSync(join(root, "release"), { recursive: true });
    const again = await run(
      "sh",
      ["-c", lastLine(first).replace("from-root", `${pack().packed}/dist/cli.cjs`)],
      { cwd: root },
    );
    expect(lastLine(again)).toMatch(/^Deploy all of release/);
    expect(await started(root)).toEqual([["index.html"]]);
  });

  test("advises a comment only where one can be written", async () => {
    const call = program("fromRoot(process.argv[2])");
    const advises = async (root) => (await shipTo(root)).stdout.includes("from-root-ignore");
    const generated = app('require("../generated/a.js")', { "generated/a.js": call });
    const written = app('require("../lib/a.js")', { "lib/a.js": call });
    expect({ forGenerated: await advises(generated), forWritten: await advises(written) }).toEqual({
      forGenerated: false,
      forWritten: true,
    });
  });

  test("--no-packages takes patches and file: targets, and says that .npmrc stayed", async () => {
    const root = app("", {
      "package.json": manifest({
        scripts: { postinstall: "patch-package && node scripts/after.js" },
        dependencies: { a: "file:vendor/a.tgz", b: "file:./b" },
        pnpm: { patchedDependencies: { c: "fixes/c.patch" } },
      }),
      ...Object.fromEntries(
        [
          "patches/d+1.patch",
          "fixes/c.patch",
          "scripts/after.js",
          "vendor/a.tgz",
          "b/index.js",
          "b/.env",
          ".npmrc",
        ].map((name) => [name, ""]),
      ),
      "b/package.json": "{}",
    });
    expect(await shipTo(root, "--no-packages")).toMatchObject(said(0, /Left out:.*\.npmrc: /s));
    expect(released(root).join(" ")).toBe(
      "b/index.js b/package.json dist/main.js fixes/c.patch package.json patches/d+1.patch scripts/after.js vendor/a.tgz",
    );
  });

  test("reads an emptied directory and a legacy code page as Node does", async () => {
    const root = app("", {
      "api/package.json": Buffer.from(
        manifest({ author: "é", dependencies: { x: "*" } }),
        "latin1",
      ),
      "api/dist/main.js": program('require("x")'),
      "api/node_modules/x/": "",
      "node_modules/x/index.js": "module.exports = 1;",
    });
    expect((await ship(root, "api/dist", "--to", "release")).status).toBe(0);
    expect(await started(root, "api/dist/main.js")).toEqual([1]);
  });
});

describe.concurrent("a file: package that pnpm has copied", () => {
  async function installed(index) {
    const root = app('require("db")', {
      "package.json": JSON.stringify({ name: "app", dependencies: { db: "file:./db" } }),
      "dist/main.js": 'console.log(JSON.stringify([require("db")]));',
      "config/db.txt": "",
      "db/package.json": '{ "name": "db", "version": "1.0.0", "main": "index.js" }',
      "db/index.js": index,
      "db/used.local.json": "1",
      "db/unused.local.json": "",
      "db/.env": "",
    });
    await run(pnpm, ["install", "--offline", "--store-dir", join(root, "../store")], { cwd: root });
    return root;
  }

  test("leaves its ignored files, in both forms", async () => {
    const root = await installed('module.exports = require("./used.local.json");');
    await shipTo(root);
    await ship(root, "dist");
    for (const directory of ["release", "dist"]) {
      const names = Object.keys(snapshot(join(root, directory)));
      expect(names.filter((name) => /\.env$|local/.test(name))).toEqual([
        expect.stringMatching(/db\/used.local.json$/),
      ]);
    }
    expect(await started(root)).toEqual([1]);
  });

  test("is its own root, which check and ship both say", async () => {
    const root = await installed(
      'require("fs").readFileSync(require("from-root").fromRoot("config/db.txt"));',
    );
    const told = said(1, /installed as a copy.*write fromApp/);
    expect(
      await attempt(join(pack().packed, "dist/cli.cjs"), ["check"], { cwd: root }),
    ).toMatchObject(told);
    expect(await shipTo(root)).toMatchObject(told);
  });
});

describe.concurrent("ship in place", () => {
  const dependency = (place, version, index, dependencies) => ({
    [`${place}/package.json`]: JSON.stringify({ version, dependencies }),
    [`${place}/index.js`]: `module.exports = ${index};`,
  });

  test.for([
    [
      "what a package has generated",
      'require("@prisma/client")',
      {
        ...dependency("node_modules/@prisma/client", "1", 'require(".prisma/client")'),
        "node_modules/.prisma/client/index.js": "module.exports = 1;",
      },
      [1],
    ],
    [
      "a dependency that is named like the application",
      'require("app")',
      {
        ...dependency("node_modules/app", "1", "1"),
        "package.json": manifest({ dependencies: { app: "*" } }),
      },
      [1],
    ],
    [
      "two versions of one package",
      'require("a"), require("x")',
      {
        ...dependency("node_modules/a", "1", 'require("b") + require("x")', { b: "*", x: "2" }),
        ...dependency("node_modules/a/node_modules/x", "2", '"2"'),
        ...dependency("node_modules/b", "1", 'require("x")', { x: "1" }),
        ...dependency("node_modules/x", "1", '"1"'),
      },
      ["12", "1"],
    ],
    [
      "# imports within the output",
      'require("#lib/a")',
      {
        "package.json": manifest({ imports: { "#lib/*": "./dist/lib/*.js" } }),
        "dist/lib/a.js": "module.exports = 1;",
      },
      [1],
    ],
    [
      "what a named script imports",
      'require(fromRoot("scripts/a.js"))',
      {
        "scripts/a.js": 'module.exports = require("../lib/b.js");',
        "lib/b.js": "module.exports = 1;",
      },
      [1],
    ],
  ])("takes %s", async ([, values, files, right]) => {
    const root = app(values, files);
    expect(await ship(root, "dist")).toMatchObject(said(0, "Deploy all"));
    expect(await outcome(deploy(root, "dist"), "main.js")).toEqual(right);
  });

  test("refuses an import from outside the output", async () => {
    const root = app('require("../config.json")', { "config.json": "1" });
    expect(await ship(root, "dist")).toMatchObject(said(1, /it imports "config.json".*Use --to/));
  });

  test("names only the stale files of a package that is still needed", async () => {
    const root = app("");
    const stale = Array.from({ length: 9 }, (_, n) => `node_modules/from-root/dist/old${n}.cjs`);
    const digestOfOne = "a4ayc_80_OGda4BO_1o_V0etpOqiLx1JwB5S3beHW0s";
    const table = Object.fromEntries(stale.map((name) => [name, digestOfOne]));
    write(join(root, "dist"), {
      ...Object.fromEntries(stale.map((name) => [name, "1"])),
      ".from-root-shipped.json": JSON.stringify(table),
    });
    const { stdout } = await ship(root, "dist");
    expect({
      namesOldFile: stdout.includes("old0.cjs"),
      namesLibrary: /from-root[:,]/.test(stdout),
    }).toEqual({ namesOldFile: true, namesLibrary: false });
  });
});
