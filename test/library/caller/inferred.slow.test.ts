// Without a map, a call names what it names in the sources: after an edit, and where only data is deployed.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project, write } from "../../support/files.ts";
import { node, run, tool } from "../../support/run.ts";
import { outcome, withTools } from "../../support/sample.ts";

const showing = (calls, comment = "") =>
  `import { fromHere } from "from-root";\n// ${comment}\nconsole.log(JSON.stringify([${calls}]));\n`;
const config = (options, more) =>
  JSON.stringify({
    compilerOptions: { module: "nodenext", noCheck: true, lib: ["es5"], types: [], ...options },
    ...more,
  });
const manifest = (more) => JSON.stringify({ type: "module", ...more });
const tsc = (root, ...args) => run(tool("tsc"), args, { cwd: root });
const MAKES = 'fromHere("data", { mkdirs: true })';

describe.concurrent("after tsc, and before the next build,", () => {
  const before = `${MAKES}, fromHere("a.txt")`;
  test.for([
    ["a changed string", showing(`${MAKES}, fromHere("b.txt")`)],
    ["a removed call", showing(MAKES)],
    ["a new call", showing(`${before}, fromHere("c.txt")`)],
    ["a source that no longer calls", "export {};"],
  ])("%s changes no answer", async ([, edited]) => {
    const root = project({
      "package.json": manifest(),
      "tsconfig.json": config({ outDir: "dist", rootDir: "src" }),
      "src/m.ts": showing(before),
      "src/other.ts": showing('fromHere("a.txt")'),
    });
    await tsc(root);
    write(root, { "src/m.ts": edited });
    expect(await outcome(root, "dist/m.js")).toEqual(["src/data", "src/a.txt"]);
  });
});

test.concurrent("the output of a referenced project is known", async () => {
  const root = project({
    "package.json": manifest(),
    "tsconfig.json": JSON.stringify({ files: [], references: [{ path: "./tsconfig.app.json" }] }),
    "tsconfig.app.json": config({ composite: true, outDir: "made", rootDir: "src" }),
    "src/m.ts": showing('fromHere("orders.txt")', "Old words."),
  });
  await tsc(root, "-b");
  write(root, { "src/m.ts": showing('fromHere("orders.txt")', "New words.") });
  expect(await outcome(root, "made/m.js")).toEqual(["src/orders.txt"]);
});

test.concurrent.for(["tsc -p server", "tsc -b server/tsconfig.json", "babel server -d dist"])(
  "the script %s says where the sources are, also where they are not deployed",
  async (build) => {
    const root = project({
      "package.json": manifest({ scripts: { build } }),
      "server/tsconfig.json": config({ outDir: "../dist" }),
      "server/a/m.ts": showing(MAKES),
      "server/main.ts": "",
    });
    await tsc(root, "-p", "server");
    expect(await outcome(root, "dist/a/m.js")).toEqual(["server/a/data"]);
    for (const name of ["a/m.ts", "main.ts", "a/data"])
      fs.rmSync(join(root, "server", name), { recursive: true });
    expect(await outcome(root, "dist/a/m.js")).toEqual(["server/a/data"]);
  },
);

test.concurrent("esbuild may define a name, in an ignored build", async () => {
  const root = project({
    "package.json": manifest(),
    ".gitignore": "build\n",
    "src/m.js": `globalThis.mode = MODE;\n${showing('fromHere("t.txt")')}`,
  });
  const options = { entryPoints: ["src/m.js"], outdir: "build", define: { MODE: '"production"' } };
  await withTools(root, `await load("esbuild").build(${JSON.stringify(options)});`);
  expect(await outcome(root, "build/m.js")).toEqual(["src/t.txt"]);
});

describe.concurrent.for([[[]], [["--sourceMap"]]])("with the flags %j,", ([flags]) => {
  async function built(files) {
    const root = project({
      "package.json": manifest({ name: "lib" }),
      "tsconfig.json": config({ outDir: "dist", rootDir: "src" }),
      ...files,
    });
    await tsc(root, ...flags);
    return root;
  }

  test("an image that has only the data makes a directory beside that", async () => {
    const root = await built({ "src/db/m.ts": showing(MAKES), "src/db/schema.sql": "" });
    fs.rmSync(join(root, "src/db/m.ts"));
    expect(await outcome(root, "dist/db/m.js")).toEqual(["src/db/data"]);
    fs.rmSync(join(root, "src"), { recursive: true });
    expect(await outcome(root, "dist/db/m.js")).toEqual(["dist/db/data"]);
  });

  test("a package finds what it published, though its source's directory is not there", async () => {
    const library = await built({
      "src/commands/make.ts": showing('fromHere("../templates/a.txt")'),
      "src/templates/a.txt": "",
    });
    const app = project();
    for (const name of ["package.json", "dist", "src/templates"])
      fs.cpSync(join(library, name), join(app, "node_modules/lib", name), { recursive: true });
    expect(await outcome(app, "node_modules/lib/dist/commands/make.js")).toEqual([
      "node_modules/lib/src/templates/a.txt",
    ]);
  });

  test("thisFile, and a wrapper that passes callerFile, go by the source too", async () => {
    const root = await built({
      "src/wrap.ts": `import { callerFile, fromHere } from "from-root";
        export const beside = (name) => fromHere(name, { from: callerFile() });`,
      "src/a/m.ts": `import { thisFile } from "from-root"; import { beside } from "../wrap.js";
        console.log(JSON.stringify([thisFile(), beside("x")]));`,
    });
    expect(await outcome(root, "dist/a/m.js")).toEqual(["src/a/m.ts", "src/a/x"]);
  });
});

test.concurrent("a look-up that fails for want of descriptors is not remembered", async () => {
  const root = project({
    "tsconfig.json": config({ outDir: "made", rootDir: "code" }),
    "code/m.ts":
      'import { fromHere } from "from-root";\nexport const at = (name) => fromHere(name);\n',
    // The call is made with no descriptor free, and then with some.
    "main.cjs": `const fs = require("node:fs"), { at } = require("./made/m.js"), held = [], answers = new Set();
      try { for (;;) held.push(fs.openSync(__filename)); } catch {}
      for (let free = 0; free < 3; free++, fs.closeSync(held.pop()))
        try { answers.add(at("x")); } catch (error) { answers.add(error.code); }
      console.log(JSON.stringify([...answers]));`,
    // A fault that begins after the calling file was read.
    "late.cjs": `const fs = require("node:fs"), { openSync } = fs; let isFull = true;
      fs.openSync = { openSync(file, ...rest) {
        if (isFull && String(file).endsWith("tsconfig.json")) throw Object.assign(new Error(), { code: "EMFILE" });
        return openSync(file, ...rest);
      } }.openSync;
      const { at } = require("./made/m.js"), answers = [];
      try { answers.push(at("x")); } catch (error) { answers.push(error.code); }
      isFull = false;
      console.log(JSON.stringify([...answers, at("x")]));`,
  });
  await tsc(root);
  const limited = await run("sh", [
    "-c",
    'ulimit -n 64; exec "$0" "$1"',
    process.execPath,
    join(root, "main.cjs"),
  ]);
  const late = await node([join(root, "late.cjs")]);
  for (const { stdout } of [limited, late])
    expect(JSON.parse(stdout)).toEqual(["EMFILE", join(root, "code/x")]);
});

describe.concurrent("a directory that version 0.1 shipped still works:", () => {
  const record = (more) =>
    JSON.stringify({ version: 3, leftBehind: {}, inferred: {}, ...more }, null, 2);

  test("a release finds its data, and what it has written into the output", async () => {
    const root = project({
      "package.json": manifest(),
      ".from-root-shipped.json": record({ inferred: { "dist/a/m.js": { "": "src/a/m.ts" } } }),
      "dist/a/m.js": showing(`fromHere("d.txt"), ${MAKES}, fromHere("new", { mkdirs: true })`),
      "dist/a/data/kept": "",
      "src/a/d.txt": "",
    });
    expect(await outcome(root, "dist/a/m.js")).toEqual(["src/a/d.txt", "dist/a/data", "src/a/new"]);
  });

  test("a release of a bundle that names no source is not refused", async () => {
    const root = project({
      "package.json": manifest(),
      ".from-root-shipped.json": record(),
      "dist/all.js": showing(MAKES),
      "src/a/m.js": showing(MAKES),
    });
    expect(await outcome(root, "dist/all.js")).toEqual(["dist/data"]);
  });

  test("output that was shipped in place keeps its data beside the code", async () => {
    const root = project({
      "package.json": manifest(),
      ".from-root-shipped.json": record({ builtIn: "dist", files: {} }),
      "lib/m.js": `var __defProp = 1;\n${showing(MAKES)}export const a = 1;`,
      "src/named-by-fromRoot.json": "",
    });
    expect(await outcome(root, "lib/m.js")).toEqual(["lib/data"]);
  });
});
