// What each old way of naming a path becomes, and why the others stay.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Project } from "../../../src/tools/fix/project.ts";
import { migrateModule } from "../../../src/tools/migrate/module.ts";
import { sandbox } from "../../support/files.ts";

const FILES = {
  "package.json": '{ "name": "app" }',
  "config.json": "",
  "views/a.html": "",
  "src/a/data.csv": "",
  "src/a/sql/1.sql": "",
  "src/a/routes/r.ts": "",
  "src/a/task.ts": "",
};
const BUILT = { "tsconfig.json": '{ "compilerOptions": { "rootDir": "src", "outDir": "dist" } }' };
const HEAD = `import fs from "node:fs"; import path from "node:path"; import { fileURLToPath } from "node:url"; import appRoot from "app-root-path"; const FILE = "data.csv";\n`;

function migrated(code, file = "src/a/m.js", files = {}) {
  const root = sandbox({ ...FILES, ...files, [file]: code });
  const project = Project.around(root);
  const result = migrateModule(join(root, file), code, project);
  expect(migrateModule(join(root, file), result.text, project).text).toBe(result.text);
  return result;
}

/** The expression afterwards, or why it stays. */
function outcome(expression, file, files) {
  const { text, left, moved } = migrated(`${HEAD}\nuse(${expression});`, file, files);
  return moved.length > 0 ? /use\((.*)\);$/.exec(text)[1] : `left: ${left.map(({ why }) => why)}`;
}
const leftFor = (reason) => expect.stringMatching(new RegExp(`^left: .*${reason}`));

describe.for([
  ["as it is written", "src/a/m.js", {}],
  ["compiled", "src/a/m.ts", BUILT],
])("in code that runs %s", ([, file, files]) => {
  test.for([
    ['path.join(__dirname, "/data.csv")', 'fromHere("data.csv")'],
    ['__dirname + "/data.csv"', 'fromHere("data.csv")'],
    ['__dirname + path.sep + "data.csv"', 'fromHere("data.csv")'],
    ["`${import.meta.dirname}/data.csv`", 'fromHere("data.csv")'],
    ['path.resolve(__dirname, "./sql", "1.sql")', 'fromHere("sql", "1.sql")'],
    ["path.join(__dirname, FILE)", "fromHere(FILE)"],
    ['path.join(path.dirname(fileURLToPath(import.meta.url)), "data.csv")', 'fromHere("data.csv")'],
    ['fileURLToPath(new URL("./data.csv", import.meta.url))', 'fromHere("data.csv")'],
    [
      'fs.readFileSync(new URL("data.csv", import.meta.url))',
      'fs.readFileSync(fromHere("data.csv"))',
    ],
    ['path.resolve(__dirname, "..", "..", "config.json")', 'fromRoot("config.json")'],
    ['path.join(__dirname, "../..")', "fromRoot()"],
    ['path.join(__dirname, "../../logs/new.log")', 'fromRoot("logs/new.log")'],
    ['path.join(__dirname, "../../views", name)', 'path.join(fromRoot("views"), name)'],
    ["path.join(__dirname, `sql/${n}.sql`)", 'path.join(fromHere("sql"), `${n}.sql`)'],
    ['path.resolve(__dirname, "sql/" + name)', 'path.resolve(fromHere("sql"), "./" + name)'],
    ['__dirname + "/sql/v" + n + ".sql"', 'fromHere("sql") + "/v" + n + ".sql"'],
    ["`${__dirname}/sql/${n}.sql`", '`${fromHere("sql")}/${n}.sql`'],
    ['path.join(__dirname, "sql/") + name', 'path.join(fromHere("sql"), "/") + name'],
    ['path.join(__dirname, "sql/*.sql")', 'fromHere("sql/*.sql")'],
    ['fs.readFileSync("config.json")', 'fs.readFileSync(fromRoot("config.json"))'],
    ['fs.promises.cp("./views", "views/b")', leftFor("--app moves both")],
    ["fs.statSync(`views/${name}`)", 'fs.statSync(`${fromRoot("views")}/${name}`)'],
    ['fs.statSync(path.join("views", name))', 'fs.statSync(path.join(fromRoot("views"), name))'],
    ['path.join(process.cwd(), "views")', 'fromRoot("views")'],
    ['path.resolve("views")', 'fromRoot("views")'],
    ['appRoot.resolve("/config.json")', 'fromApp("config.json", { markers: "node_modules" })'],
    ['appRoot + "/views"', 'fromApp("views", { markers: "node_modules" })'],
    ["appRoot.path", 'fromApp({ markers: "node_modules" })'],
    ['fs.readFileSync("input.txt")', leftFor("not in the package")],
    ["path.join(process.cwd(), name)", leftFor("only at run time")],
    ['path.resolve(__dirname, "/etc/hosts")', leftFor("absolute")],
    ['path.join(__dirname, "../../../x")', leftFor("out of the project")],
    ['path.join(__dirname, "sql\\\\1.sql")', leftFor("backslash")],
    ['path.join(__dirname, /* why */ "data.csv")', leftFor("comment")],
    ['new URL("data.csv", import.meta.url)', leftFor("stays a URL")],
    ['require(path.join(__dirname, "task"))', leftFor("code")],
    ['page.evaluate(() => __dirname + "/data.csv")', leftFor("sent elsewhere")],
    ['(fromHere) => __dirname + "/data.csv"', leftFor("means something else")],
    ['fromHere(), __dirname + "/data.csv"', leftFor("means something else")],
    ['path.join((exports.here = __dirname), "data.csv")', leftFor("assignment")],
    ['fs.cpSync("views", to, { filter: isPublic })', leftFor("hands")],
    ['fs.cpSync(path.join("views", name), to, options)', leftFor("hands")],
    ['fs.cp("views", to, () => {})', 'fs.cp(fromRoot("views"), to, () => {})'],
    ['fs.cpSync("views", to, { force })', 'fs.cpSync(fromRoot("views"), to, { force })'],
    ["`${__dirname}/run --to ../x`", leftFor("a command")],
    ["{ cwd: __dirname }", leftFor("names no file")],
    ['(path, __dirname) => path.join(__dirname, "data.csv")', "left: "],
    ['path.join("views", "a.html"), fs.readFileSync("/dev/stdin"), fs.readFileSync(0)', "left: "],
  ])("%s", ([before, after]) => {
    expect(outcome(before, file, files)).toEqual(after);
  });
});

test.for([
  ['path.join(__dirname, "routes")', {}, leftFor("the build makes it")],
  ['path.join(__dirname, "task.js")', {}, leftFor("the build makes it")],
  ['__dirname + "/**/*.entity{.ts,.js}"', {}, leftFor("directory of the sources")],
  ["path.join(__dirname, name)", {}, leftFor("directory of the sources")],
  ['path.join(__dirname, "uploads")', {}, leftFor("nothing is there")],
  ['path.join(__dirname, "sql")', { "dist/a/sql/made.sql": "" }, leftFor("adds to")],
  ['path.join(__dirname, "sql")', { "dist/a/sql/1.sql": "" }, 'fromHere("sql")'],
  ['fs.writeFileSync(path.join(__dirname, "data.csv"), "")', {}, leftFor("writes there")],
  [
    'path.join(__dirname, "../../../config.json")',
    { "tsconfig.json": '{ "compilerOptions": { "outDir": "dist" } }', "dist/src/a/m.js": "" },
    'fromRoot("config.json")',
  ],
  [
    'path.join(__dirname, "../views")',
    {
      "package.json": '{ "scripts": { "build": "esbuild src/main.ts --bundle --outdir=dist" } }',
      "src/views/b.html": "",
    },
    leftFor("another once it is built"),
  ],
])("in compiled code, %s with %j", ([before, files, after]) => {
  expect(outcome(before, "src/a/m.ts", { ...BUILT, ...files })).toEqual(after);
});

const MEMBER = {
  "package.json": '{ "workspaces": ["src/*"] }',
  "src/a/package.json": '{ "name": "a" }',
};
const READ = 'fs.readFileSync("config.json")';
const BESIDE = '__dirname + "/data.csv"';

test.for([
  [READ, "m.js", { "package.json": '{ "bin": "m.js" }' }, leftFor("has a bin")],
  [READ, "m.js", { "package.json": '{ "exports": "./m.js" }' }, leftFor("is a library")],
  [READ, "m.js", { "other.js": "process.chdir(x)" }, leftFor("chdir")],
  [READ, "m.js", { "m.test.js": 'vi.spyOn(process, "cwd")' }, leftFor("chdir")],
  [READ, "m.js", { "m.test.js": "process.cwd = () => fixture" }, leftFor("chdir")],
  [
    READ,
    "m.js",
    { "package.json": '{ "scripts": { "a": "cd views && node ../m" } }' },
    leftFor("chdir"),
  ],
  [
    READ,
    "m.js",
    { "package.json": '{ "scripts": { "a": "cd views && npm ci" } }' },
    'fs.readFileSync(fromRoot("config.json"))',
  ],
  [
    'fs.readFileSync("data.csv")',
    "src/a/m.js",
    MEMBER,
    'fs.readFileSync(fromPackage("a", "data.csv"))',
  ],
  [
    'fs.readFileSync("data.csv")',
    "src/a/m.js",
    { ...MEMBER, "package.json": "{}", "pnpm-workspace.yaml": "packages:\n  - 'src/*' # all\n" },
    'fs.readFileSync(fromPackage("a", "data.csv"))',
  ],
  ['__dirname + "/../../config.json"', "src/a/m.js", MEMBER, 'fromHere("../../config.json")'],
  [BESIDE, "src/a/m.js", { ...MEMBER, "package.json": "{}" }, leftFor("neither the root's")],
  [READ, "src/a/m.js", { "src/.project-root": "" }, leftFor("a root of its own")],
  ['__dirname + "/../../views"', "src/a/m.js", { "src/.git": "" }, leftFor("a root of its own")],
  [BESIDE, "src/a/m.js", { "src/.git": "" }, 'fromHere("data.csv")'],
  ['__dirname + "/sql/../data.csv"', "src/a/m.js", {}, leftFor("if that is a link")],
  ['fs.readdirSync("views", { withFileTypes: true })[0].parentPath', "m.js", {}, leftFor("hands")],
  ['fs.createReadStream("config.json").path', "m.js", {}, leftFor("hands")],
  ['fs.readFileSync(process.env.FILE || "config.json")', "m.js", {}, leftFor("one of several")],
  ['fs.readFileSync(a ? b : c ?? "config.json")', "m.js", {}, leftFor("one of several")],
  [BESIDE, "vite.config.js", {}, leftFor("config file")],
  [BESIDE, "templates/app/m.js", {}, leftFor("seems to be data")],
  [BESIDE, "public/m.js", {}, leftFor("browser")],
  [
    'appRoot.resolve("views")',
    "m.js",
    { "package.json": '{ "private": true }' },
    'fromRoot("views")',
  ],
])("%s in %s with %j", ([before, file, files, after]) => {
  expect(outcome(before, file, files)).toEqual(after);
});

test.for([
  "__dirname = path.resolve();",
  '__dirname += "/sql";',
  "if (process.pkg) __dirname = path.dirname(process.execPath);",
])("a path from __dirname stays after `%s`", (assignment) => {
  const code = `const path = require("path");\n${assignment}\nf(path.join(__dirname, "data.csv"));`;
  expect(migrated(code).text).toContain('f(path.join(__dirname, "data.csv"))');
});

test.for([
  'const path = (exports.path = require("path"));\nf(path.join(__dirname, "data.csv"));',
  'const here = (global.here = __dirname);\nf(here + "/data.csv");',
  'const path = require("path");\nf(path.join(__dirname, "data.csv"), eval(code));',
])("the first line of %j stays", (code) => {
  const { text, moved } = migrated(code);
  expect({ text, moved: moved.length }).toEqual({
    text: expect.stringContaining(code.split("\n")[0]),
    moved: 1,
  });
});

test("a joined string that fs hands back stays, also in a variable", () => {
  const code = `${HEAD}const from = path.join("views", name); fs.cpSync(from, to, { filter });`;
  expect(migrated(code).text).toBe(code);
});

test.for([
  [
    "#!/usr/bin/env node\n'use strict'\nconst fs = require('fs')\nconst path = require('path')\n\nf(path.join(__dirname, 'data.csv')) // why\n",
    "#!/usr/bin/env node\n'use strict'\nconst fs = require('fs')\nconst { fromHere } = require('from-root')\n\nf(fromHere('data.csv')) // why\n",
  ],
  [
    'import { basename, dirname, join } from "node:path";\nimport { fileURLToPath } from "node:url";\n\nconst __filename = fileURLToPath(import.meta.url);\nconst __dirname = dirname(__filename);\n\nbasename(join(__dirname, "data.csv"));\n',
    'import { basename } from "node:path";\nimport { fromHere } from "from-root";\n\nbasename(fromHere("data.csv"));\n',
  ],
  [
    'var fs = require("fs"),\n  path = require("path");\nvar a = require("./a");\nf(path.join(__dirname, "data.csv"));',
    'var fs = require("fs");\nconst { fromHere } = require("from-root");\nvar a = require("./a");\nf(fromHere("data.csv"));',
  ],
  [
    '// @ts-check\n/** Reads. */\nfunction f() { return __dirname + "/data.csv"; }',
    '// @ts-check\nconst { fromHere } = require("from-root");\n/** Reads. */\nfunction f() { return fromHere("data.csv"); }',
  ],
  [
    'import path, { join } from "path";\nimport { fromRoot } from "from-root";\nf(path.sep, join(import.meta.dirname, "data.csv"));',
    'import path from "path";\nimport { fromHere, fromRoot } from "from-root";\nf(path.sep, fromHere("data.csv"));',
  ],
  [
    'const { readFileSync: read } = require("fs");\nconst A = "config.json", B = "views";\nread(A); read(B); log(B);',
    'const { readFileSync: read } = require("fs");\nconst { fromRoot } = require("from-root");\nconst A = fromRoot("config.json"), B = "views";\nread(A); read(B); log(B);',
  ],
  [
    'const { join } = require("path"), unused = require("url");\nexports.here = __dirname;\nf(join(__dirname, "data.csv"));\nf(__dirname + "/x"); // from-root-ignore',
    'const unused = require("url");\nconst { fromHere } = require("from-root");\nexports.here = __dirname;\nf(fromHere("data.csv"));\nf(__dirname + "/x"); // from-root-ignore',
  ],
  [
    'const fs = await import("fs");\nfs.readFileSync("config.json");',
    'import { fromRoot } from "from-root";\nconst fs = await import("fs");\nfs.readFileSync(fromRoot("config.json"));',
  ],
])("the edit of %j", ([before, after]) => {
  expect(migrated(before).text).toBe(after);
});
