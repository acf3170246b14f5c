// A running program may lose sight of node_modules: a deploy swaps the directory, or it drops its rights.
import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project } from "../support/files.ts";
import { pack } from "../support/pack.ts";
import { esbuild, outcome, sample, UNCERTAIN } from "../support/sample.ts";

const start = `const lib = require("from-root"), fs = require("fs");
  const { Path } = require("from-root/path"), { listFilesSync } = require("from-root/project");
  const code = (call) => { try { return call(); } catch (error) { return error.code ?? error.name; } };\n`;
const lose = 'fs.renameSync(lib.fromRoot("node_modules"), lib.fromRoot("gone"));\n';

test.concurrent("no option, override, warning or error needs a further file", async () => {
  const calls = {
    'lib.fromHere("a")': "src/a",
    'lib.fromHere("../b/./c")': "b/c",
    'lib.fromRoot("out", { mkdirs: true, confine: true })': "out",
    'lib.fromRoot("x", { markers: lib.presets.package })': "x",
    'lib.fromRoot("x", { markers: "none", outerFrames: true, fallback: __dirname })': "src/x",
    "lib.explainRoot().basis": "file",
    'lib.withRoot(__dirname, () => lib.fromRoot("x"))': "src/x",
    'lib.fromApp("x")': "x",
    'lib.fromPackage("app", "x")': "x",
    "eval('lib.thisFile()')": "src/m.js",
    'lib.fromRoot("/x")': "ERR_PATH_ESCAPE",
    "lib.fromRoot(1)": "TypeError",
    'lib.fromRoot({ markers: "none" })': "ERR_ROOT_NOT_FOUND",
    'Path.fromHere().globSync("m.*").join()': "src/m.js",
    "listFilesSync({ root: __dirname }).join()": "m.js",
    "deleted()": "lib/x",
    "built()": "ERR_CALLER_NOT_FOUND",
    "vendored()": "vendor/x",
    '(Object.freeze(Error), lib.fromHere("a"))': "src/a",
  };
  const module = 'const { fromHere } = require("from-root"); module.exports = () => fromHere("x");';
  const root = project({
    ".gitignore": "gone",
    "package.json": '{ "name": "app" }',
    "dist/built.js": module,
    "vendor/built.js": `var __defProp = 1;\n${module}`,
    "lib/deleted.js": module,
    "src/m.js": `${start} const built = require("../dist/built.js"), deleted = require("../lib/deleted.js");
      const vendored = require("../vendor/built.js");
      ${lose} fs.rmSync(__dirname + "/../lib/deleted.js");
      console.log(JSON.stringify([${Object.keys(calls).map((call) => `code(() => ${call})`)}]));`,
  });
  expect(await outcome(root, "src/m.js")).toEqual([...Object.values(calls), UNCERTAIN]);
});

test.concurrent("a map that can no longer be read counts as none, with a warning", async () => {
  const root = sample({
    "m.js": `${start} const { a } = require("./dist/both.js"); ${lose} console.log(JSON.stringify([a()]));`,
    "dist/x": "",
  });
  await esbuild(root, "src/both.js --sourcemap --packages=external --outdir=dist");
  expect(await outcome(root, "m.js")).toEqual(["dist/x", "FROM_ROOT_BROKEN_SOURCE_MAP"]);
});

test("of what programs import, only the two seams and the parser of stack text load late", () => {
  const files = new Set(["index.cjs", "path.cjs", "project.cjs"]);
  const late = [];
  for (const file of files) {
    const code = fs.readFileSync(join(pack().packed, "dist", file), "utf8");
    for (const [, arrow, name] of code.matchAll(/(=> ?)?require\(["']\.\/(.+?)["']\)/g)) {
      files.add(name);
      if (arrow) late.push(name);
    }
  }
  expect(late.sort()).toEqual([
    "inlined/error-stack-parser.cjs",
    "part-maps.cjs",
    "part-positions.cjs",
  ]);
});
