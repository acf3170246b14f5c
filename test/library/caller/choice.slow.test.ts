// Which of its two places a call answers from, in builds without a map.
import { describe, expect, test } from "vitest";
import { project, savedAs, write } from "../../support/files.ts";
import { run, tool } from "../../support/run.ts";
import { esbuild, outcome, UNCERTAIN } from "../../support/sample.ts";

const moduleWith = (calls) =>
  `import fs from "node:fs";\nimport { fromHere } from "from-root";\n\nconsole.log(JSON.stringify([${calls}]));\n`;
const main = { "src/main.ts": 'import "./a/m.js";\n' };

/** Each with the directory that src/a/m.ts runs in. */
const BUILDS = [
  [
    "file by file",
    (root) =>
      run(tool("esbuild"), ["src/main.ts", "src/a/m.ts", "--format=cjs", "--outdir=dist"], {
        cwd: root,
      }),
    "dist/a",
  ],
  ["bundled", (root) => esbuild(root, "src/main.ts --outdir=dist"), "dist"],
];

describe.concurrent.for(BUILDS)("%s", ([, build, out]) => {
  const inOutput = (text) => text.replace("OUT", out);

  test.for([
    // The call, what is there, and the answer.
    ['"uploads", "a.png"', ["src/a/uploads/"], "src/a/uploads/a.png"],
    ['"uploads", "a.png"', ["src/a/uploads/", "OUT/uploads/"], "src/a/uploads/a.png"],
    ['"uploads", "a.png"', ["OUT/uploads/"], "OUT/uploads/a.png"],
    ['"uploads"', ["src/a/uploads/seed.png", "OUT/uploads/"], "src/a/uploads"],
    ['"state/n", { mkdirs: "parent" }', ["OUT/state/n"], "OUT/state/n", UNCERTAIN],
    ['"state"', ["src/a/state/seed", "OUT/state/n"], "src/a/state"],
    ['"café.txt"', ["src/a/café.txt"], "src/a/café.txt"],
    ['"it\'s " + "new"', [], "src/a/it's new"],
    ['"worker.js"', ["src/a/worker.ts", "OUT/worker.js"], "OUT/worker.js"],
    ['"worker"', ["src/a/worker.ts", "OUT/worker.js"], "src/a/worker"],
    ['"pages"', ["src/a/pages/p.html", "OUT/pages.js"], "src/a/pages"],
    [
      '"routes"',
      ["src/a/routes/r.ts", "src/a/routes/README.md", "OUT/routes/r.js"],
      "src/a/routes",
    ],
    [
      '"db/**/*.{ts,js}"',
      ["src/a/db/x/e.ts", "src/a/db/s.sql", "OUT/db/x/e.js"],
      "OUT/db/**/*.{ts,js}",
    ],
    ['"*.js"', [], "OUT/*.js"],
    ['"db/*.sql"', ["src/a/db/e.ts", "src/a/db/s.sql", "OUT/db/e.js"], "src/a/db/*.sql"],
    ['"db"', ["src/a/db/e.ts", "src/a/db/s.sql", "OUT/db/e.js"], "src/a/db"],
    ['"db"', ["src/a/db/e.ts", "src/a/db/s.sql", "OUT/db/e.js", "OUT/db/s.sql"], "src/a/db"],
    [
      '"i18n"',
      ["src/a/i18n/en/a.json", "src/a/i18n/en/b.json", "OUT/i18n/en/a.json"],
      "src/a/i18n",
    ],
    ['"i18n"', ["src/a/i18n/a.json", "OUT/i18n/a.json"], "src/a/i18n"],
    [
      '"db", "a.sqlite", { mkdirs: "parent" }',
      ["src/a/db/e.ts", "OUT/db/e.js"],
      "src/a/db/a.sqlite",
    ],
    ["", [], "src/a"],
    ['"*.json"', ["src/a/a.json", "OUT/a.json"], "src/a/*.json"],
    ['"../../package.json"', ["package.json", "../package.json"], "package.json"],
  ])("fromHere(%s) with %j", async ([args, there, ...right]) => {
    const root = project({ ...main, "src/a/m.ts": moduleWith(`fromHere(${args})`) });
    await build(root);
    write(root, Object.fromEntries(there.map((name) => [inOutput(name), "{}"])));
    expect(await outcome(root, "dist/main.js")).toEqual(right.map(inOutput));
  });

  test("what is read, written and read again is one file, in this process and the next", async () => {
    const read =
      'fs.existsSync(fromHere("state/n")) && fs.readFileSync(fromHere("state/n"), "utf8")';
    const change = 'fs.appendFileSync(fromHere("state/n", { mkdirs: "parent" }), "+")';
    const root = project({ ...main, "src/a/m.ts": moduleWith([read, change, read]) });
    await build(root);
    expect(await outcome(root, "dist/main.js")).toEqual([false, null, "+"]);
    expect(await outcome(root, "dist/main.js")).toEqual(["+", null, "++"]);
  });
});

test.concurrent.for([
  ...Object.entries(savedAs).map(([name, save]) => [`saved as ${name}`, save, {}]),
  [
    "that extends another",
    () => '{ "extends": ["./config/base"] }',
    { "config/base.json": '{ "compilerOptions": { "rootDir": "../code", "outDir": "../made" } }' },
  ],
])("a tsconfig.json %s says where the sources are", async ([, save, more]) => {
  const root = project({
    "tsconfig.json": save(
      '{\n  // "rootDir": "src",\n  "compilerOptions": { "rootDir": "code", "outDir": "made", },\n}\n',
    ),
    "code/m.ts": moduleWith('fromHere("x")'),
    "code/x": "",
    ...more,
  });
  await run(tool("tsc"), "--noCheck --lib es5 --module commonjs".split(" "), { cwd: root });
  expect(await outcome(root, "made/m.js")).toEqual(["code/x"]);
});

test.concurrent("a bundle's copy of one module's directory is not another module's", async () => {
  const root = project({
    "src/main.ts": 'import "./a/m.js";\nglobalThis.started = true;\n',
    "src/a/m.ts": moduleWith('fromHere("data", "n.json", { mkdirs: "parent" })'),
    "src/data/n.json": "{}",
    "dist/data/n.json": "{}",
  });
  await esbuild(root, "src/main.ts --outdir=dist");
  expect(await outcome(root, "dist/main.js")).toEqual(["src/a/data/n.json"]);
});
