// `trace --elsewhere`, on programs that use only Node.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { project, sandbox, snapshot } from "../../support/files.ts";
import { rowsIn, trace, traceElsewhere } from "./tracing.ts";

const HEAD =
  'const fs = require("fs"), path = require("path"), child = require("child_process"), { fromRoot } = require("from-root");\n';
const NONE = "No path in this run depended on the working directory.";
const app = (code, files) =>
  project({ "package.json": '{ "name": "app" }', "a.txt": "a", "bin/www": HEAD + code, ...files });

describe.concurrent("trace --elsewhere", () => {
  test("reports what was watched and what was left, and keeps that", async () => {
    const root = app(
      'fs.mkdirSync("var/db", { recursive: true });\nchild.execSync("touch var/db/s.db");',
    );
    const TMPDIR = sandbox();
    const { status, stderr } = await traceElsewhere(root, ["node", "bin/www"], { env: { TMPDIR } });
    const [scratch] = fs.readdirSync(TMPDIR);
    expect(stderr.split("\n")).toEqual([
      `Running in an empty directory: node ${root}/bin/www`,
      "2 paths depend on the working directory:",
      'bin/www:2   wrote var/db        Write fromRoot("var/db").',
      "(no line)   wrote var/db/s.db",
      'To fix all at once, make this the first import of bin/www: require("from-root/chdir");',
      `What it wrote is in ${TMPDIR}/${scratch}.`,
      "",
    ]);
    expect(status).toBe(1);
    expect(Object.keys(snapshot(TMPDIR))).toEqual([`${scratch}/1/2/3/var/db/s.db`]);
    expect(fs.existsSync(`${root}/var`)).toBe(false);
  });

  test.for([
    ['fs.readFileSync(fromRoot("a.txt")); fs.statSync(process.cwd()); require("./b.js")'],
    ['require("from-root/chdir"); fs.readFileSync("a.txt"); child.execSync("touch new")'],
    ['try { require("module").createRequire(process.cwd() + "/")("none"); } catch {}'],
    ['fs.existsSync("a.txt"); // from-root-ignore'],
  ])("confirms %s, and leaves nothing behind", async ([code]) => {
    const TMPDIR = sandbox();
    const result = await traceElsewhere(app(code, { "bin/b.js": "" }), ["node", "bin/www"], {
      env: { TMPDIR },
    });
    expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining(NONE) });
    expect(fs.readdirSync(TMPDIR)).toEqual([]);
  });

  test.for([
    ['fs.existsSync([process.cwd(), "a.txt"].join("/"))', "looked for a.txt (missing)"],
    ['fs.existsSync(process.env.PWD + "/a.txt")', "looked for a.txt (missing)"],
    ['fs.existsSync(process.env.INIT_CWD + "/a.txt")', "looked for a.txt (missing)"],
    ['fs.writeFileSync("../up.txt", "")', "wrote ../up.txt"],
    ['import(process.cwd() + "/m.mjs").catch(() => {})', "looked for m.mjs (missing)"],
  ])("finds %s", async ([code, did]) => {
    const result = await traceElsewhere(app(code), ["node", "bin/www"]);
    expect(rowsIn(result)).toEqual([expect.stringContaining(`bin/www:2 | ${did}`)]);
    expect(result.status).toBe(1);
  });

  test("reports a library's search for a package only if that is installed", async () => {
    const orm = {
      "node_modules/orm/index.js":
        'try { require(process.cwd() + "/node_modules/@db/native/lib"); } catch {}',
    };
    const without = await traceElsewhere(app('require("orm");', orm), ["node", "bin/www"]);
    expect(without).toMatchObject({ status: 0, stderr: expect.stringContaining(NONE) });

    const installed = { ...orm, "node_modules/@db/native/package.json": "{}" };
    const result = await traceElsewhere(app('require("orm");', installed), ["node", "bin/www"]);
    expect(rowsIn(result)).toEqual([
      expect.stringContaining("orm looked for node_modules/@db/native/lib (missing)"),
    ]);
  });

  test("keeps a crash's status, and says that more may follow", async () => {
    const result = await traceElsewhere(app('fs.readFileSync("a.txt");'), ["node", "bin/www"]);
    expect(rowsIn(result)).toEqual([
      'bin/www:2 | looked for a.txt (missing) | Write fromRoot("a.txt").',
    ]);
    expect(result.stderr).toContain("may stop at its first missing file");
    const failed = await traceElsewhere(app("process.exit(3)"), ["node", "bin/www"]);
    expect(failed).toMatchObject({ status: 3, stderr: expect.not.stringContaining(NONE) });
  });

  test("makes the words that name files absolute, and no others", async () => {
    const root = app("console.log(JSON.stringify(process.argv.slice(2)))", {
      "serve/": "",
      "s.js": "",
    });
    const words = ["a.txt", "--in=a.txt", "./serve", "serve", "none/x"];
    const { stdout } = await traceElsewhere(root, ["node", "-r", "./s", "bin/www", ...words]);
    expect(JSON.parse(stdout)).toEqual([
      `${root}/a.txt`,
      `--in=${root}/a.txt`,
      `${root}/serve`,
      "serve",
      "none/x",
    ]);
  });

  test("passes over an output that the user has typed", async () => {
    const root = app('child.execFileSync("touch", [process.argv[2]]);');
    expect(await traceElsewhere(root, ["node", "bin/www", "out.txt"])).toMatchObject({ status: 0 });
  });

  test.for([
    [["npm", "start"], "--elsewhere node ./bin/www"],
    [["pnpm", "run", "dev"], "--elsewhere env DEBUG=1 node bin/www"],
    [["yarn", "again"], "--elsewhere node ./bin/www"],
    [["npm", "run", "both"], "The script is: tsc && node dist"],
  ])("refuses %j", async ([command, advice]) => {
    const scripts = {
      start: "node ./bin/www",
      dev: "DEBUG=1 node bin/www",
      again: "npm start",
      both: "tsc && node dist",
    };
    const result = await traceElsewhere(
      app("", { "package.json": JSON.stringify({ scripts }) }),
      command,
    );
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(advice) });
  });

  test("is what plain trace advises, which claims less", async () => {
    const root = app("", { "package.json": '{ "scripts": { "start": "node bin/www" } }' });
    expect((await trace(root, ["npm", "start"])).stderr).toBe(
      "No path was seen to depend on the working directory. To confirm that, run: from-root trace --elsewhere node bin/www\n",
    );
  });
});
