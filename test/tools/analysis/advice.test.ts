// What `check` is sure of, and what it advises.
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { check } from "../../../src/tools/analysis/check.ts";
import { describeFault } from "../../../src/tools/analysis/fault.ts";
import { sandbox, savedAs } from "../../support/files.ts";
import { pack } from "../../support/pack.ts";
import { attempt } from "../../support/run.ts";

const HEAD =
  'import fs from "node:fs"; import { join } from "node:path"; import { fromHere, fromRoot } from "from-root";\n';
const made = (code, files) =>
  sandbox({
    ".project-root": "",
    "views/a.pug": "",
    "a.json": "",
    "logs/day1.txt": "",
    "src/t.txt": "",
    "src/m.ts": HEAD + code,
    ...files,
  });

function said(code, files) {
  const root = made(code, files);
  const { findings, notes } = check(root);
  const text = ({ fault }) => describeFault(fault, (path) => relative(root, path));
  return [...findings.map(text), ...notes.map((each) => `note: ${text(each)}`)].join("\n");
}

test.for([
  [
    'app.set("views", [fromRoot("custom/views"), fromRoot("views")])',
    /^note: "custom.views" does not exist[^\n]*$/,
  ],
  ['app.set("views", [fromRoot("veiws")])', /^"veiws" does not exist. The nearest name is "views"/],
  ['console.log("see", fromRoot("report.html"))', /^note: /],
  ['use(fromRoot("logs/day2.txt"))', /^note: /],
  ['const p = fromRoot("report.html"); use(p); fs.openSync(p)', /^"report.html"/],
  ['new Worker(fromHere("gone.js"))', /^"src.gone.js"/],
  [
    'fs.writeFileSync(fromRoot("out", "r.txt", { mkdirs: true }), text)',
    /^mkdirs: true .*"parent"/,
  ],
  ['const p = fromRoot("r.log", { mkdirs: true }); fs.createWriteStream(p)', /^mkdirs: true/],
  ['fs.copyFileSync(from, fromRoot("old/a.txt", { mkdirs: true }))', /^mkdirs: true/],
  ['new (require("better-sqlite3"))(fromRoot("db/a.db", { mkdirs: true }))', /^mkdirs: true/],
  [
    'new (require("winston").transports.File)({ filename: fromRoot("log/a", { mkdirs: true }) })',
    /^mkdirs: true/,
  ],
  [
    'new (require("winston").transports.File)({ dirname: fromRoot("log", { mkdirs: true }) })',
    /^$/,
  ],
  ['fs.writeFileSync(join(fromRoot("out", { mkdirs: true }), "r.txt"), text)', /^$/],
  [
    'fs.cpSync(from, fromRoot("out", { mkdirs: true })); bundle.write(fromRoot("b", { mkdirs: true }))',
    /^$/,
  ],
  [
    'fs.readFileSync(fromHere("a.json"))',
    /^"src.a.json" does not exist, but "a.json" does. fromRoot names that/,
  ],
  ['fs.readFileSync(fromRoot("t.txt"))', /^"t.txt" .*fromHere names that/],
  ['fs.readFileSync(fromRoot("a.pug"))', /^"a.pug" .* at "views.a.pug"/],
  ['let name = "gone"; for (name of list) fs.readFileSync(fromRoot(name))', /^$/],
  ['function f() { { var name = "gone"; } fs.readFileSync(fromRoot(name)); }', /^"gone"/],
])("%s", ([code, expected]) => expect(said(code)).toMatch(expected));

test.for([
  ['import { ROOT } from /* c */ "./c.js";', {}],
  ['const text = "from " + require("x"), { ROOT } = require( // c\n"./c.js");', {}],
  ['import { ROOT } from "c";', { "tsconfig.json": '{ "compilerOptions": { "baseUrl": "src" } }' }],
  ...Object.values(savedAs).map((save) => [
    'import { ROOT } from "x/y/c";',
    {
      "tsconfig.json": save(
        '{\n"compilerOptions": { "paths": { "x/*": ["./*"], "x/y/*": ["./src/*"] } }\n}',
      ),
    },
  ]),
])("a path that is joined onto what %j gives", ([imported, files]) => {
  const code = `import fs from "fs"; import { join } from "path"; ${imported} fs.readFileSync(join(ROOT, "gone"));`;
  const more = {
    "src/c.ts": `${HEAD}export const ROOT = fromRoot();`,
    "src/user.ts": code,
    ...files,
  };
  expect(said("", more)).toMatch(/^"gone" does not exist/);
});

test.for([
  [{ files: ["dist"] }, {}, /^note: "src.t.txt" .*"files" in "package.json"/],
  [{ files: ["dist", "./src/**/*.txt"] }, {}, /^$/],
  [{ files: ["src", "!src/t.txt"] }, {}, /^note: /],
  [{ files: ["dist"] }, { "dist/t.txt": "" }, /^$/],
  [{ files: ["dist"], private: true }, {}, /^$/],
  [{}, {}, /^$/],
])("a package with %j and %j reads a file", ([manifest, files, expected]) => {
  const script = `${HEAD}fs.readFileSync(fromRoot("a.json"));`;
  const more = { "package.json": JSON.stringify(manifest), "scripts/build.js": script, ...files };
  expect(said('fs.readFileSync(fromHere("t.txt"))', more)).toMatch(expected);
});

test("the nearest name is found in a large directory", () => {
  const files = Object.fromEntries(
    Array.from({ length: 500 }, (_, n) => [`d/page-${n}-of.html`, ""]),
  );
  const text = said(
    'use(fromRoot("d/apge-271-of.html")); use(fromRoot("d/page-314-of.htm"))',
    files,
  );
  expect(text).toMatch(/"d.page-271-of.html"\.\n.*"d.page-314-of.html"\.$/);
});

test("--strict makes findings of such notes, and the report says once how to excuse one", async () => {
  const cwd = made('use(fromRoot("custom")); console.log(fromRoot("report.html"));');
  const cli = (...args) =>
    attempt(join(pack().packed, "dist/cli.cjs"), ["check", ...args], { cwd });
  expect(await cli()).toMatchObject({ status: 0, stderr: "" });
  const { status, stdout, stderr } = await cli("--strict");
  expect({ status, mentions: (stdout + stderr).match(/from-root-ignore|2 problems/g) }).toEqual({
    status: 1,
    mentions: ["2 problems", "from-root-ignore"],
  });
});

test.for([
  ["is tested for", 'fs.existsSync(fromRoot(".env"))', {}],
  ["git ignores", 'use(fromRoot(".env"))', { ".gitignore": ".env" }],
])("a file that %s may be missing, and gets a note if it lies elsewhere", ([, code, files]) => {
  expect(said(code, files)).toBe("");
  expect(said(code, { ...files, "test/fixtures/.env": "" })).toBe("");
  expect(said(code, { ...files, "src/.env": "" })).toBe(
    'note: ".env" does not exist. There is a file of that name at "src/.env".',
  );
});

test("a pattern in a call gets a note where a glob library may take it", () => {
  expect(said('import { globby } from "globby"; globby(fromRoot("views/*.pug"))')).toMatch(
    /^note: "views.\*.pug" is a pattern/,
  );
  expect(said('import { globby } from "globby"; globby("*.pug", { cwd: fromRoot("views") })')).toBe(
    "",
  );
});

test("an alias is followed through the references of a tsconfig.json", () => {
  const files = {
    "tsconfig.json":
      '{ "files": [], "references": [{ "path": "./a.json" }, { "path": "./b.json" }] }',
    "a.json":
      '{ "include": ["tools"], "compilerOptions": { "paths": { "where": ["./tools/w.ts"] } } }',
    "b.json": '{ "include": ["src"], "compilerOptions": { "paths": { "where": ["./src/w.ts"] } } }',
    "tools/w.ts": `${HEAD}export const DIR = fromRoot("logs");`,
    "src/w.ts": `${HEAD}export const DIR = fromRoot("views");`,
  };
  const code = 'import { DIR } from "where"; fs.readFileSync(join(DIR, "a.pgu"))';
  expect(said(code, files)).toMatch(/^"views.a.pgu" does not exist/);
});
