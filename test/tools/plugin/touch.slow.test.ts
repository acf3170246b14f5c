// What the plugin leaves alone, what it says, and what caches keep.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { write } from "../../support/files.ts";
import { esbuild, EXTERNAL, outcome, sample, withTools } from "../../support/sample.ts";
import { deploy } from "../../support/shipping.ts";
import { bundlers } from "./bundlers.ts";
import { keepsAssets, keepsNoOldSite } from "./webpack-cases.ts";

const RIGHT = ["src/a/x", "src/b/x"];
const PLUGIN = '(await import("from-root/esbuild")).default()';
const TEMPLATE = 'import { fromHere } from "from-root"; throw fromHere("run");';

describe.concurrent("the plugin", () => {
  test("leaves a copy of the library as it is", async () => {
    const root = sample();
    await esbuild(root, "src/main.js --outfile=first/main.js --sourcemap");
    const built = async (options) => {
      await bundlers.esbuild(
        root,
        `entryPoints: ["first/main.js"], minify: false, sourcemap: true, ${options}`,
      );
      return fs.readFileSync(join(root, "dist/main.js"), "utf8");
    };
    expect(await built("plugins: []")).toBe(await built(""));
    expect(await outcome(root, "dist/main.js")).toEqual(RIGHT);
  });

  test("leaves text as text under esbuild", async () => {
    const root = sample({
      "src/t.js": TEMPLATE,
      "src/u.tpl.js": TEMPLATE,
      "src/main.js":
        'import t from "./t.js" with { type: "text" }; import u from "./u.tpl.js"; console.log(JSON.stringify([t, u]));',
    });
    await bundlers.esbuild(root, 'loader: { ".tpl.js": "text" }');
    expect(await outcome(root, "dist/main.js")).toEqual([TEMPLATE, TEMPLATE]);
  });

  test("leaves an asset its bytes under webpack", () => keepsAssets());
  test("leaves no old site in webpack's cache", () =>
    keepsNoOldSite('cache: { type: "filesystem" }'));

  test("lets a later plugin load a file under esbuild, and binds what that gives", async () => {
    const root = sample();
    const other = `{ name: "other", async setup(build) { await 0; build.onLoad({ filter: /a\\.js$/ }, ({ path }) =>
      ({ contents: load("fs").readFileSync(path, "utf8").replace('"x"', '"other"') })); } }`;
    await bundlers.esbuild(root, `plugins: [${PLUGIN}, ${other}, { name: "idle", setup() {} }]`);
    expect(await outcome(root, "dist/main.js")).toEqual(["src/a/other", "src/b/x"]);
    const { stderr } = await bundlers.esbuild(
      root,
      `plugins: [${PLUGIN}, Object.freeze(${other})]`,
    );
    expect(stderr).toContain("List from-root's plugin last");
  });

  test('binds what a later plugin gives with loader: "default"', async () => {
    const root = sample();
    const other = `{ name: "other", setup: (build) => build.onLoad({ filter: /src.*js$/ }, ({ path }) =>
      ({ contents: load("fs").readFileSync(path), loader: "default" })) }`;
    await bundlers.esbuild(root, `plugins: [${PLUGIN}, ${other}]`);
    expect(await outcome(root, "dist/main.js")).toEqual(RIGHT);
  });

  test("builds though an earlier plugin renames or moves the output", async () => {
    const root = sample();
    const moving = (to) =>
      `plugins: [{ name: "other", setup: (build) => build.onEnd(() => load("fs").renameSync("dist/main.js", "${to}")) }, ${PLUGIN}]`;
    expect((await bundlers.esbuild(root, moving("dist/main.cjs"))).stderr).toBe("");
    expect(fs.readFileSync(join(root, "dist/main.cjs"), "utf8")).toContain('"/../src/a/x"');
    expect(await outcome(root, "dist/main.cjs")).toEqual(RIGHT);
    fs.rmSync(join(root, "dist/main.cjs"));
    expect((await bundlers.esbuild(root, moving("main.js"))).stderr).toContain("has moved");
  });

  test("does not take a marker that was copied into the output for the root", async () => {
    const root = sample({ "dist/.project-root": "" });
    await bundlers.esbuild(root);
    const there = write(deploy(root, "dist"), { "src/a/x": "", "src/b/x": "" });
    expect(await outcome(there, "main.js")).toEqual(RIGHT);
  });

  test.for([
    ["esbuild", 'entryNames: "[name]-[hash]", external: ["from-root"]'],
    ["webpack", `output: { filename: "[name]-[chunkhash].js" }, ${EXTERNAL}`],
    ["rollup", 'entryFileNames: "[name]-[hash].js"'],
    ["vite", 'emptyOutDir: false, rolldownOptions: { output: { entryFileNames: "[hash].js" } }'],
  ])("gives one name one content under %s", async ([name, options]) => {
    const root = sample({ "pages/a.html": "" }, 'fromRoot("pages")');
    const built = async () => {
      await bundlers[name](root, options);
      return fs.readdirSync(join(root, "dist")).length;
    };
    const counts = [await built(), await built()];
    write(root, { "pages/b.html": "" });
    expect([...counts, await built()]).toEqual([1, 1, 2]);
  });

  test("leaves no old site in Rollup's cache", async () => {
    const source = `const plugins = [(await import("from-root/rollup")).default()];
      const options = { input: "src/main.js", external: ["from-root"], plugins };
      const { cache } = await load("rollup").rollup(options);
      load("fs").writeFileSync("package.json", '{ "name": "renamed" }');
      console.log((await (await load("rollup").rollup({ ...options, cache })).generate({})).output[0].code);`;
    expect((await withTools(sample(), source)).stdout).toContain("name=renamed");
  });

  test.for([
    ["esbuild", 'platform: "browser", external: ["from-root"]', 'set platform: "node"'],
    ["webpack", `target: "web", ${EXTERNAL}`, 'set target: "node"'],
    [
      "vite",
      'ssr: false, rolldownOptions: { input: "src/main.js", external: ["from-root"] } }, logLevel: "warn", _: {',
      "build it with --ssr",
    ],
  ])(
    "says why it leaves a build by %s alone, if that imports the library",
    async ([name, options, fix]) => {
      const root = sample();
      expect((await bundlers[name](root, options)).stderr).toContain(fix);
      write(root, { "src/main.js": "console.log(1);" });
      expect((await bundlers[name](root, options)).stderr).toBe("");
    },
  );
});
