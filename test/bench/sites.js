// First calls that are bound by the map: many call sites in one bundle, and a large inline map.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { figure, interleave, measureIn, ratio, write } from "./support.js";

const MODULES = 10_000;

const probe = `const [, , file, how] = process.argv, calls = Object.values(require(file)), start = performance.now();
const answers = how === "ours"
  ? calls.filter((call) => call.length === 0).map((call) => call())
  : [new (require("module").SourceMap)(JSON.parse(require("fs").readFileSync(file + ".map", "utf8"))).findEntry(0, 1e5).originalSource];
console.log(JSON.stringify({ ms: performance.now() - start, count: new Set(answers).size, last: answers.at(-1) }));`;

export default async function sites(root) {
  const exports = Array.from({ length: MODULES }, (_, n) => {
    const code =
      n % 10 === 9
        ? `import { fromHere } from "from-root";\n\nexport function f${n}() {\n  return fromHere("data.csv");\n}\n`
        : `export function f${n}(left, right) {\n  return left * ${n} + right.length;\n}\n`;
    write(join(root, `many/${n}/index.js`), code);
    return `export { f${n} } from "./${n}/index.js";\n`;
  });
  const outfile = join(root, "dist/many.cjs");
  const entryPoints = [write(join(root, "many/index.js"), exports.join(""))];
  buildSync({
    entryPoints,
    outfile,
    bundle: true,
    minify: true,
    sourcemap: true,
    platform: "node",
    packages: "external",
  });

  const script = write(join(root, "sites.cjs"), probe);
  const contender = (file, how, expected) => () => {
    const { ms, count, last } = measureIn(script, file, how);
    if (expected)
      assert.deepEqual(
        [count, last],
        [expected, join(root, `many/${expected > 1 ? 9999 : 9}/data.csv`)],
      );
    return { ms };
  };
  const { ours, nodes } = await interleave(7, {
    ours: contender(outfile, "ours", MODULES / 10),
    nodes: contender(outfile, "nodes"),
  });
  figure("1,000 call sites in a bundle of 10,000 modules", `${ours.ms.toFixed(0)} ms`);
  figure("Node's SourceMap reading that map once", `${nodes.ms.toFixed(0)} ms`);
  ratio("  call sites / SourceMap", ours.ms / nodes.ms, { atMost: 4 });

  const content = readFileSync(join(root, "many/0/index.js"), "utf8").repeat(160_000);
  const json = JSON.stringify({
    version: 3,
    sources: ["../many/9/index.js"],
    sourcesContent: [content],
    mappings: "AAAA",
  });
  const code =
    'const { fromHere } = require("from-root");\nexports.f = () =>\n  fromHere("data.csv");\n//# sourceMappingURL=data:application/json';
  const urls = { percent: `,${encodeURIComponent(json)}`, base64: `;base64,${btoa(json)}` };
  const inline = await interleave(
    7,
    Object.fromEntries(
      Object.entries(urls).map(([name, url]) => [
        name,
        contender(write(join(root, `dist/${name}.cjs`), code + url), "ours", 1),
      ]),
    ),
  );
  for (const [name, url] of Object.entries(urls))
    figure(
      `an inline map of ${(url.length / 1e6).toFixed(0)} MB, ${name}`,
      `${inline[name].ms.toFixed(0)} ms`,
    );
  ratio(
    "  percent-encoded / base64, for each MB",
    inline.percent.ms / urls.percent.length / (inline.base64.ms / urls.base64.length),
    { atMost: 1.5 },
  );
}
