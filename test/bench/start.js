// Import plus first call in a fresh process, and the size of a bundle.
import assert from "node:assert/strict";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { DEEP, figure, interleave, measureIn, ratio, write } from "./support.js";

const calls = {
  "from-root": 'library.fromRoot("config.json")',
  "app-root-path": '(library.default ?? library).resolve("config.json")',
};

export default async function start(root) {
  write(
    join(root, "node_modules/other/package.json"),
    '{ "name": "other", "exports": "./index.js" }',
  );
  write(join(root, "node_modules/other/index.js"), "");
  const settings = [
    ["import", "mjs", "await import", ""],
    ["require", "cjs", "require", ""],
    // The first package with an `exports` field makes `require` load Node's ES module resolver.
    ["require, after another package with exports", "cjs", "require", 'require("other");'],
  ];
  for (const [label, extension, load, before] of settings) {
    const contender = ([name, call]) => {
      const file = write(
        join(root, DEEP, `${name}.${extension}`),
        `${before} const start = process.hrtime.bigint();
        const library = ${load}("${name}"), answer = ${call};
        const ms = Number(process.hrtime.bigint() - start) / 1e6;
        console.log(JSON.stringify({ answer, ms }));`,
      );
      return [
        name,
        () => {
          const { answer, ms } = measureIn(file);
          assert.equal(answer, join(root, "config.json"));
          return { ms };
        },
      ];
    };
    const { "from-root": ours, "app-root-path": theirs } = await interleave(
      41,
      Object.fromEntries(Object.entries(calls).map(contender)),
    );
    figure(label, `${ours.ms.toFixed(2)} ms, app-root-path ${theirs.ms.toFixed(2)} ms`);
    ratio("  from-root / app-root-path", ours.ms / theirs.ms, { atMost: 1 });
  }

  const stdin = { contents: 'export { fromRoot } from "from-root";', resolveDir: root };
  const [{ contents }] = buildSync({
    stdin,
    bundle: true,
    minify: true,
    platform: "node",
    format: "esm",
    write: false,
  }).outputFiles;
  const kB = (bytes) => `${(bytes.length / 1000).toFixed(1)} kB`;
  figure("a minified bundle of fromRoot", `${kB(contents)}, gzipped ${kB(gzipSync(contents))}`);
}
