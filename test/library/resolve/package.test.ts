import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fromPackage } from "../../../src/index.ts";
import { project, sandbox, thrownBy } from "../../support/files.ts";
import { node, shown } from "../../support/run.ts";
import { esbuild, outcome } from "../../support/sample.ts";

const named = (name) => JSON.stringify({ name, exports: {} });
const top = sandbox({
  "package.json": named("app"),
  "dist/package.json": '{ "type": "module" }',
  "node_modules/dep/package.json": named("dep"),
  "node_modules/dep/node_modules/inner/package.json": named("inner"),
  "node_modules/inner/package.json": named("inner"),
  "node_modules/events/package.json": named("events"),
  "node_modules/@s/member": { link: "../../packages/member" },
  "packages/member/package.json": named("@s/member"),
});

test.for([
  ["src", "dep", "node_modules/dep"],
  ["src", "events", "node_modules/events"],
  ["src", "@s/member", "packages/member"],
  ["dist", "app", ""],
  ["src", "inner", "node_modules/inner"],
  ["node_modules/dep", "inner", "node_modules/dep/node_modules/inner"],
  ["node_modules/dep/lib", "dep", "node_modules/dep"],
])("from %s, the package %s is %j", ([from, name, directory]) => {
  expect(fromPackage(name, "a", "b", { from: join(top, from, "m.js") })).toBe(
    join(top, directory, "a/b"),
  );
});

test("a package that is not found is a RootNotFoundError, unless there is a fallback", () => {
  expect(thrownBy(() => fromPackage("none", { from: top }))).toMatchObject({
    code: "ERR_ROOT_NOT_FOUND",
    message: expect.stringContaining('"none"'),
  });
  expect(fromPackage("none", { from: top, fallback: "/else" })).toBe("/else");
  expect(thrownBy(() => fromPackage("dep", "..", { from: top, confine: true })).code).toBe(
    "ERR_PATH_ESCAPE",
  );
});

test.for([undefined, "", "dep/file", "../up", "/abs", "@scope", "node:fs"])(
  "the name %j is refused",
  (name) => {
    expect(() => fromPackage(name)).toThrow(TypeError);
  },
);

test("it runs none of the package, takes no override, and a repeated call touches no file", async () => {
  const root = project({ "node_modules/dep/index.js": "process.exit(3)" });
  const source = `const calls = () => [lib.fromPackage("dep"), lib.fromApp()]; calls(); lib.setRoot("/");
    require("fs").renameSync(__dirname, __dirname + "-gone"); const [again] = calls(); lib.setRoot(undefined);
    show([again, calls()[1]]);`;
  expect(await shown(root, "m.cjs", source)).toEqual([join(root, "node_modules/dep"), root]);
});

test("a library finds its files from inside a bundle that has no map", async () => {
  const root = project({
    "node_modules/lib/index.js":
      'exports.page = require("from-root").fromPackage("lib", "page.html");',
    "main.js": 'console.log(JSON.stringify([require("lib").page]));',
  });
  await esbuild(root, "main.js --minify --outdir=dist");
  fs.rmSync(join(root, "main.js"));
  expect(await outcome(root, "dist/main.js")).toEqual(["node_modules/lib/page.html"]);
});

test.concurrent.for([
  ["dist", '{ "name": "app" }', {}, "."],
  ["www", '{ "name": "app", "version": "1.0.0", "scripts": {} }', {}, "."],
  ["dist", '{ "name": "app" }', { "dist/.project-root": "" }, "./dist"],
  ["server", '{ "name": "app" }', {}, "./server"],
])(
  "from %s, whose package.json is %s, with %j, the package is %s",
  async ([inner, manifest, more, expected]) => {
    const root = project({
      "package.json": '{ "name": "app", "version": "2.0.0", "scripts": {} }',
      [`${inner}/package.json`]: manifest,
      [`${inner}/src/m.js`]: 'console.log(require("from-root").fromPackage("app"));',
      ...more,
    });
    const { stdout } = await node([join(root, inner, "src/m.js")]);
    expect(stdout.trim().replace(root, ".")).toBe(expected);
  },
);
