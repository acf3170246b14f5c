// `trace --elsewhere`, on programs that use only Node.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { project, sandbox, snapshot } from "../../support/files.ts";
import { paste } from "../../support/shipping.ts";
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
      "(no line)   wrote var/db/s.db   An addon or another program wrote it. Give the writer an absolute path.",
      expect.stringMatching(/^Not watched: touch\./),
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

  test("leaves the program's own words as typed, and copies what they name", async () => {
    const code = `const there = fs.readdirSync(".", { recursive: true });
      console.log(JSON.stringify([process.argv.slice(2), there]));`;
    const root = app(code, {
      "b.txt": "",
      "other.txt": "",
      "serve/in/c.txt": "",
      "serve/node_modules/x/index.js": "",
      "s.js": "",
    });
    const words = ["a.txt", "--in=b.txt", "serve", "none/x"];
    const { stdout } = await traceElsewhere(root, ["node", "-r", "./s", "bin/www", ...words]);
    const [given, there] = JSON.parse(stdout);
    expect(given).toEqual(words);
    expect(there.sort()).toEqual(["a.txt", "b.txt", "serve", "serve/in", "serve/in/c.txt"]);
  });

  test("makes the words of a tool absolute, where no script can be told", async () => {
    const tool = `#!/usr/bin/env node\nconsole.log(process.argv.slice(2).join())`;
    const root = app("", { "node_modules/.bin/tool": tool });
    fs.chmodSync(`${root}/node_modules/.bin/tool`, 0o755);
    const { stdout } = await traceElsewhere(root, ["npx", "tool", "a.txt", "--in=a.txt", "bin"]);
    expect(stdout).toBe(`${root}/a.txt,--in=${root}/a.txt,bin\n`);
  });

  test.for([
    [["node", "bin/www", "a.txt"]],
    [["node", "bin/www", "link.txt"]],
    [["node", "bin/www", "linked/a.txt"]],
    [["node", "bin/www", "."]],
    [["node", "bin/www", `${"../".repeat(20)}ROOT/a.txt`]],
    [["bin/www", "a.txt"]],
    [["env", "A=1", "bin/www", "a.txt"]],
    [["node", "-e", 'fs.writeFileSync(process.argv[1], "lost")', "a.txt"]],
    [["node", "--redirect-warnings=a.txt", "bin/www", "out.txt"]],
    [["sh", "run.sh", "a.txt"]],
  ])("%j changes no file of the project", async ([command]) => {
    const code = `process.emitWarning("w");
      const word = process.argv[2] === "." ? "./a.txt" : process.argv[2];
      fs.writeFileSync(path.resolve(word), "lost");`;
    const root = app("", {
      "bin/www": `#!/usr/bin/env node\n${HEAD}${code}`,
      "run.sh": 'echo lost > "$1"',
      "link.txt": { link: "a.txt" },
      linked: { link: "." },
    });
    fs.chmodSync(`${root}/bin/www`, 0o755);
    const before = snapshot(root);
    const TMPDIR = sandbox();
    const words = command.map((word) => word.replace("/ROOT", root));
    const { stderr } = await traceElsewhere(root, words, { env: { TMPDIR } });
    expect(snapshot(root)).toEqual(before);
    expect(Object.values(snapshot(TMPDIR)).join(), stderr).toContain("lost");
  });

  test("takes no copy for something that the program wrote", async () => {
    const root = app("fs.readdirSync(process.argv[2]);", { "d/e/f.txt": "", "d/empty/": "" });
    const TMPDIR = sandbox();
    const result = await traceElsewhere(root, ["node", "bin/www", "d"], { env: { TMPDIR } });
    expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining(NONE) });
    expect(fs.readdirSync(TMPDIR)).toEqual([]);
  });

  test("refuses an argument that names too much to copy", async () => {
    const root = app('console.log("ran")', { "big.bin": "" });
    fs.truncateSync(`${root}/big.bin`, 101e6);
    expect(await traceElsewhere(root, ["node", "bin/www", "big.bin"])).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(/"big.bin" names too much to copy.* 100 MB/),
    });
  });

  test("leaves a variable's value as it is, and reports its path", async () => {
    const root = app("fs.existsSync(process.env.SETTINGS);");
    const result = await traceElsewhere(root, ["env", "SETTINGS=./a.txt", "node", "bin/www"]);
    expect(rowsIn(result)).toEqual([expect.stringContaining("looked for a.txt (missing)")]);
  });

  test.for([
    ['try { child.execSync("cat VERSION", { stdio: "ignore" }); } catch {}', "cat"],
    ['child.spawnSync("git", ["status"])', "git"],
    ['child.spawnSync("node -v && env A=1 ls", { shell: true })', "ls"],
    ['child.spawnSync("node - < a.txt", { shell: true })', "the shell"],
  ])("names what %s starts as not watched", async ([code, name]) => {
    const { status, stderr } = await traceElsewhere(app(code), ["node", "bin/www"]);
    expect(stderr).toContain(`Not watched: ${name}.`);
    expect(stderr).not.toContain(NONE);
    expect(status).toBe(0);
  });

  test.for([
    ['child.execSync("cat a.txt", { cwd: fromRoot() })'],
    ['child.execSync("echo a && node -v 2>&1")'],
  ])("has watched all of %s", async ([code]) => {
    expect((await traceElsewhere(app(code), ["node", "bin/www"])).stderr).toContain(NONE);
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

  test.for([
    [".", ["npm", "run", "tool"]],
    ["bin", ["npm", "start", "--", "1"]],
  ])("gives a command that works as it is printed, in %s for %j", async ([from, command]) => {
    const scripts = { start: "node bin/www", tool: "A=1 tool" };
    const root = app("console.log(process.argv[2]);", {
      "package.json": JSON.stringify({ scripts }),
      "node_modules/.bin/tool": "#!/usr/bin/env node\nconsole.log(process.env.A)",
    });
    fs.chmodSync(`${root}/node_modules/.bin/tool`, 0o755);
    const { stderr } = await traceElsewhere(`${root}/${from}`, command);
    const [, line] = /own command: (.*)/.exec(stderr);
    expect(await paste(`${root}/${from}`, line)).toMatchObject({ status: 0, stdout: "1\n" });
  });

  test("is what plain trace advises, which claims less", async () => {
    const root = app("", { "package.json": '{ "scripts": { "start": "node bin/www" } }' });
    expect((await trace(root, ["npm", "start"])).stderr).toBe(
      "No path was seen to depend on the working directory. To confirm that, run: from-root trace --elsewhere node bin/www\n",
    );
  });
});
