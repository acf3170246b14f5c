// The rewrite, on modules that then really run.
import { SourceMap } from "node:module";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { layoutOf } from "../../../src/tools/plugin/layout.ts";
import { rewrite } from "../../../src/tools/plugin/rewrite.ts";
import { project, sandbox, savedAs, write } from "../../support/files.ts";
import { outcome } from "../../support/sample.ts";

const siteOf = () => ({ file: "x.js" });
const boundIn = (code, file = "m.js") =>
  rewrite(code, `/${file}`, siteOf)?.code.match(/__fromRoot_*\d(In)?\((?![fo],)/g).length ?? 0;

/** Runs `code` from dist/, rewritten as if it were `source`. An unbound call would so name dist/. */
function asBuilt(code, source = "src/a/m.cjs", files = {}) {
  const root = project(files);
  const { siteOf } = layoutOf({ directory: root, output: join(root, "dist") });
  const output = `dist/m.${source.split(".").at(-1)}`;
  write(root, { [output]: rewrite(code, join(root, source), siteOf).code });
  return outcome(root, output);
}

test("each way of writing a call is bound", async () => {
  const calls = [
    'fromHere("x")',
    'renamed("x")',
    'alias("x")',
    'lib.fromHere("x")',
    'lib["fromHere"]("x")',
    '(0, lib.fromHere)("x")',
    'lib?.fromHere("x")',
    'lib.fromHere?.("x")',
    'fromHere?.(...["x"])',
    'object.path("x")',
    'require("from-root").fromHere("x")',
    'fromHere.call(null, "x")',
    'lib.fromHere.apply(null, ["x"])',
    '(lib ? fromHere : lib.fromRoot)("x")',
    "use(fromHere)",
    'lib.fromHere(fromHere("x"))',
    'lib.createResolver().fromHere("x")',
    'Path.fromHere("x")',
    '(class extends Path {}).fromHere("x")',
    '(function () { return(lib).fromHere("x") })()',
  ];
  const code = `const lib = require("from-root"), { fromHere, fromHere: renamed } = lib, { Path } = require("from-root/path");
    const alias = renamed, object = { path: alias }, use = (passed) => passed("x");
    console.log(JSON.stringify([${calls}]))`;
  expect(await asBuilt(code)).toEqual(calls.map(() => "src/a/x"));
});

test("every function that reads the stack is bound, and options work as before", async () => {
  const code = `import * as lib from "from-root"; import { Path } from "from-root/path"; import { listFilesSync } from "from-root/project";
    const { basis, running, caller } = lib.explainRoot();
    console.log(JSON.stringify([lib.thisFile(), basis, running, caller, lib.fromRoot("y"), Path.fromId("eQ"), ...listFilesSync(),
      lib.fromHere("x", { sourceMaps: false }), lib.createResolver().fromHere("x", { sourceMaps: false }), lib.fromHere("x", { from: import.meta }),
      lib.withRoot(lib.fromHere("."), () => lib.fromRoot("z"))]));`;
  expect(await asBuilt(code, "src/a/m.mjs", { "src/.project-root": "", "src/a/": "" })).toEqual(
    "src/a/m.mjs build dist/m.mjs src/a/m.mjs src/y src/y .project-root dist/x dist/x dist/x src/a/z".split(
      " ",
    ),
  );
});

test("a namesake, a mock or an older copy is called as it was", async () => {
  const code = `"use strict"; const lib = require("from-root"); let reads = 0;
    const object = { name: "own", get fromHere() { reads++; return function (...args) { return this.name + args; }; } };
    const get = () => (reads++, object), none = undefined;
    function fromRoot(...args) { return typeof this + args; }
    const proxy = { thisFile: new Proxy(lib.thisFile, { apply: () => "proxied" }) };
    class Base { fromHere() { return "base"; } }
    class Derived extends Base { fromHere() { return super.fromHere(); } }
    lib.thisFile();
    let error; try { object.fromId(); } catch ({ name }) { error = name; }
    console.log(JSON.stringify([get().fromHere(1, 2), reads, fromRoot(3), proxy.thisFile(), new Derived().fromHere(), error,
      none?.fromHere().length, none?.a.fromHere(), object.fromId?.()]));`;
  expect(await asBuilt(code)).toEqual([
    "own1,2",
    2,
    "undefined3",
    "proxied",
    "base",
    "TypeError",
    null,
    null,
    null,
  ]);
});

test.for(['it\'s "x"', "$& $1 `${a}`", "a\\b", "100% é&=\n"])(
  "the directory %j stays text",
  async (name) => {
    const code = 'console.log(JSON.stringify([require("from-root").thisFile()]))';
    expect(await asBuilt(code, `src/${name}/m.cjs`)).toEqual([`src/${name}/m.cjs`]);
  },
);

describe("reading", () => {
  const imported = 'import { fromHere as here } from "from-root";\n';
  test.for([
    ["m.ts", `${imported}const a = <string>here!("x") as string; enum E { A }`],
    ["m.tsx", `${imported}const a = <T,>(x: T) => <p title="here()">here() {here("x")}</p>;`],
    ["m.js", `${imported}export const a = <p>{here("x")}</p>; await 1;`],
    [
      "m.ts",
      `${imported}@Injectable() export class A { constructor(@Inject(here("x")) private a: B) {} }`,
    ],
    ["m.ts", `${imported}export @logged class A { @bound accessor a = here("x"); }`],
    ["m.cts", 'import lib = require("from-root"); lib.fromHere("x");'],
    [
      "m.js",
      `${imported}// here("a")\n/* here("b") */ const c = 'here("c")', d = /here(d)/, e = \`here("e") \${here("x")}\`;`,
    ],
    [
      "m.vue",
      `<template>here("a")</template>\n<!-- <script>here("b")</script> -->\n<script>${imported}</script><script setup lang="ts" generic="T extends A<B>">here("x");</script>`,
    ],
    ["m.svelte", `Text first <script lang="ts">${imported}let a: string = here("x");</script>`],
    ["m.astro", `---\n${imported}const a = here("x");\n---\n<script>here("browser")</script>`],
    ["m.vue", `${imported}export default { render: () => _unref(here)("x") };`],
    ...["BOM", "CRLF"].map((name) => [
      "m.js",
      savedAs[name](`#!/usr/bin/env node\n${imported}here("x");`),
    ]),
  ])("%s: %j has one call", ([file, code]) => {
    expect(boundIn(code, file)).toBe(1);
  });

  test.for(["fromHere(", "// fromHere()", "other()"])("%j is left alone", (code) => {
    expect(rewrite(code, "/m.js", siteOf)).toBeUndefined();
  });
});

describe("what is not ours stays as it is", () => {
  const files = {
    "barrel.js": 'export * from "from-root/path"; export { listFiles } from "from-root/project";',
    "own.js":
      "export class Path { static fromId() {} } export function listFiles() {} export const createResolver = () => {};",
    "node_modules/kit/index.js": "export const createResolver = () => {};",
  };
  const boundHere = (code) =>
    rewrite(code, join(sandbox(files), "m.ts"), siteOf)?.code.match(/__fromRoot0(In)?\((?![fo],)/g)
      .length ?? 0;

  test.for([
    'const dep = require("./dep.js"); exports.p = (require) => 1; exports.link = (fromId, toId) => [].concat(fromId, toId);',
    "c?.drive!.listFiles(); thisFile(); this.fromRoot(); Path.fromRoot()",
    "function fromRoot() {} worker.run(String(() => fromRoot()));",
    'import { fromRoot } from "from-root"; page.evaluate((fromRoot) => fromRoot(), a.fromRoot());',
    'import { Path, listFiles, createResolver } from "./own.js"; Path.fromId(); listFiles(); createResolver();',
    'import { createResolver, Path, Tree } from "kit"; createResolver(); Path.fromRoot(); Tree.fromRoot();',
    'import * as fromRoot from "./reducers"; fromRoot.select();',
    'import fromRoot from "from-root/vite"; fromRoot();',
  ])("%s", (code) => {
    expect(boundHere(code)).toBe(0);
  });

  test.for([
    'import { Path } from "./barrel.js"; Path.fromRoot();',
    'import * as all from "./barrel.js"; all.listFiles();',
    'import { fromHere } from "~anything"; fromHere();',
    'import { createResolver } from "~anything"; createResolver();',
    "fromHere();",
    "globalThis.fromPackage();",
    "export default (fromRoot) => fromRoot();",
    "export const run = ({ fromHere }) => fromHere();",
    "export const run = (context) => context.paths.fromHere();",
    "class A { constructor(private fromHere) {} run() { return this.fromHere(); } }",
    'import("from-root").then(({ fromHere }) => fromHere());',
    'const [lib] = await Promise.all([import("from-root")]); lib.fromHere();',
    'const load = createRequire(import.meta.url); load("from-root").fromHere();',
    'let lib; try { lib = require("from-root"); } catch {} lib.fromHere(); lib?.Path!.fromHere();',
  ])("but %s is bound", (code) => {
    expect(boundHere(code)).toBe(1);
  });
});

test("a parameter under one of our names stays as it is in an installed package", () => {
  const code = "export default (fromRoot) => fromRoot();";
  expect({ inOwnCode: boundIn(code), inPackage: boundIn(code, "node_modules/dep/m.js") }).toEqual({
    inOwnCode: 1,
    inPackage: 0,
  });
});

test("hashbangs, directives, lines and positions are kept", () => {
  const head = '#!/usr/bin/env node\n"use server"; import { fromHere } from "from-root";\n';
  const { code, map } = rewrite(`${head}fromHere("x"); after(); // no line break`, "/m.js", siteOf);
  expect(code.startsWith(head)).toBe(true);
  const column = code.split("\n")[2].indexOf("after");
  expect(new SourceMap(map()).findEntry(2, column)).toMatchObject({
    originalLine: 2,
    originalColumn: 15,
  });
});

test("a module that is itself compiled gets the source that its map names", async () => {
  const map = { version: 3, sources: ["../src/a/a.ts", "../src/b/b.ts"], mappings: "AAAA;ACAA" };
  const code =
    'const a = require("from-root").thisFile();\nconsole.log(JSON.stringify([a, require("from-root").thisFile()]));\n\n\n//# sourceMappingURL=m.map';
  const files = {
    "lib/m.cjs": code,
    "lib/m.map": JSON.stringify(map),
    "src/a/a.ts": "",
    "src/b/b.ts": "",
  };
  expect(await asBuilt(code, "lib/m.cjs", files)).toEqual(["src/a/a.ts", "src/b/b.ts"]);
});

test("the stored form of a site keeps its meaning", async () => {
  const root = project({
    "dist/m.cjs": `const { fromHere } = require("from-root"), site = "from-root:1:file=src/a%20b/m.ts&out=dist&name=app";
      console.log(JSON.stringify([fromHere["from-root:bind"](fromHere, site, (l) => [l.thisFile()])("x")]));`,
  });
  expect(await outcome(root, "dist/m.cjs")).toEqual(["src/a b/x"]);
  expect(layoutOf({ directory: sandbox() }).siteOf("/x").rootless).toBe("1");
});
