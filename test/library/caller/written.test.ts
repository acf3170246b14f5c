// Whether a file is built, or written by hand, where nothing but a like name suggests the first.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project, savedAs, write } from "../../support/files.ts";
import { failure, outcome, REFUSED, UNCERTAIN } from "../../support/sample.ts";

const showing = (call) =>
  `import { fromHere } from "from-root";\n\nconsole.log(JSON.stringify([${call}]));\n`;
const SHOWS_DATA = showing('fromHere("d.txt")');
const esm = (files, manifest = {}) =>
  project({ "package.json": JSON.stringify({ type: "module", ...manifest }), ...files });

describe.concurrent("a file that a person wrote", () => {
  test("does not overwrite and delete the files of its namesake", async () => {
    const root = esm({
      "src/config.ts":
        'import { fromHere } from "from-root";\nexport const file = fromHere("settings.json");\n',
      "src/settings.json": "precious",
      "test/config.js": `import fs from "node:fs";
        import { fromHere } from "from-root";
        fs.writeFileSync(fromHere("settings.json"), "{}");
        fs.rmSync(fromHere("settings.json"));
        console.log(JSON.stringify([fromHere("settings.json")]));`,
    });
    expect(await outcome(root, "test/config.js")).toEqual(["test/settings.json"]);
    expect(fs.readFileSync(join(root, "src/settings.json"), "utf8")).toBe("precious");
  });

  test.for(["scripts", "lib", "build", "server"])("makes its directory in %s", async (place) => {
    const root = esm({
      "tsconfig.json": '{ "compilerOptions": { "outDir": "dist" } }',
      "src/index.ts": `import { fromHere } from "from-root";\nexport const at = (name) => fromHere(name);\n`,
      [`${place}/index.js`]: showing('fromHere("report", { mkdirs: true })'),
    });
    expect(await outcome(root, `${place}/index.js`)).toEqual([`${place}/report`]);
  });

  test.for([
    ["a copy among the scripts", "scripts/m.js", SHOWS_DATA, "src/m.ts"],
    ["a copy with the source's header", "test/m.js", `// src/m.ts\n${SHOWS_DATA}`, "src/m.ts"],
    ["a copy of JavaScript", "server/m.js", SHOWS_DATA, "src/m.js"],
    ["a file beside an addon's sources", "lib/m.js", `${SHOWS_DATA}export let a;`, "src/m.cc"],
    ["an import that ends in from", "lib/m.js", `import "./is-from";\n${SHOWS_DATA}`, "src/x.ts"],
  ])("is quiet as %s", async ([, file, code, source]) => {
    const root = esm({ [file]: code, [source]: SHOWS_DATA, "src/d.txt": "", "lib/is-from": "" });
    expect(await outcome(root, file)).toEqual([join(file, "../d.txt")]);
  });
});

const EXPORTING = `${SHOWS_DATA}export const a = 1;\n`;
const ONLY_DATA = { "src/d.txt": "", "src/css/a.css": "" };
const COMPILED = { ...ONLY_DATA, "src/m.ts": EXPORTING };
const scripts = (build) => ({
  "package.json": JSON.stringify({ type: "module", scripts: { build } }),
});
const tsconfig = (compilerOptions) => ({ "tsconfig.json": JSON.stringify({ compilerOptions }) });

describe.concurrent("a file whose code shows no tool", () => {
  test.for([
    // Its directory, the other files, and the directory that it answers from.
    ["compiled", { ...COMPILED, ".gitignore": "compiled" }, "src"],
    ["compiled", { ...COMPILED, ".gitignore": "compiled/**/*.js" }, "src"],
    ["compiled", { ...COMPILED, ".git/info/exclude": "/compiled/" }, "src"],
    ["compiled", { ...COMPILED, "compiled/.gitignore": "*" }, "src"],
    ["compiled", { ...COMPILED, ".gitignore": "compiled/*\n!compiled/m.js" }, "compiled"],
    ["compiled", { ...COMPILED, ".gitignore": "compiled/m.js" }, "compiled"],
    ["compiled", COMPILED, "compiled"],
    ["scratch", { "src/other.ts": EXPORTING, ".gitignore": "scratch" }, "scratch"],
    ["build", COMPILED, "src"],
    ["build", { ...COMPILED, ...tsconfig({ outDir: "dist" }) }, "build"],
    ["build", { ...COMPILED, "src/m.ts": "export {};" }, "build"],
    ["build", ONLY_DATA, "build"],
    ["build", { ...ONLY_DATA, ...scripts("node build/m.js") }, "build"],
    ["build", { ...ONLY_DATA, ...scripts("tsc") }, "src"],
    ["build", { ...ONLY_DATA, ...scripts("tsc"), ".git/": "" }, "build"],
    ["build", { ...ONLY_DATA, ...scripts("tsc"), ".gitignore": "*.log" }, "build"],
    ["types", { ...COMPILED, ...tsconfig({ outDir: "types", noEmit: true }) }, "types"],
    [
      "types",
      { ...COMPILED, ...tsconfig({ outDir: "types", emitDeclarationOnly: true }) },
      "types",
    ],
    ["types", { ...COMPILED, ...scripts("tsc --emitDeclarationOnly --outDir types") }, "types"],
    ["my out", { ...COMPILED, ...scripts('tsc --outDir "my out"') }, "src"],
    ["made", { ...COMPILED, ...scripts('concurrently "swc src -d made" "npm:x"') }, "src"],
  ])("%#: in %s", async ([directory, files, right]) => {
    const root = esm({ ...files, [`${directory}/m.js`]: EXPORTING });
    expect(await outcome(root, `${directory}/m.js`)).toEqual([`${right}/d.txt`]);
  });

  test.for(Object.entries(savedAs))(
    "is found if the other files are saved as %s",
    async ([, save]) => {
      const files = { "src/m.ts": save(EXPORTING), ".gitignore": save("compiled\nnode_modules\n") };
      const root = esm({ ...ONLY_DATA, ...files, "compiled/m.js": EXPORTING });
      expect(await outcome(root, "compiled/m.js")).toEqual(["src/d.txt"]);
    },
  );

  test("in a `lib` that is not ignored, beside a TypeScript namesake, finds only what is there", async () => {
    const root = esm({ ...COMPILED, ".gitignore": "node_modules", "lib/m.js": EXPORTING });
    expect(await failure(root, "lib/m.js")).toBe(REFUSED);
    write(root, { "lib/d.txt": "" });
    expect(await outcome(root, "lib/m.js")).toEqual(["lib/d.txt"]);
  });
});

test.concurrent.for([
  ["src", {}],
  ["packages/lib/src", { "packages/lib/package.json": '{ "name": "lib" }' }],
])("what a tool once wrote is hand-written in %s", async ([directory, files]) => {
  const root = esm({ ...files, [`${directory}/m.mjs`]: `var __defProp = 1;\n${SHOWS_DATA}` });
  expect(await outcome(root, `${directory}/m.mjs`)).toEqual([`${directory}/d.txt`]);
});

describe.concurrent("a directory that the package names as output", () => {
  const stale = { "src/m.ts": SHOWS_DATA, "src/d.txt": "", "bin/m.js": `${SHOWS_DATA}let old;` };

  test.for([
    "tsc --outDir bin",
    "rimraf bin && tsc -p tsconfig.build.json",
    "babel src -d ./bin",
    'swc src --out-dir="bin"',
    "esbuild src/*.ts --outdir=bin",
  ])("holds output, by the script %s", async (build) => {
    const root = esm(stale, { scripts: { build } });
    write(root, { "tsconfig.build.json": '{ "compilerOptions": { "outDir": "bin" } }' });
    expect(await outcome(root, "bin/m.js")).toEqual(["src/d.txt"]);
  });

  test.for(["jsdoc -d bin", "tsc -d bin", "cd web && tsc --outDir bin", "tsc --outDir ."])(
    "is not named by %s",
    async (build) => {
      expect(await outcome(esm(stale, { scripts: { build } }), "bin/m.js")).toEqual(["bin/d.txt"]);
    },
  );

  test("may be one file, whose missing path is then warned of", async () => {
    const build = "rollup src/main.js -o bin/app.js";
    const root = esm({ "bin/app.js": SHOWS_DATA, "bin/m.js": SHOWS_DATA }, { scripts: { build } });
    expect(await outcome(root, "bin/app.js")).toEqual(["bin/d.txt", UNCERTAIN]);
    expect(await outcome(root, "bin/m.js")).toEqual(["bin/d.txt"]);
  });
});

test.concurrent.for([".gitignore", "src/m.ts", "tsconfig.json", "package.json"])(
  "a %s that cannot be decoded does not make a call near it throw",
  async (name) => {
    const root = project({
      "src/m.ts": SHOWS_DATA,
      "lib/m.mjs": SHOWS_DATA,
      "lib/d.txt": "",
      "lib/package.json": '{ "type": "module" }',
      [name]: savedAs["UTF-16LE"]("ab").subarray(0, 5),
    });
    expect(await outcome(root, "lib/m.mjs")).toEqual(["lib/d.txt"]);
  },
);
