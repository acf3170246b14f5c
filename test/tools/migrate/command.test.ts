import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project, sandbox, savedAs, snapshot } from "../../support/files.ts";
import { pack } from "../../support/pack.ts";
import { attempt } from "../../support/run.ts";

const cli = join(pack().packed, "dist/cli.cjs");
const migrate = (cwd, ...args) => attempt(cli, ["migrate", ...args], { cwd });
const BEFORE = '// é\nconst path = require("path");\nf(path.join(__dirname, "a.txt"));\n';
const AFTER = '// é\nconst { fromHere } = require("from-root");\nf(fromHere("a.txt"));\n';
const FILES = {
  "package.json": '{ "name": "app" }',
  "a.txt": "",
  "a.js": `${BEFORE}g(__dirname);\n`,
  "broken.js": "f(__dirname +",
  "z.js": 'const fs = require("fs");\nfs.readFileSync("a.txt");\nfs.readFileSync("\x1b[2J");\n',
};

describe.concurrent("from-root migrate", () => {
  test("prints a diff, what it left and what to do, and changes nothing", async () => {
    const root = sandbox(FILES);
    const { status, stdout } = await migrate(root);
    expect({ status, files: snapshot(root) }).toEqual({ status: 0, files: FILES });
    expect(stdout).toMatch(
      /^--- z.js\n.*\+fs.readFileSync\(fromRoot\("a.txt"\)\);\n.*--- a.js\n.*working directory:\n {2}z.js:3:17: .*right from any directory.*\n {2}1 path: it names no file.*broken.js: Unexpected.*Would move 2 paths in 2 files.*1\. .*npm install from-root\n.*2\. .*from-root init\n.*3\. .*from-root migrate --write\n\n.*"from-root trace" before the command that starts the program.\n$/s,
    );
    expect(stdout).not.toContain("\x1b");
  });

  test("--json gives the same, and a second --write changes nothing", async () => {
    const root = sandbox(FILES);
    const first = JSON.parse((await migrate(root, "--write", "--json")).stdout);
    expect(first).toMatchObject({
      written: true,
      changes: [{ file: join(root, "z.js") }, { diff: expect.stringContaining("+f(fromHere") }],
      left: [
        { line: 3, dependsOnCwd: true },
        { line: 4, dependsOnCwd: false },
      ],
      unparsed: [{ file: join(root, "broken.js") }],
    });
    const after = snapshot(root);
    expect(after).toMatchObject({
      "a.js": `${AFTER}g(__dirname);\n`,
      "broken.js": FILES["broken.js"],
    });
    expect((await migrate(root, "--write")).stdout).toContain("Moved 0 paths");
    expect(snapshot(root)).toEqual(after);
  });

  test("keeps each file's encoding, line ends and mode", async () => {
    const ways = Object.entries({ ...savedAs, legacy: (text) => Buffer.from(text, "latin1") });
    const root = sandbox({
      "package.json": "{}",
      ...Object.fromEntries(ways.map(([name, save]) => [`${name}.js`, save(BEFORE)])),
    });
    fs.chmodSync(join(root, "clean.js"), 0o755);
    await migrate(root, "--write");
    for (const [name, save] of ways)
      expect(fs.readFileSync(join(root, `${name}.js`)), name).toEqual(Buffer.from(save(AFTER)));
    expect(fs.statSync(join(root, "clean.js")).mode & 0o777).toBe(0o755);
  });

  test("leaves a file whole if the disk is full", async () => {
    const root = sandbox({ "package.json": "{}", "a.js": BEFORE });
    const hook = sandbox({
      "fault.cjs": 'require("fs").fsyncSync = () => { throw new Error("ENOSPC"); };',
    });
    const result = await attempt(
      process.execPath,
      ["-r", join(hook, "fault.cjs"), cli, "migrate", "--write"],
      { cwd: root },
    );
    expect({ status: result.status, stderr: result.stderr, files: snapshot(root) }).toEqual({
      status: 1,
      stderr: expect.stringContaining("a.js was not changed: ENOSPC"),
      files: { "package.json": "{}", "a.js": BEFORE },
    });
  });

  test("colours the diff on a terminal", async () => {
    const { stdout } = await attempt("script", ["-qec", `${cli} migrate`, "/dev/null"], {
      cwd: sandbox(FILES),
      env: { NO_COLOR: "", TERM: "xterm" },
    });
    expect(stdout).toContain("\x1b[32m+f(fromHere");
  });

  test("needs a marker or a package.json", async () => {
    expect(await migrate(sandbox({ "a.js": BEFORE }))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no marker and no package.json"),
    });
  });
});

describe.concurrent("from-root migrate", () => {
  test("keeps an escape in a file whose encoding would misread the character", async () => {
    const source = (path) => Buffer.from(`// é\nf(${path});\n`, "latin1");
    const root = sandbox({ "package.json": "{}", "a.js": source('__dirname + "/caf\\u00e9.txt"') });
    await migrate(root, "--write");
    expect(fs.readFileSync(join(root, "a.js"), "latin1")).toContain('fromHere("caf\\u00e9.txt")');
  });

  test("says each reason once, and does not advise installing what is installed", async () => {
    const write = 'require("fs").writeFileSync("out.txt", "");\n';
    const root = project({ "package.json": "{}", "a.js": BEFORE + write, "b.js": write });
    const { stdout } = await migrate(root);
    expect(stdout).toContain("  a.js:4:29, b.js:1:29: the program writes there");
    expect(stdout).not.toContain("npm install");
  });
});
