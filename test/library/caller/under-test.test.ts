// The library inside a user's tests: coverage, spies and mocked file systems.
import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkout, write } from "../../support/files.ts";
import { run, shown, tool } from "../../support/run.ts";
import { esbuild, sample } from "../../support/sample.ts";

const installed = (name) => JSON.stringify(join(checkout, "node_modules", name));

async function bundled(files, flags = "") {
  const root = sample(files);
  await esbuild(root, `src/both.js --sourcemap --packages=external --outdir=dist${flags}`);
  return root;
}
const right = (root) => ["src/a/x", "src/b/x"].map((path) => join(root, path));

test.concurrent.for([
  [
    "stubs",
    `const saved = { ...fs }, stubbed = /^(exists|stat|lstat|fstat|open|read|readFile|readdir|realpath)Sync$/;
    for (const name of Object.keys(fs)) if (stubbed.test(name)) fs[name] = () => process.abort();`,
    "Object.assign(fs, Object.fromEntries(Object.entries(saved).filter(([name]) => stubbed.test(name))));",
  ],
  ["mock-fs", `const mock = require(${installed("mock-fs")}); mock({});`, "mock.restore();"],
])("a first call under %s is right, then and afterwards", async ([, start, restore]) => {
  const root = await bundled();
  const source = `const fs = require("fs"), { a, b } = require("./dist/both.js"), calls = () => [a(), b(), lib.fromRoot()];
    ${start} const during = calls(); ${restore} show([during, calls()]);`;
  expect(await shown(root, "m.cjs", source)).toEqual(Array(2).fill([...right(root), root]));
});

test.concurrent("a project inside mock-fs is found, and is forgotten with it", async () => {
  const root = sample();
  const source = `const mock = require(${installed("mock-fs")}); mock({ [__dirname + "/.git"]: {} });
    const during = lib.fromRoot(); mock.restore(); show([during, lib.fromRoot()]);`;
  expect(await shown(root, "src/m.cjs", source)).toEqual([join(root, "src"), root]);
});

test.concurrent("a spy that was in place before the library loaded is not called", async () => {
  const root = await bundled({
    "m.cjs": `const fs = require("fs"), { mock } = require("node:test"), spy = mock.method(fs, "statSync", () => undefined);
      const lib = require("from-root"), { a, b } = require("./dist/both.js"), during = [a(), b()], count = spy.mock.callCount();
      mock.restoreAll(); mock.method(lib, "fromHere"); console.log(JSON.stringify([during, count, a()]));`,
  });
  const { stdout } = await run(process.execPath, [join(root, "m.cjs")]);
  expect(JSON.parse(stdout.split("\n")[0])).toEqual([right(root), 0, right(root)[0]]);
});

test.concurrent(
  "under Jest: spies are not the caller, and mkdirs goes to a mocked fs",
  async () => {
    const root = await bundled({
      "package.json": "{}",
      "src/who.js": 'exports.who = () => require("from-root").callerFile();',
      "spy.test.js": `const lib = require("from-root"), who = require("./src/who.js");
      test("spies", () => {
        const spy = jest.spyOn(lib, "fromHere");
        jest.spyOn(who, "who");
        expect([require("./dist/both.js").a(), spy.mock.calls, who.who()]).toEqual([__dirname + "/src/a/x", [["x"]], __filename]);
      });`,
      "reset.test.js": `const lib = require("from-root");
      test("reset", () => {
        jest.resetModules();
        expect(() => lib.fromRoot({ markers: "none" })).toThrow(lib.RootNotFoundError);
        expect(() => lib.fromRoot("..", { confine: true })).not.toThrow(lib.RootNotFoundError);
        expect(lib.fromRoot({ markers: lib.presets.default })).toBe(__dirname);
      });`,
      ...Object.fromEntries(
        ["fs", "node:fs"].map((name, index) => [
          `memfs${index}.test.js`,
          `jest.mock("${name}", () => require(${installed("memfs")}).fs);
        test("memfs", () => {
          const made = require("from-root").fromRoot("out", { mkdirs: true });
          require("from-root/path").Path.fromRoot("out/a").writeTextSync("a");
          expect([made, require("${name}").readdirSync(made)]).toEqual([__dirname + "/out", ["a"]]);
        });`,
        ]),
      ),
    });
    const { stderr } = await run(tool("jest"), ["-i", "--transform={}"], { cwd: root });
    expect(stderr).toContain("4 passed, 4 total");
    expect(fs.existsSync(join(root, "out"))).toBe(false);
  },
);

test.concurrent(
  "under Vitest, a call from a bundle leaves another file's coverage as it is",
  async () => {
    const root = await bundled(
      {
        "src/other.js":
          "export function other(flag) {\n  if (flag) {\n    flag++;\n    flag++;\n    flag++;\n  }\n  return flag;\n}\nexport function unused() {\n  return 1;\n}\n",
      },
      " --format=esm",
    );
    write(root, {
      "node_modules/@vitest/coverage-v8": { link: JSON.parse(installed("@vitest/coverage-v8")) },
      "m.test.js": `import { other } from "./src/other.js"; import { b } from "./dist/both.js";
      test("both", () => { other(0); expect(b()).toMatch(/src.b.x$/); });`,
    });
    await run(
      tool("vitest"),
      ["run", "--globals", "--coverage", "--coverage.reporter=json-summary"],
      { cwd: root },
    );
    const summary = JSON.parse(fs.readFileSync(join(root, "coverage/coverage-summary.json")));
    expect(summary[join(root, "src/other.js")].lines).toMatchObject({ total: 6, covered: 2 });
  },
);
