// Whether a file is built, or written by hand, where nothing but a like name suggests the first.
import fs from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { project, savedAs, write } from "../../support/files.ts";
import { outcome, UNCERTAIN } from "../../support/sample.ts";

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

/** Each makes a compiler write words that the source does not have. */
const FEATURES = `import path, { join as glue } from "node:path";
import { fromHere } from "from-root";
import type { Gone } from "./gone.js";

enum Colour { Red, Green = "grün\\n" }
namespace Space { export const depth = 1_000 ** 2; }
class Shape { #size = 1; static count = 0; constructor(private readonly name?: Gone) {} }
const { a = 0x1f, ...rest } = { a: 1, b: \`\${Colour.Red}é
next\` };
export default async function () { await (rest?.b ?? glue(path.sep, \`\${a}\`)); }
export const shape = new Shape(Space.depth);
console.log(JSON.stringify([fromHere("d.txt")]));
`;
const byTsc = (target) => (text) =>
  ts.transpileModule(text, { compilerOptions: { module: "esnext", target } }).outputText;
const byEsbuild = (options) => (text) => transformSync(text, { loader: "ts", ...options }).code;

describe.concurrent("output with no map, in a directory that nothing names,", () => {
  test.for([
    ["tsc", byTsc("esnext")],
    ["tsc for ES2020", byTsc("es2020")],
    ["tsc for ES2015", byTsc("es2015")],
    ["esbuild", byEsbuild({})],
    ["esbuild for ES2018", byEsbuild({ target: "es2018" })],
  ])("is found if %s made it", async ([, compile]) => {
    const root = esm({ "src/m.ts": FEATURES, "src/d.txt": "", "compiled/m.js": compile(FEATURES) });
    expect(await outcome(root, "compiled/m.js")).toEqual(["src/d.txt"]);
  });

  test.for(Object.entries(savedAs))("is found if its source is saved as %s", async ([, save]) => {
    const compiled = byTsc("esnext")(FEATURES);
    const root = esm({ "src/m.ts": save(FEATURES), "src/d.txt": "", "compiled/m.js": compiled });
    expect(await outcome(root, "compiled/m.js")).toEqual(["src/d.txt"]);
  });
});

describe.concurrent("a directory that the package names as output", () => {
  // The source has lost a name since it was built, so likeness does not find it.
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
