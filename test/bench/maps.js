// The first call from a bundle with a large map.
import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { DEEP, figure, interleave, measureIn, ratio, write } from "./support.js";

/** A minified bundle whose map has about this many megabytes, with the calls in its last module. */
function bundleWithMap(root, megabytes) {
  const imports = Array.from({ length: megabytes * 20 }, (_, module) => {
    const line = (_, n) =>
      `export function f${n}(left, right) { return left * ${module} + right.length - ${n}; }\n`;
    const file = write(
      join(root, "modules", `${module}.js`),
      Array.from({ length: 385 }, line).join(""),
    );
    return `export * as m${module} from ${JSON.stringify(file)};\n`;
  });
  const calls = `import { thisFile } from "from-root";
    export const ours = () => thisFile();
    export const nodes = () => /\\((.*):\\d+:\\d+\\)/.exec(new Error().stack)[1];`;
  const source = write(join(root, DEEP, "entry.js"), imports.join("") + calls);
  const outfile = join(root, `dist/${megabytes}.cjs`);
  buildSync({
    entryPoints: [source],
    outfile,
    bundle: true,
    minify: true,
    sourcemap: true,
    platform: "node",
    external: ["from-root"],
  });
  return { source, outfile };
}

const probe = `
const retained = () => { gc(); gc(); const { heapUsed, external } = process.memoryUsage(); return heapUsed + external; };
const before = retained(), start = performance.now();
const bundle = require(process.argv[2]), loaded = performance.now();
const answer = bundle[process.argv[3]]?.(), call = performance.now() - loaded;
console.log(JSON.stringify({ answer, load: loaded - start, call, mb: (retained() - before) / 1e6 }));`;

export default async function maps(root) {
  const script = write(join(root, "probe.cjs"), probe);
  const costs = [];
  for (const megabytes of [5, 50]) {
    const { source, outfile } = bundleWithMap(root, megabytes);
    const contender =
      (call, ...flags) =>
      () => {
        const { answer, ...cost } = measureIn("--expose-gc", ...flags, script, outfile, call);
        assert.equal(answer, call === "none" ? undefined : source);
        return cost;
      };
    const { none, ours, nodes } = await interleave(7, {
      none: contender("none"),
      ours: contender("ours"),
      nodes: contender("nodes", "--enable-source-maps"),
    });
    // Node reads the map while it loads the bundle, so what that adds to a bare load counts too.
    const own = { ms: ours.call, mb: ours.mb - none.mb };
    const peer = { ms: nodes.call + nodes.load - none.load, mb: nodes.mb - none.mb };
    const size = statSync(`${outfile}.map`).size / 1e6;
    const text = ({ ms, mb }) => `${ms.toFixed(0)} ms, ${mb.toFixed(1)} MB retained`;
    figure(`${size.toFixed(1)} MB map: from-root`, text(own));
    figure(`${size.toFixed(1)} MB map: node --enable-source-maps`, text(peer));
    figure(
      "  Node / from-root",
      `${(peer.ms / own.ms).toFixed(1)}x the time, ${(peer.mb / own.mb).toFixed(1)}x the memory`,
    );
    costs.push({ ms: own.ms / size, mb: own.mb / size });
  }
  ratio("time for each MB, large map / small", costs[1].ms / costs[0].ms, { atMost: 1.25 });
  ratio("memory for each MB, large map / small", costs[1].mb / costs[0].mb, { atMost: 1.25 });
}
