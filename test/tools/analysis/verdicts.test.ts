// What is a finding, what a note, and what is unread.
import { join } from "node:path";
import { expect, test } from "vitest";
import { check } from "../../../src/tools/analysis/check.ts";
import { sandbox } from "../../support/files.ts";
import { pack } from "../../support/pack.ts";
import { attempt } from "../../support/run.ts";

const IMPORTS =
  'import fs from "node:fs"; import { join } from "node:path"; import { fromHere, fromRoot } from "from-root";\n';
const files = {
  ".project-root": "",
  "tsconfig.json":
    '{\n  "compilerOptions": { "outDir": "dist", /* aliases */ "paths": { "@app/*": ["./src/lib/*"], }, }\n}',
  "config.json": "",
  "data/a.json": "",
  "src/task.ts": "",
  "src/migrations/1.ts": "",
  "src/public/style.scss": "",
  "src/sql/a.sql": "",
  "src/lib/names.ts": 'export const FILE = "confg.json";',
  "test/fixtures/user.json": "",
};

function verdicts(code, file = "src/m.ts", more = {}) {
  const { findings, notes, unread } = check(sandbox({ ...files, [file]: IMPORTS + code, ...more }));
  return [
    ...findings.map(({ fault }) => fault.kind),
    ...notes.map(({ fault }) => `note:${fault.kind}`),
    ...unread.map(() => "unread"),
  ].join(" ");
}

test.for([
  [
    'fs.existsSync(fromRoot("confg.json")); fs.existsSync(fromRoot("Config.json"))',
    "note:missing note:case",
  ],
  ['fs.writeFileSync(fromRoot("dta", "b.json"), "")', "note:missing"],
  ['use(fromRoot("data/{locale}/a.json")); use(fromRoot("data/%s.json"))', ""],
  ...[":lng/a.json", "<id>.json", "%04d.png", "%Y-%m-%d.txt", "$1"].map((name) => [
    `use(fromRoot("data/${name}")); use(fromRoot("dta/${name}"))`,
    "missing",
  ]),
  [
    'server.listen(fromRoot("api")); git.clone(url, fromRoot("mirror")); lock(fromRoot("busy"))',
    "",
  ],
  ['use({ coverageDirectory: fromRoot("report"), downloadPath: fromRoot("fetched") })', ""],
  ['fs.watchFile(fromRoot("trigger"), run)', ""],
  ['use(fromRoot("data/my%20data.json"))', "note:missing"],
  [`use(fromRoot("data/${"a".repeat(60)}").replace(/(a+)+b/, ""))`, ""],
  ['const p = fromRoot("settings"); if (p === q) fs.readFileSync(p)', "missing"],
  [
    'use(fromRoot("data/${id}.json")); fs.readFileSync(fromRoot("data/{id}"))',
    "missing note:missing",
  ],
  [
    'fs.writeFileSync(fromRoot("data", `${id}.csv`), ""); fs.readFileSync(fromRoot("data/b.csv")); fs.readFileSync(fromRoot("data/aa.json"))',
    "missing",
  ],
  [
    'build({ outDir: fromRoot("build") }); new Database(fromRoot("app.sqlite")); page.screenshot({ path: fromRoot("shot.png") })',
    "",
  ],
  [
    'export const OUTPUT_DIR = fromRoot("generated"); export const TEMPLATES = fromRoot("templates")',
    "missing",
  ],
  ['const outFile = fromRoot("report.txt"); fs.readFileSync(outFile)', "missing"],
  [
    'logger(fromRoot("app.log")); dotenv.config({ path: fromRoot(".env") })',
    "note:missing note:missing",
  ],
  ['fs.readFileSync(fromRoot("config"))', "missing"],
  [
    'glob(fromHere("sql/**/*.sql")); glob(fromHere("sql/*.sqll")); glob(fromHere("sq/*.sql"))',
    "missing note:unmatched",
  ],
  ['import { FILE } from "@app/names"; fromRoot(FILE)', "missing"],
  ['fromRoot(process.env.CONFIG ?? "confg.json")', "missing unread"],
  ['const at = (name) => fromRoot(name); at("config.json"); names.map(at)', "unread"],
  [
    'const at = (name) => fromRoot(name); at("config.json"); at(given); at("/etc")',
    "throws unread",
  ],
  ['spawn("ls", { cwd: fromRoot() }); console.log(fromRoot())', "unread"],
  ['fromRoot("confg.json", { from: import.meta })', "missing"],
  ['try { fromRoot("/etc"); } catch {}', ""],
  [
    'fromRoot("none"); // from-root-ignore\nfromRoot("none"); const text = "// from-root-ignore";\nfromRoot("none");',
    "missing missing",
  ],
  ['use(\n  fromRoot("none"),\n); // from-root-ignore', ""],
  [
    'const file = fromRoot("local.json"); if (await stat(file).catch(() => false)) fs.readFileSync(file)',
    "",
  ],
  [
    'XLSX.writeFile(book, fromRoot("a.xlsx")); spawn("cc", ["-o", fromRoot("a.bin")]); Bun.file(fromRoot("b.bin")).exists()',
    "",
  ],
  [
    'response.download(fromRoot("a.pdf")); createLoader(fromRoot("views"))',
    "note:missing note:missing",
  ],
  [
    'const names = ["config.json"]; names.push(given); for (const name of names) fromRoot(name)',
    "unread",
  ],
  [
    "const settings = { file: null }; Object.assign(settings, given); fromRoot(settings.file)",
    "unread",
  ],
  [
    'register(fromRoot); import { listFiles } from "from-root/project"; listFiles(); listFiles({ root: "a" })',
    "unread unread",
  ],
  ['const load = (at) => fs.readFileSync(at("confg.json")); load(fromRoot)', "missing"],
  ["try { fs.readdirSync(fromHere()); } catch {}", "unread"],
  // What the build makes.
  ['new Worker(fromHere("task.js")); link(fromHere("public/style.css"))', "built built"],
  ['orm(fromHere("migrations/*.js")); orm(fromHere("migrations/*{.ts,.js}"))', "built note:built"],
  ['orm(fromHere("migrations")); serve(fromHere("public"))', "note:built note:built"],
  [
    'const running = { sourceMaps: false }; fromHere("task.js", running); fromHere("migrations/*.js", running); fromHere("migrations", running)',
    "",
  ],
  [
    'fromHere("tsk.js", { sourceMaps: false }); fromHere("made.css", { sourceMaps: false })',
    "missing note:missing",
  ],
])("%s", ([code, expected]) => {
  expect(verdicts(code)).toBe(expected);
});

test("a call in a component's template is unread", () => {
  expect(
    verdicts("", "src/m.ts", {
      "src/A.vue": `<script setup>${IMPORTS}</script><template>{{ fromHere("a") }}</template>`,
    }),
  ).toBe("unread");
});

test("a workspace package's wrapper is read in its source", () => {
  const wrapper = `${IMPORTS}export const at = (name) => fromRoot(name);`;
  const more = {
    ".gitignore": "dist\nnode_modules",
    "node_modules/paths": { link: "../paths" },
    "paths/package.json": '{ "name": "paths", "exports": { "import": "./dist/index.js" } }',
    "paths/src/index.ts": wrapper,
    "paths/dist/index.js": wrapper,
  };
  expect(verdicts('import { at } from "paths"; at("confg.json");', "src/m.ts", more)).toBe(
    "missing",
  );
});

const BABEL = {
  "tsconfig.json": "{}",
  "package.json": '{ "scripts": { "build": "babel src -d lib" } }',
  "src/jobs/a.js": "",
};

test.for([
  ['load(fromHere("routes"))', "src/m.ts", { "src/routes/v1/a.ts": "" }],
  ['new Worker(fromHere("task"))', "src/m.ts", {}],
  ['new Worker(fromHere("task"))', "src/m.ts", { "tsconfig.json": "{}" }],
  [
    'load(fromHere("templates"))',
    "src/m.ts",
    { "src/templates/a.tsx": "", "dist/templates/a.js": "" },
  ],
  ["fs.readdirSync(fromHere())", "src/migrations/index.ts", {}],
  ["await import(fromHere(process.argv[2]))", "src/migrations/index.ts", {}],
  ['load(fromHere("jobs"))', "src/m.js", BABEL],
  ['fork(fromHere("jobs/a"))', "src/m.js", BABEL],
  ['fork(fromHere("jobs/a.js"))', "src/m.js", BABEL],
])("%s in %s names compiled code", ([code, file, more]) => {
  expect(verdicts(code, file, more)).toMatch(/^note:built( unread)?$/);
  const forOutput = code.replace(
    /fromHere\((.*?)\)/,
    (_, path) => `fromHere(${[path, "{ sourceMaps: false }"].filter(Boolean).join(", ")})`,
  );
  expect(verdicts(forOutput, file, more)).not.toContain("built");
});

test("TypeScript that is never built is no product", () => {
  const more = { "tsconfig.json": '{ "compilerOptions": { "noEmit": true } }' };
  expect(
    verdicts('orm(fromHere("migrations")); await import(fromHere("task.js"))', "src/m.ts", more),
  ).toBe("");
});

test.for([
  ['expect(fs.existsSync(fromHere("gone.json"))).toBe(false)', ""],
  ['expect(() => fs.readFileSync(fromHere("gone.json"))).toThrow()', ""],
  ['const file = fromHere("gone.json"); await expect(load(file)).rejects.toThrow()', ""],
  [
    'assert.throws(() => load(fromHere("gone.json"))); expect(() => fromRoot("/etc")).toThrow()',
    "",
  ],
  ['expect(load(fromHere("fixtures/does-not-exist.json"))).toBeNull()', ""],
  [
    'test("a missing file gives defaults", () => { expect(load(fromHere("gone.json"))).toEqual({}); })',
    "",
  ],
  ['expect(fromHere("gone.json")).toBe(expected)', ""],
  [
    'expect(load(fromHere("fixtures/usr.json"))).toEqual({}); expect(() => load(fromHere("fixtures/uesr.json"))).not.toThrow()',
    "missing missing",
  ],
  ['fs.readFileSync(fromHere("fixtures/something-else.json"))', "missing"],
])("in a test: %s", ([code, expected]) => {
  expect(verdicts(code, "test/m.test.ts")).toBe(expected);
});

const chain = (count, link) => Array.from({ length: count }, (_, n) => link(n + 1, n)).join("\n");

test.for([
  ["names in a circle", "const a = b, b = a; fromRoot(a)"],
  ["modules in a circle", 'import { a } from "./a.js"; fromRoot(a)'],
  ["recursion", "const f = (n) => f(n + 'x') + f(n + 'y'); fromRoot(f(''))"],
  [
    "a wrapper that calls itself",
    "function f(n) { f(n + 'x'); f(n + 'y'); return fromRoot(n); } f(given)",
  ],
  ["very many choices", `fromRoot(${chain(40, (n) => `(c${n} ? "a" : "b") +`)} "")`],
  [
    "a text that doubles",
    `const a0 = "x";\n${chain(60, (n, m) => `const a${n} = a${m} + a${m};`)}\nfromRoot(a60)`,
  ],
  [
    "a list that doubles",
    `const a0 = [x];\n${chain(60, (n, m) => `const a${n} = [...a${m}, ...a${m}];`)}\nfromRoot(...a60)`,
  ],
  [
    "objects that double",
    `const a0 = {};\n${chain(40, (n, m) => `const a${n} = { ...a${m}, a: a${m}, b: a${m}, ...a${m} };`)}\nfromRoot("config.json", a40)`,
  ],
  [
    "a long chain",
    `const a0 = "x";\n${chain(3000, (n, m) => `const a${n} = a${m};`)}\nfromRoot(a3000)`,
  ],
])("%s: unread", ([, code]) => {
  const more = {
    "src/a.ts": 'export { b as a } from "./b.js";',
    "src/b.ts": 'export { a as b } from "./a.js";',
  };
  expect(verdicts(code, "src/m.ts", more)).toMatch(/^unread( unread)*$/);
});

test("the command gives the fix for a build's product, and for a package that is not its own root", async () => {
  const cwd = sandbox({
    ...files,
    "src/m.ts": `${IMPORTS}fromHere("migrations");`,
    "api/package.json": "{}",
    "api/schema.sql": "",
    "api/m.js": `${IMPORTS}const DIR = fromRoot("dta");\nfromRoot("schema.sql"); join(DIR, "a.json"); join(DIR, "b.json");`,
  });
  expect(await attempt(join(pack().packed, "dist/cli.cjs"), ["check"], { cwd })).toMatchObject({
    status: 1,
    stdout: [
      'api/m.js:2:13: "dta" does not exist. The nearest name is "data".',
      'api/m.js:3:1: "schema.sql" does not exist, but the package "api" has that path. If it is its own root, run `from-root init` there.',
      'src/m.ts:2:1: note: "src/migrations" is among the sources, which have "src/migrations/1.ts" and not its compiled form. To name that, use import.meta.dirname or { sourceMaps: false }.',
      "3 calls, 2 problems, 1 note, 0 unread.\n",
    ].join("\n"),
  });
});

test("list --named prints what may leave, and the marker", async () => {
  const cwd = sandbox({
    ...files,
    ".gitignore": "*.log",
    ".env": "",
    "data/debug.log": "",
    "src/m.ts": `${IMPORTS}fromRoot("data"); fromRoot(".env"); fromRoot("none"); fromHere(name + ".sql"); fromRoot(other);`,
    "src/m-spec.ts": `${IMPORTS}it("reads", () => fromRoot("config.json"));`,
    "api/ab-test.ts": `${IMPORTS}fromRoot("tsconfig.json");`,
    "src/m.test.ts": `${IMPORTS}fromRoot("config.json");`,
  });
  const list = (...args) =>
    attempt(join(pack().packed, "dist/cli.cjs"), ["list", "--named", ...args], { cwd });
  expect(await list()).toMatchObject({
    status: 0,
    stdout: ".project-root\ndata/a.json\nsrc/sql/a.sql\ntsconfig.json\n",
    stderr: expect.stringMatching(/src\/m.ts:2:\d+: not read/),
  });
  expect((await list("src", "-0")).stdout).toBe("../.project-root\0../data/a.json\0sql/a.sql\0");
});

test("a module that is mostly other code is read", () => {
  const others = chain(
    4000,
    (n, m) => `function f${n}(a) { return f${m}(a + "x") ?? f${m}({ a }); }`,
  );
  expect(verdicts(`${others}\nfromRoot("confg.json");`)).toBe("missing");
});

test.for(["(admin)", "[id]", "c++", "a (1", "{a}|^$"])(
  "a file that the program writes into %s is not missing, and its neighbour is",
  (name) => {
    const code = `fs.writeFileSync(fromHere(\`\${id}.csv\`), "");
      fs.readFileSync(fromHere("a.csv")); fs.readFileSync(fromHere("abcsv"));`;
    expect(verdicts(code, `src/${name}/m.ts`)).toBe("missing unread");
  },
);
