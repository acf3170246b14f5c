// Cases for webpack that Rspack runs too. `tool` is the compiler, and where it is installed.
import fs from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { write } from "../../support/files.ts";
import { EXTERNAL, outcome, sample, withTools } from "../../support/sample.ts";
import { bundlers } from "./bundlers.ts";

export async function keepsAssets(tool = []) {
  const bytes = Buffer.concat([
    Buffer.from([0xef, 0xbb, 0xbf, 0x47, 0xff, 0xfe, 0x80]),
    Buffer.from('require("from-root").fromHere()'),
  ]);
  const root = sample({
    "src/seg0.ts": bytes,
    "src/main.js": 'console.log(require("./seg0.ts"));',
  });
  await bundlers.webpack(
    root,
    'module: { rules: [{ test: /seg0/, type: "asset/resource", generator: { filename: "seg" } }] }',
    ...tool,
  );
  expect(fs.readFileSync(join(root, "dist/seg"))).toEqual(bytes);
}

export async function keepsNoOldSite(cache, [compile = 'load("webpack")', tools] = []) {
  const map = (source) => JSON.stringify({ version: 3, sources: [source], mappings: "AAAA" });
  const root = sample({
    "package.json": '{ "name": "first" }',
    "lib/m.js": 'exports.x = require("from-root").fromHere("x");\n\n\n//# sourceMappingURL=m.map',
    "lib/m.map": map("../src/a/a.js"),
    "src/main.js": 'console.log(JSON.stringify([require("../lib/m.js").x]));',
  });
  const source = `const compiler = ${compile}({ mode: "production", optimization: { minimize: false }, target: "node", entry: "./src/main.js", ${EXTERNAL}, ${cache},
    plugins: [(await import("from-root/webpack")).default()] });
    compiler.run((error, stats) => { if (error || stats.hasErrors()) throw error ?? new Error(stats.toString()); compiler.close(() => {}); });`;
  await withTools(root, source, tools);
  expect(await outcome(root, "dist/main.js")).toEqual(["src/a/x"]);
  write(root, { "lib/m.map": map("../src/b/b.js") });
  await withTools(root, source, tools);
  expect(await outcome(root, "dist/main.js")).toEqual(["src/b/x"]);
  write(root, { "package.json": '{ "name": "second" }' });
  await withTools(root, source, tools);
  expect(fs.readFileSync(join(root, "dist/main.js"), "utf8")).not.toContain("name=first");
}
