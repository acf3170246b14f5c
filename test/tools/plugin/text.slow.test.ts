// A file that is imported as text stays as it is, whatever it holds.
import { describe, expect, test } from "vitest";
import { tools } from "../../frameworks/tools.ts";
import { bun } from "../../hosts/runtimes.ts";
import { run } from "../../support/run.ts";
import { outcome, sample, withTools } from "../../support/sample.ts";
import { bundlers } from "./bundlers.ts";

const TEXT = 'import { fromRoot } from "from-root"; fromRoot("x");';
const PLUGIN = '(await import("from-root/rollup")).default()';
const AS_TEXT = ' with { type: "text" }';

const importing = (file, query = "", attributes = "") =>
  sample({
    [`src/${file}`]: TEXT,
    "src/main.js": `import text from "./${file}${query}"${attributes}; console.log(JSON.stringify([text]));`,
  });

const rolldown = (root) =>
  withTools(
    root,
    `await load("rolldown").build({ input: "src/main.js", platform: "node", plugins: [${PLUGIN}], moduleTypes: { ".tpl": "text" }, output: { dir: "dist" } });`,
    tools,
  );
const rollup = (root) =>
  withTools(
    root,
    `const text = { name: "text", transform: (code, id) => id.endsWith("main.js") ? null : "export default " + JSON.stringify(code) };
    await (await load("rollup").rollup({ input: "src/main.js", plugins: [${PLUGIN}, text] })).write({ dir: "dist" });`,
  );
const webpack = (root) =>
  bundlers.webpack(root, 'module: { rules: [{ resourceQuery: /raw/, type: "asset/source" }] }');
const bunBuild = (root) => {
  const source = `await Bun.build({ entrypoints: ["src/main.js"], outdir: "dist", target: "node", plugins: [require("from-root/esbuild")()] })`;
  return run(bun, ["-e", source], { cwd: root });
};

describe.concurrent.for(["t.txt", "t.js"])("%s", (file) => {
  test.for([
    ["Rollup", rollup],
    ["Vite", bundlers.vite, "?raw"],
    ["webpack", webpack, "?raw"],
    ["esbuild", bundlers.esbuild, "", AS_TEXT],
    ["Bun.build", bunBuild, "", AS_TEXT],
  ])("under %s", async ([, build, ...how]) => {
    const root = importing(file, ...how);
    await build(root);
    expect(await outcome(root, "dist/main.js")).toEqual([TEXT]);
  });
});

test.for(["t.txt", "t.js"])("%s under Bun's preload", async (file) => {
  const root = importing(file, "", AS_TEXT);
  const flags = ["--preload", "from-root/bun"];
  expect(await outcome(root, "src/main.js", { runtime: bun, flags, cwd: root })).toEqual([TEXT]);
});

test.for(["t.txt", "t.tpl"])("%s under Rolldown", async (file) => {
  const root = importing(file);
  await rolldown(root);
  expect(await outcome(root, "dist/main.js")).toEqual([TEXT]);
});
