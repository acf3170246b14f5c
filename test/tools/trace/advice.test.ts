// The fixes that `trace` prints, and those that it holds back.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project, sandbox } from "../../support/files.ts";
import { attempt } from "../../support/run.ts";
import { rowsIn, trace } from "./tracing.ts";

const HEAD = 'const fs = require("fs"), path = require("path");\n';
const WHERE_OPENED = "Make it absolute only where the file is opened.";
const WORKSPACE = {
  "package.json": '{ "workspaces": ["apps/*"] }',
  "apps/api/package.json": '{ "name": "api", "main": "m.js", "version": "1.0.0" }',
};

async function advised(files, command, from = ".") {
  const root = project({ "package.json": "{}", "a.txt": "", ...files });
  const result = await trace(join(root, from), command);
  return { rows: rowsIn(result), chdir: /To fix all at once, (.*)/.exec(result.stderr)?.[1] };
}

describe.concurrent("trace", () => {
  test("gives fromHere for a file beside a script that is run in its own directory", async () => {
    const files = {
      "scripts/seed.js": `${HEAD}fs.readFileSync("seed.csv");`,
      "scripts/seed.csv": "",
    };
    expect(await advised(files, ["node", "seed.js"], "scripts")).toEqual({
      rows: ['seed.js:2 | read seed.csv | Write fromHere("seed.csv").'],
      chdir: undefined,
    });
  });

  test("gives fromPackage for a member's file that a test misses from the top", async () => {
    const files = {
      ...WORKSPACE,
      "apps/api/rates.txt": "",
      "apps/api/src/m.js": `${HEAD}module.exports = fs.existsSync("rates.txt");`,
      "apps/api/m.js": 'module.exports = require("./src/m.js");',
      "apps/api/m.test.js": 'require("./m.js");',
    };
    expect(await advised(files, ["node", "--test", "apps/api/m.test.js"])).toEqual({
      rows: [
        'apps/api/src/m.js:2 | looked for rates.txt (missing) | Write fromPackage("api", "rates.txt").',
      ],
      chdir: undefined,
    });
  });

  test("gives fromRoot for the file of a member that has no name", async () => {
    const files = {
      ...WORKSPACE,
      "apps/api/package.json": '{ "private": true }',
      "apps/api/m.js": `${HEAD}fs.readFileSync("b.txt");`,
      "apps/api/b.txt": "",
    };
    expect((await advised(files, ["node", "m.js"], "apps/api")).rows).toEqual([
      'm.js:2 | read b.txt | Write fromRoot("apps/api/b.txt").',
    ]);
  });

  test("gives fromRoot for the top's file that a member has read, and no chdir line", async () => {
    const files = { ...WORKSPACE, "apps/api/m.js": `${HEAD}fs.readFileSync("a.txt");` };
    expect(await advised(files, ["node", "apps/api/m.js"])).toEqual({
      rows: ['apps/api/m.js:2 | read a.txt | Write fromRoot("a.txt").'],
      chdir: undefined,
    });
  });

  test.for([
    [
      '((name) => [fs.existsSync(name), name.length])("a.txt")',
      `read a.txt | The function that gets it also uses it in other ways. ${WHERE_OPENED}`,
    ],
    ["fs.readdirSync(process.cwd())", "read . | Write fromRoot()."],
    [
      'fs.existsSync("d/" + process.pid * 0)',
      'looked for d/0 (missing) | Start its path from fromRoot("d").',
    ],
    [
      'fs.existsSync("none")',
      "looked for none (missing) | It is not beside the source, in its package or in the root either. If it means the project's own file, name that with fromRoot. Otherwise add // from-root-ignore.",
    ],
    [
      'const f = "a.txt"; fs.readFileSync(f); console.log(f)',
      `read a.txt | Its string is also used in other ways. ${WHERE_OPENED}`,
    ],
    [
      'fs.readFileSync(process.env.UNSET ?? "a.txt")',
      "read a.txt | A condition chooses one of several paths. Replace each relative string with a call, such as fromRoot.",
    ],
    [
      'fs.readFileSync(path.resolve(process.cwd(), process.env.UNSET ? "b.txt" : "a.txt"))',
      "read a.txt | Start its path from fromRoot().",
    ],
    [
      "fs.readFileSync(JSON.parse('\"a.txt\"'))",
      `read a.txt | Its path comes from elsewhere. ${WHERE_OPENED}`,
    ],
    [
      'fs.readFileSync(path.join(require("./home.js"), "a.txt"))',
      'read a.txt | Write fromRoot("a.txt").',
    ],
  ])("says of %s", async ([code, said]) => {
    const files = { "m.js": HEAD + code, "d/": "", "home.js": "module.exports = process.env.PWD;" };
    expect((await advised(files, ["node", "m.js"])).rows).toEqual([`m.js:2 | ${said}`]);
  });

  test("names the callers of a helper, and a fix only if that does no more with the path", async () => {
    const files = {
      "save.js": `${HEAD}exports.save = (name) => fs.writeFileSync(name, "");
        exports.list = (name) => fs.writeFileSync(name, name);`,
      "m.js":
        'const { list, save } = require("./save.js");\nsave("a.json");\nsave("b.json");\nlist("c.json");',
    };
    expect((await advised(files, ["node", "m.js"])).rows).toEqual([
      'm.js:2 | wrote a.json | Write fromRoot("a.json").',
      'm.js:3 | wrote b.json | Write fromRoot("b.json").',
      `m.js:4 | wrote c.json | The function that gets it also uses it in other ways. ${WHERE_OPENED}`,
    ]);
  });

  test.for([
    ["exports.ROOT = process.cwd();", "d/", "Write fromRoot()."],
    [
      'const ROOT = path.join(process.cwd(), "d"); module.exports = { ROOT };',
      "",
      'Write fromRoot("d").',
    ],
    ['module.exports = { ROOT: path.resolve("d") };', "", 'Write fromRoot("d").'],
  ])("gives one entry for all uses of %s", async ([constant, start, fix]) => {
    const read = (name) => `fs.readFileSync(path.join(ROOT, "${start}${name}"));`;
    const head = `${HEAD}const { ROOT } = require("./paths.js");\n`;
    const files = {
      "paths.js": HEAD + constant,
      "m.js": `${head}${read("1")}\n${read("2")}\nrequire("./n.js");`,
      "n.js": head + read("3"),
      ...{ "d/1": "", "d/2": "", "d/3": "" },
    };
    expect(await advised(files, ["node", "m.js"])).toEqual({
      rows: [`paths.js:2 | read d/1 and 2 more | ${fix}`],
      chdir: expect.stringContaining("m.js"),
    });
  });

  test("gives a command no call and no chdir line", async () => {
    const files = {
      "package.json": '{ "bin": "m.js" }',
      "m.js": `${HEAD}fs.readFileSync("a.txt");`,
    };
    expect(await advised(files, ["node", "m.js"])).toEqual({
      rows: [expect.stringContaining("so the user's directory may be meant")],
      chdir: undefined,
    });
  });

  test("puts chdir before a preload that reads", async () => {
    const files = { "first.js": `${HEAD}fs.readFileSync("a.txt");`, "m.js": "" };
    const root = project({ "package.json": "{}", "a.txt": "", ...files });
    const { stderr } = await trace(root, ["node", "-r", "./first.js", "m.js"]);
    expect(stderr).toContain("pass -r from-root/chdir to Node, before ./first.js");

    const [, fullPath] = /looks for that name in the working directory.*: -r (.*)/.exec(stderr);
    const args = ["-r", fullPath, "-r", join(root, "first.js"), join(root, "m.js")];
    expect(await attempt(process.execPath, args, { cwd: sandbox() })).toMatchObject({ status: 0 });
  });

  test("gives no chdir line for two scripts, of which it would fix one", async () => {
    const read = `${HEAD}fs.readFileSync("a.txt");`;
    const { rows, chdir } = await advised({ "a.js": read, "b.js": read }, [
      "sh",
      "-c",
      "node a.js && node b.js",
    ]);
    expect({ count: rows.length, chdir }).toEqual({ count: 2, chdir: undefined });
  });

  test("lets a typed directory excuse what is made of it, and nothing else", async () => {
    const code = `${HEAD}fs.existsSync(path.join(process.argv[2], "b.txt"));\nfs.readFileSync(JSON.parse('"a.txt"'));`;
    expect((await advised({ "m.js": code }, ["node", "m.js", "."])).rows).toEqual([
      expect.stringMatching(/^m.js:3 \| read a.txt/),
    ]);
  });
});
