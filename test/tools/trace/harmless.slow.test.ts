// The watcher changes nothing, and says what it could not watch.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { project } from "../../support/files.ts";
import { attempt, environment } from "../../support/run.ts";
import { cli, rowsIn, trace } from "./tracing.ts";

const READ = 'require("fs").readFileSync("a.txt");';
const PERMISSION = ["--permission", "--experimental-permission"].find((each) =>
  process.allowedNodeEnvironmentFlags.has(each),
);
const app = (code, files) => project({ "package.json": "{}", "a.txt": "", "m.js": code, ...files });

/** Expects the same output as without `trace`, and gives the traced run. */
async function expectUnchanged(root, command) {
  const alone = await attempt(command[0], command.slice(1), { cwd: root, env: { PWD: root } });
  // Without the `--`, Node 20 would take a `--env-file` for an option of `trace` itself.
  const traced = await trace(root, ["--", ...command]);
  expect(alone.stdout).not.toBe("");
  expect(traced.stdout, traced.stderr).toBe(alone.stdout);
  return traced;
}

describe.concurrent("under trace", () => {
  test("a stub of process.cwd works, and is called no more often", () =>
    expectUnchanged(
      app(`const stub = require("node:test").mock.method(process, "cwd", () => "/stubbed");
        console.log(require("path").resolve("data"), process.cwd(), stub.mock.callCount());`),
      ["node", "m.js"],
    ));

  test("a spy on fs sees none of our records", () =>
    expectUnchanged(
      app(`const fs = require("fs"), { mock } = require("node:test");
        const spies = ["writeFileSync", "openSync", "writeSync"].map((name) => mock.method(fs, name));
        fs.statSync("a.txt");
        console.log(spies.map((spy) => spy.mock.callCount()));`),
      ["node", "m.js"],
    ));

  test("each property keeps its kind", () =>
    expectUnchanged(
      app(`const owners = [process, Error, ...["fs", "fs/promises", "path", "child_process", "worker_threads", "module"].map(require)];
        const { Worker } = require("worker_threads");
        require("fs").existsSync("a.txt");
        for (const owner of owners)
          for (const [name, { value, get, writable, enumerable, configurable }] of Object.entries(Object.getOwnPropertyDescriptors(owner)))
            console.log(name, typeof value, typeof get, writable, enumerable, configurable);
        const { ReadStream, FileReadStream, createReadStream } = require("fs");
        console.log(Worker.prototype.constructor === Worker, ReadStream === FileReadStream);
        console.log(createReadStream(__filename).constructor === ReadStream);`),
      ["node", "m.js"],
    ));

  test("each function keeps its name, length and kind, by which a library tells how to call it", () =>
    expectUnchanged(
      app(`for (const owner of ["fs", "fs/promises", "path", "child_process"].map(require))
          for (const [key, value] of Object.entries(owner))
            if (typeof value === "function")
              console.log(key, value.name, value.length, value[Symbol.toStringTag], value.constructor.name);`),
      ["node", "m.js"],
    ));

  test("a child gets the same variables, also those that its env inherits", () =>
    expectUnchanged(
      app(`const env = Object.assign(Object.create({ INHERITED: "1" }), { OWN: "2" });
        const names = require("child_process").execFileSync("/usr/bin/env", { env, encoding: "utf8" });
        console.log(names.replace(/^(_FROM_ROOT|NODE_OPTIONS).*\\n/gm, ""));`),
      ["node", "m.js"],
    ));

  test.for([
    [["node", "--env-file=.env", "m.js"], ["m.js:1 | read a.txt"]],
    [["npm", "start", "--silent"], ["m.js:1 | read a.txt"]],
    [["sh", "-c", "true && node --env-file .env m.js"], []],
  ])("the NODE_OPTIONS of an env file hold for %j", async ([command, entries]) => {
    const root = app(READ, {
      "package.json": '{ "scripts": { "start": "node --env-file=.env m.js" } }',
      ".env": 'NODE_OPTIONS="--require ./first.js"',
      "first.js": 'console.log("preloaded");',
    });
    const traced = await expectUnchanged(root, command);
    expect(rowsIn(traced).map((row) => row.replace(/ \| Write.*/, ""))).toEqual(entries);
    if (entries.length === 0) expect(traced.stderr).toContain("was not watched");
  });

  test.for([[["node", PERMISSION, "--allow-fs-read=./m.js", "m.js"]], [["sh", "start.sh"]]])(
    "a program with fewer rights runs, and is said to be unwatched: %j",
    async ([command]) => {
      const start = `node ${PERMISSION} --allow-fs-read="$PWD/m.js" m.js`;
      const root = app('console.log("ran");', { "start.sh": start });
      const absolute = command.map((word) => word.replace("=./", `=${root}/`));
      const { status, stderr } = await expectUnchanged(root, absolute);
      expect(status).toBe(0);
      expect(stderr).toContain(`What ran with ${PERMISSION} was not watched.`);
    },
  );

  test("two quick presses of Ctrl-C arrive as two", async () => {
    const code = `let count = 0; setTimeout(() => {}, 9e4); console.log("up");
      process.on("SIGINT", () => { console.log("stop"); if (++count === 2) setTimeout(process.exit, 700); });`;
    const options = { cwd: app(code), env: environment, detached: true };
    const child = spawn(cli, ["trace", "node", "m.js"], options);
    let stdout = "";
    child.stdout.on("data", (text) => (stdout += text));
    await once(child.stdout, "data");
    await sleep(100);
    process.kill(-child.pid, "SIGINT");
    await once(child.stdout, "data");
    await sleep(55);
    process.kill(-child.pid, "SIGINT");
    await once(child, "close");
    expect(stdout).toBe("up\nstop\nstop\n");
  });
});

describe.concurrent("trace gives no all-clear", () => {
  test.for([
    [
      "a shell replaces NODE_OPTIONS",
      "",
      ["sh", "-c", "node m.js && NODE_OPTIONS=--no-warnings node r.js"],
    ],
    ["a child's shell does", 'require("child_process").execSync("env -u NODE_OPTIONS node r.js");'],
    [
      "the records are removed",
      `require("fs").rmSync(process.env._FROM_ROOT_TRACE, { recursive: true }); ${READ}`,
    ],
    [
      "no record can be written",
      `const fs = require("fs"), open = [];
        try { for (;;) open.push(fs.openSync("/dev/null")); } catch {}
        fs.existsSync("a.txt");
        open.forEach((each) => fs.closeSync(each));`,
      ["sh", "-c", "ulimit -n 100; node m.js"],
    ],
  ])("where %s", async ([, code, command = ["node", "m.js"]]) => {
    const { stderr } = await trace(app(code, { "r.js": READ }), command);
    expect(stderr).toMatch(/not watched/);
    expect(stderr).not.toMatch(/No path/);
  });

  test("where a program replaces NODE_OPTIONS for its children, which are then watched all the same", async () => {
    const code =
      'process.env.NODE_OPTIONS = "--no-warnings"; require("child_process").fork(__dirname + "/r.js");';
    expect(rowsIn(await trace(app(code, { "r.js": READ }), ["node", "m.js"]))).toEqual([
      'r.js:1 | read a.txt | Write fromRoot("a.txt").',
    ]);
  });
});
