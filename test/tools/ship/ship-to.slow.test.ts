// ship --to: a mirror of the project, with less in it.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project, sandbox, snapshot, write } from "../../support/files.ts";
import { pack } from "../../support/pack.ts";
import { attempt } from "../../support/run.ts";
import { esbuild, outcome, sample } from "../../support/sample.ts";
import { deploy, ship } from "../../support/shipping.ts";

const manifest = (name, dependencies = [], more = {}) =>
  JSON.stringify({
    name,
    dependencies: Object.fromEntries(dependencies.map((each) => [each, "*"])),
    ...more,
  });

/** An app that is compiled file by file. */
function app(calls, files = {}) {
  const code = `const { fromApp, fromHere, fromPackage, fromRoot } = require("from-root");\nconsole.log(JSON.stringify([${calls}]));`;
  return project({
    ".gitignore": "dist\nnode_modules\n*.key\n",
    "package.json": manifest("app", ["from-root"]),
    "src/main.js": code,
    "dist/main.js": code,
    ...files,
  });
}
const shipTo = (root, ...flags) => ship(root, "dist", "--to", "release", ...flags);
const released = (root) =>
  Object.keys(snapshot(join(root, "release"))).filter(
    (name) => !/^node_modules\/from-root|^\.from-root|^\.project-root|^\.gitignore/.test(name),
  );

describe.concurrent("ship --to", () => {
  test("a monorepo's app keeps every path, with its packages as they are installed", async () => {
    const root = project({
      ".gitignore": "dist\nnode_modules\n.env\n",
      "package.json": manifest("top", [], { devDependencies: { tool: "*" } }),
      "config.json": "root",
      "dep.config": "",
      "unnamed.txt": "",
      "apps/other/package.json": manifest("other", ["tool"]),
      "apps/api/package.json": manifest("api", ["from-root", "db", "views"], {
        optionalDependencies: { absent: "*" },
      }),
      "apps/api/dist/config.json": "built",
      "apps/api/dist/.env": "",
      "apps/api/dist/main.js":
        'console.log(JSON.stringify([require("from-root").fromRoot("config.json"), ...require("db"), require("vi" + "ews")]));',
      "packages/db/package.json": manifest("db", ["from-root"], {
        main: "dist/index.js",
        files: ["dist", "!dist/*.tsbuildinfo"],
      }),
      "packages/db/.env": "",
      "packages/db/src/index.ts":
        'import { fromHere, fromRoot } from "from-root";\nexport default [fromHere("schema.sql"), fromRoot("uploads", { mkdirs: true })];',
      "packages/db/src/schema.sql": "",
      "packages/db/dist/a.tsbuildinfo": "",
      "packages/db/dist/index.js": `const { fromHere, fromRoot } = require("from-root");\nmodule.exports = [fromHere("schema.sql"), fromRoot("uploads", { mkdirs: true })];\n\n
//${"#"} sourceMappingURL=data:application/json;base64,${btoa('{"version":3,"sources":["../src/index.ts"],"mappings":"AAAA;AAAA"}')}`,
      "node_modules/db": { link: "../packages/db" },
      "node_modules/tool/index.js": "",
      "node_modules/views": { link: ".store/views/node_modules/views" },
      "node_modules/.bin/views": { link: "../views/index.js" },
      "node_modules/.bin/tool": { link: "../tool/index.js" },
      "node_modules/.store/views/node_modules/peer/package.json": "{}",
      "node_modules/.store/views/node_modules/views/package.json": manifest(
        "views",
        ["from-root"],
        {
          peerDependencies: { peer: "*", tool: "*" },
          peerDependenciesMeta: { tool: { optional: true } },
        },
      ),
      "node_modules/.store/views/node_modules/views/index.js":
        'module.exports = require("from-root").fromApp("dep.config");',
    });
    const before = snapshot(join(root, "apps"));
    const { status, stdout } = await ship(join(root, "apps/api"), "dist", "--to", "../../release");
    expect({ status, stdout }).toEqual({
      status: 0,
      stdout: expect.stringMatching(
        /^Wrote:\n {2}4 packages, [\d.]+ MB\n.*dist\/\.env: it may hold secrets.*\nDeploy all of/s,
      ),
    });
    expect(snapshot(join(root, "apps"))).toEqual(before);
    expect(released(root)).toEqual([
      "apps/api/dist/config.json",
      "apps/api/dist/main.js",
      "apps/api/package.json",
      "config.json",
      "dep.config",
      "node_modules/.bin/views",
      "node_modules/.store/views/node_modules/peer/package.json",
      "node_modules/.store/views/node_modules/views/index.js",
      "node_modules/.store/views/node_modules/views/package.json",
      "node_modules/db",
      "node_modules/views",
      "package.json",
      "packages/db/dist/index.js",
      "packages/db/package.json",
      "packages/db/src/schema.sql",
    ]);
    expect(await outcome(deploy(root, "release"), "apps/api/dist/main.js")).toEqual([
      "config.json",
      "packages/db/src/schema.sql",
      "uploads",
      "dep.config",
    ]);
  });

  test("a workspace package's code goes if it is compiled beside its sources, and other ignored code is named", async () => {
    const root = app("", {
      ".gitignore": "dist\nnode_modules\n/db/*.js\ngenerated\n.turbo\n",
      "package.json": manifest("app", ["db"]),
      "node_modules/db": { link: "../db" },
      "db/package.json": manifest("db"),
      ...Object.fromEntries(
        ["index.js", "query.ts", "query.js", "generated/client.js", ".turbo/log"].map((name) => [
          `db/${name}`,
          "",
        ]),
      ),
    });
    const { stdout } = await shipTo(root);
    expect(stdout.match(/db\/[^:\n]+(?=: git ignores it)/g)).toEqual(["db/generated"]);
    expect(released(root)).toEqual(expect.arrayContaining(["db/index.js", "db/query.js"]));
  });

  test("sources that run as they are can be the output, without their ignored files", async () => {
    const root = app('fromHere("a.txt"), fromRoot("b.txt")', {
      "src/a.txt": "",
      "b.txt": "",
      "src/dist/cache": "",
    });
    await ship(root, "src", "--to", "release");
    expect(released(root)).toEqual(["b.txt", "package.json", "src/a.txt", "src/main.js"]);
    expect(await outcome(deploy(root, "release"), "src/main.js")).toEqual(["src/a.txt", "b.txt"]);
  });

  test("packages that are installed above the root, or linked from outside it, come along", async () => {
    const outer = project({
      "lib/package.json": manifest("lib", ["leaf"]),
      "lib/index.js": 'module.exports = require("leaf");',
      "lib/node_modules/leaf/index.js": "module.exports = 2;",
      "node_modules/leaf/index.js": "module.exports = 1;",
      "api/.project-root": "",
      "api/node_modules/lib": { link: "../../lib" },
      "api/package.json": manifest("api", ["from-root", "leaf", "lib"]),
      "api/dist/main.js":
        'console.log(JSON.stringify([require("from-root").fromRoot("dist"), require("leaf"), require("lib")]));',
    });
    expect((await shipTo(join(outer, "api"))).status).toBe(0);
    expect(await outcome(deploy(outer, "api/release"), "dist/main.js")).toEqual(["dist", 1, 2]);
  });

  test("a call that cannot be read takes all of its base that may leave, unless it is excused", async () => {
    const files = {
      "notes.txt": "",
      "tls.key": "",
      ".env": "",
      ".git/HEAD": "",
      "src/a.txt": "",
      latest: { link: "src" },
    };
    const root = app("fromRoot(process.argv[2])", files);
    expect((await shipTo(root)).stdout).toMatch(
      /tls.key: it may hold.*src\/main.js:2:29: .*all of the root goes/s,
    );
    expect(released(root)).toEqual([
      "dist/main.js",
      "latest",
      "notes.txt",
      "package.json",
      "src/a.txt",
      "src/main.js",
    ]);
    const excused = app("fromRoot(process.argv[2]) /* from-root-ignore */", files);
    await shipTo(excused, "--include", "notes.txt", "--exclude", "*");
    expect(released(excused)).toEqual(["dist/main.js", "notes.txt", "package.json"]);
  });

  test("--no-packages leaves installed ones out, and takes the lock file", async () => {
    const root = app("", { "package-lock.json": "{}", ".pnp.cjs": "" });
    fs.rmSync(join(root, "node_modules"), { recursive: true });
    expect(await shipTo(root)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Yarn PnP.*nodeLinker: node-modules.*--no-packages/s),
    });
    expect((await shipTo(root, "--no-packages", "--exclude", "*")).status).toBe(0);
    expect(released(root)).toEqual(["dist/main.js", "package-lock.json", "package.json"]);
  });

  test("an import that no manifest covers is named", async () => {
    const root = app('require("tool")', { "node_modules/tool/index.js": "" });
    expect((await shipTo(root)).stdout).toMatch(/Left out:\n {2}tool: the output imports it/);
  });

  test("output that was shipped in place is no second root", async () => {
    const root = sample({ "package.json": manifest("app", ["from-root"]) });
    await esbuild(root, "src/main.js --outdir=dist --sourcemap");
    await ship(root, "dist");
    await shipTo(root);
    expect(await outcome(deploy(root, "release"), "dist/main.js")).toEqual(["src/a/x", "src/b/x"]);
  });

  test.for([
    ["a missing file", 'fromRoot("confg.json")', { "config.json": "" }, /does not exist/],
    ["an open database", 'fromRoot("app.db")', { "app.db": "", "app.db-wal": "" }, /a journal/],
    ["a path outside the root", 'fromRoot("../x")', { "../x": "" }, /outside the root/],
    [
      "a dependency that is not installed",
      "",
      { "package.json": manifest("app", ["absent"]) },
      /"absent" is not installed/,
    ],
    ["a broken package.json", "", { "package.json": "{" }, /not valid JSON/],
    ["a release that holds a file", "", { "release/kept": "" }, /not an empty directory/],
  ])("with %s, nothing is written", async ([, call, files, why]) => {
    const root = app(call, files);
    const before = fs.readdirSync(root, { recursive: true });
    const { status, stdout, stderr } = await shipTo(root);
    expect({
      status,
      output: stdout + stderr,
      files: fs.readdirSync(root, { recursive: true }),
    }).toEqual({ status: 1, output: expect.stringMatching(why), files: before });
  });

  test.for([
    ["killed", 'process.kill(process.pid, "SIGKILL")', 1],
    ["interrupted", 'process.kill(process.pid, "SIGINT")', 0],
    ["out of space", 'throw new Error("ENOSPC")', 0],
  ])(
    "a run that is %s leaves no release, and the next leaves nothing else",
    async ([, fault, left]) => {
      const root = app("");
      const hook = `const { promises } = require("fs"), { copyFile } = promises; let count = 0;
      promises.copyFile = async (...args) => { if (++count === 3) ${fault}; return copyFile(...args); };`;
      const [holder, tools] = [sandbox(), sandbox({ "fault.cjs": hook })];
      const args = ["ship", "dist", "--to", join(holder, "release")];
      await attempt(
        process.execPath,
        ["-r", join(tools, "fault.cjs"), join(pack().packed, "dist/cli.cjs"), ...args],
        { cwd: root },
      );
      expect(fs.readdirSync(holder)).toEqual(Array(left).fill(expect.stringMatching(/\.tmp$/)));
      write(holder, { "release/": "" });
      expect((await ship(root, ...args.slice(1))).status).toBe(0);
      expect(fs.readdirSync(holder)).toEqual(["release"]);
    },
  );

  test("the report fits a screen, and --dry-run gives all of it", async () => {
    const names = Array.from({ length: 40 }, (_, n) => `f${n}`);
    const root = app(
      [...names.map((name) => `fromRoot("${name}")`), 'fromRoot("data")'],
      Object.fromEntries(
        names.flatMap((name) => [
          [name, ""],
          [`data/${name}.key`, ""],
        ]),
      ),
    );
    expect((await shipTo(root, "--dry-run")).stdout.split("\n").length).toBeGreaterThan(80);
    expect((await shipTo(root)).stdout.split("\n").length).toBeLessThan(24);
  });
});
