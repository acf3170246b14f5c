import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { install, project, sandbox, write } from "../../support/files.ts";
import { node, shown } from "../../support/run.ts";

describe.concurrent("fromApp", () => {
  const library = 'exports.app = (options) => require("from-root").fromApp(options ?? {});';
  const printing = 'console.log(require("dep").app());';
  const files = {
    "node_modules/dep/index.js": library,
    "node_modules/launcher/bin.js": printing,
    "node_modules/.bin/launch": { link: "../launcher/bin.js" },
    "src/main.js": printing,
    "package.json": '{ "main": "src/main.js" }',
  };
  const other = () => sandbox({ ".git/": "" });
  const printed = async (args, options) => (await node(args, options)).stdout.trim();

  test.for(["src/main.js", "src/main", "."])("starts at the entry script %s", async (entry) => {
    const root = project(files);
    expect(await printed([join(root, entry)], { cwd: other() })).toBe(root);
  });

  test("takes the entry script's real path", async () => {
    const root = project(files);
    const prefix = write(other(), { "bin/app": { link: join(root, "src/main.js") } });
    expect(await printed([join(prefix, "bin/app")], { cwd: prefix })).toBe(root);
  });

  test("starts in the working directory under an installed launcher", async () => {
    const cwd = other();
    expect(await printed([join(project(files), "node_modules/.bin/launch")], { cwd })).toBe(cwd);
  });

  test("does not take an argument of node -e for the entry script", async () => {
    const root = project(files);
    expect(await printed(["-e", printing, other()], { cwd: root })).toBe(root);
  });

  test("obeys an override, though a package calls it", async () => {
    const FROM_ROOT_DIR = sandbox();
    expect(await printed([join(project(files), "src/main.js")], { env: { FROM_ROOT_DIR } })).toBe(
      FROM_ROOT_DIR,
    );
  });
});

test("outerFrames tries the files further out, leaves out packages, and is not remembered", async () => {
  const top = install(
    sandbox({
      "shared/helper.cjs": 'exports.root = (options) => require("from-root").fromRoot(options);',
      "node_modules/dep/index.js": "exports.call = (fn, options) => fn(options);",
      "a/.git/": "",
      "b/.git/": "",
      "b/m.cjs": "exports.call = (fn, options) => fn(options);",
    }),
  );
  const source = `const { root } = require("../shared/helper.cjs"), options = { outerFrames: true, fallback: "/unused" };
    show([require("dep").call(root, options), require("../b/m.cjs").call(root, options), code(() => root({}))]);`;
  expect(await shown(top, "a/m.cjs", source)).toEqual([
    join(top, "a"),
    join(top, "b"),
    "ERR_ROOT_NOT_FOUND",
  ]);
});

test("a resolver stays with the file that made it, and reads no stack", async () => {
  const root = project({
    "inner/.git/": "",
    "inner/lib/paths.cjs": 'module.exports = require("from-root").createResolver();',
  });
  const source = `const { fromRoot, fromHere } = require("./inner/lib/paths.cjs");
    Promise.all([fromRoot, fromHere].map((call) => Promise.resolve("x").then(call))).then(show);`;
  expect(await shown(root, "m.cjs", source)).toEqual([
    join(root, "inner/x"),
    join(root, "inner/lib/x"),
  ]);
});

test("the working directory plays no part, even when it is gone", async () => {
  const root = project();
  const cwd = sandbox({ ".git/": "" });
  const source = `require("fs").rmSync(${JSON.stringify(cwd)}, { recursive: true }); show([lib.fromRoot("../x"), lib.fromHere()]);`;
  expect(await shown(root, "a/m.cjs", source, { cwd })).toEqual([
    join(root, "../x"),
    join(root, "a"),
  ]);
});

describe.concurrent("a repeated call does not touch the file system", () => {
  // The library avoids stubs on `fs`, so the calls are counted below that, where Node reaches the system.
  const counting = `const binding = process.binding("fs");
    let count = 0;
    for (const [name, original] of Object.entries(binding))
      if (typeof original === "function" && /^[a-z]/.test(name))
        binding[name] = function (...args) { count++; return original.apply(this, args); };
    const call = () => { count = 0; return { paths: [lib.fromRoot("x"), lib.fromHere("x")], count }; };`;
  const mapped = () =>
    project({
      "src/m.ts": "",
      "dist/m.map": '{"version":3,"sources":["../src/m.ts"],"mappings":"AAAA"}',
    });
  const MAP = "\n//# sourceMappingURL=m.map";

  function expectRemembered([first, again], root) {
    expect(first.count).toBeGreaterThan(0);
    expect(again).toEqual({ paths: [join(root, "x"), join(root, "src/x")], count: 0 });
  }

  test.for([
    ["a source", "src/m.cjs", ""],
    ["a compiled file", "dist/m.cjs", MAP],
  ])("from %s", async ([, file, end]) => {
    const root = mapped();
    expectRemembered(await shown(root, file, `${counting} show([call(), call()]);${end}`), root);
  });

  test("after an upgrade has removed Node's binary", async () => {
    const root = mapped();
    const runtime = join(root, "node");
    fs.copyFileSync(process.execPath, runtime);
    const source = `require("fs").rmSync(process.execPath); ${counting} show([call(), call()]);${MAP}`;
    expectRemembered(await shown(root, "dist/m.cjs", source, { runtime }), root);
  });
});
