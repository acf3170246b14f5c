// The command `trace`, on programs that use only Node.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project, sandbox } from "../../support/files.ts";
import { pack } from "../../support/pack.ts";
import { attempt, environment, tool } from "../../support/run.ts";
import { esbuild } from "../../support/sample.ts";

const cli = join(pack().packed, "dist/cli.cjs");
const HEAD =
  'const fs = require("fs"), path = require("path"), child = require("child_process"), { Worker } = require("worker_threads");\n';
const READ = 'require("fs").readFileSync("a.txt");';
const app = (files) =>
  project(
    {
      "package.json": '{ "scripts": { "start": "node m.js" } }',
      "a.txt": "a",
      "b.js": "",
      "e.mjs": 'import "./b.js";',
      "d/c.js": READ,
      ...files,
    },
    "my app (é)",
  );
const trace = (cwd, command, options) => attempt(cli, ["trace", ...command], { cwd, ...options });
const entries = ({ stderr }) =>
  (stderr.match(/^\S+:\d+ {3}.*/gm) ?? []).map((line) => line.split(/ {3,}/).slice(0, 2).join(" "));

describe.concurrent("trace", () => {
  test.for([
    ['fs.realpathSync.native("a.txt"); fs.existsSync("none")', "m.js:2 read a.txt"],
    ['fs.existsSync(Buffer.from("none"))', "m.js:2 looked for none (missing)"],
    ['require("util").promisify(fs.exists)("a.txt")', "m.js:2 read a.txt"],
    ['fs.promises.open("new.txt", "w").then((file) => file.close())', "m.js:2 wrote new.txt"],
    ['fs.copyFileSync(__filename, "new.txt")', "m.js:2 wrote new.txt"],
    ['fs.statSync(require("url").pathToFileURL("a.txt"))', "m.js:2 read a.txt"],
    ['require(process.cwd() + "/b")', "m.js:2 read b"],
    [
      'const read = (file) => fs.readFileSync(file);\nread(__dirname + "/b.js");\nread(process.cwd() + "/a.txt")',
      "m.js:4 read a.txt",
    ],
    ['for (let n = 0; n < 1e4; n++) fs.existsSync("d/" + n)', "m.js:2 looked for d/0 (missing)"],
    ['import(path.resolve("b.js"))', "m.js:2 read b.js"],
    ['import(require("url").pathToFileURL("e.mjs").href)', "m.js:2 read e.mjs"],
    ["const cwd = process.cwd();\nimport(`${cwd}/e.mjs`)", "m.js:3 read e.mjs"],
    ['process.cwd(); import("./e.mjs"); import(path.join(__dirname, "b.js"))'],
    ['console.log(path.resolve("."), `${process.cwd()}/e.mjs`);\nimport("./e.mjs")'],
    ['child.fork("b.js")', "m.js:2 ran b.js"],
    ['child.execSync("node b.js")', "m.js:2 ran b.js"],
    ['child.spawnSync("ls", { cwd: "d" })', "m.js:2 entered d"],
    ['new Worker("./b.js")', "m.js:2 ran b.js"],
    ['new Worker(__dirname + "/d/c.js", { env: {} })', "d/c.js:1 read a.txt"],
    [
      'child.spawnSync(process.execPath, [__dirname + "/d/c.js"], { env: {} })',
      "d/c.js:1 read a.txt",
    ],
    ['child.spawnSync(process.execPath, ["d/c.js"], { cwd: __dirname })'],
    [
      'child.spawnSync("git", ["--version"], { cwd: process.cwd() }); child.spawnSync("bash", ["-lc", "true"]); child.spawnSync("perl", ["-le", "1"])',
    ],
    ['fs.readFileSync("a.txt"); // from-root-ignore'],
    ['require("net").createServer().listen("s.sock").close()', "m.js:2 wrote s.sock"],
    [`process.chdir(__dirname); ${READ} child.execSync("node d/c.js"); new Worker("./d/c.js")`],
    [
      'console.log(process.cwd(), path.resolve("a.txt"));\nfs.readFileSync(path.join(__dirname, "a.txt"));\nfs.statSync(__dirname + "/a.txt")',
    ],
    ["fs.readFileSync(process.argv[2]); fs.readdirSync(path.resolve(process.argv[3].slice(6)))"],
  ])("%s", async ([code, entry]) => {
    const result = await trace(
      app({ "m.js": HEAD + code }),
      ["node", "m.js", "d/c.js", "--dir=d"].slice(0, code.includes("argv") ? 4 : 2),
    );
    expect(entries(result), result.stderr).toEqual(entry ? [entry] : []);
    expect(result.status, result.stderr).toBe(entry ? 1 : 0);
  });

  test("through npm, the report has the fix, and the program its own input, output and options", async () => {
    const root = app({
      "m.js": `${READ}\nconsole.log(process.title, require("fs").readFileSync(0, "utf8"));`,
    });
    const scratch = sandbox();
    const env = { NODE_OPTIONS: "--title=kept", TMPDIR: scratch, NODE_DISABLE_COMPILE_CACHE: "1" };
    expect(await trace(root, ["npm", "start", "--silent"], { env, input: "typed" })).toEqual({
      status: 1,
      stdout: "kept typed\n",
      stderr: `1 path depends on the working directory:\nm.js:1   read a.txt   Write fromRoot("a.txt").\nTo fix all at once, make this the first import of m.js: require("from-root/chdir");\n`,
    });
    expect(fs.readdirSync(scratch)).toEqual([]);
  });

  test.for([
    ["tsx", () => [tool("tsx"), "src/m.ts"]],
    [
      "a minified bundle with its map",
      async (root) => (
        await esbuild(root, "src/m.ts --minify --sourcemap --outdir=dist"),
        ["sh", "-c", "node dist/m.js"]
      ),
    ],
  ])("gives the source's line under %s", async ([, commandFor]) => {
    const code =
      'import { readFileSync } from "node:fs";\ninterface A {\n  a: 1;\n}\nreadFileSync("a.txt") as unknown as A;\n';
    const root = app({ "src/m.ts": code, "tsconfig.json": "{}" });
    expect(entries(await trace(root, await commandFor(root)))).toEqual(["src/m.ts:5 read a.txt"]);
  });

  test.for([
    [`${READ}\nimport("./b.js");`, 'require("from-root/chdir");'],
    [`/*\nimport this later\n*/\n${READ}`, 'require("from-root/chdir");'],
    [
      `  import { createRequire } from "module"; const require = createRequire(import.meta.url); ${READ}`,
      'import "from-root/chdir";',
    ],
  ])("advises the line that fits the kind of module: %j", async ([code, line]) => {
    const { stderr } = await trace(app({ "m.js": code }), ["node", "m.js"]);
    expect(stderr).toContain(`first import of m.js: ${line}`);
  });

  test("keeps the command's status, and what a killed process had done", async () => {
    const root = app({
      "m.js": `${READ} process.exit(3)`,
      "k.js": `${READ} process.kill(process.pid, "SIGKILL")`,
    });
    const [failed, killed] = [
      await trace(root, ["node", "m.js"]),
      await trace(root, ["node", "k.js"]),
    ];
    expect({
      failedStatus: failed.status,
      killedStatus: killed.status,
      entries: entries(killed),
    }).toEqual({ failedStatus: 3, killedStatus: null, entries: ["k.js:1 read a.txt"] });
  });

  test.for([
    ["the group", -1],
    ["trace alone", 1],
  ])("Ctrl-C to %s reaches the program once", async ([, sign]) => {
    const code = `${READ} setTimeout(() => {}, 9e4); process.on("SIGINT", () => (console.log("stop"), setTimeout(process.exit, 500))); console.log("up");`;
    const child = spawn(cli, ["trace", "node", "m.js"], {
      cwd: app({ "m.js": code }),
      env: environment,
      detached: true,
    });
    const result = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"])
      child[name].on("data", (text) => (result[name] += text));
    await once(child.stdout, "data");
    process.kill(sign * child.pid, "SIGINT");
    await once(child, "close");
    expect({ stdout: result.stdout, entries: entries(result) }).toEqual({
      stdout: "up\nstop\n",
      entries: ["m.js:1 read a.txt"],
    });
  });

  test("leaves the program its terminal", async () => {
    const { stdout } = await attempt(
      "script",
      ["-qec", `${cli} trace node -p process.stdout.isTTY+0`, "/dev/null"],
      { cwd: app() },
    );
    expect(stdout).toMatch(/^1\r\nNo path/);
  });

  test.for([
    [[], 2, /Name the command/],
    [["no-such-command"], 127, /"no-such-command" was not found/],
    [["./a.txt"], 126, /not executable/],
    [["cat", "a.txt"], 0, /watched nothing/],
    [["npm", "--version"], 0, /watched nothing/],
  ])("%j", async ([command, status, said]) => {
    expect(await trace(app(), command)).toMatchObject({
      status,
      stderr: expect.stringMatching(said),
    });
  });
});
