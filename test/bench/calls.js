// Repeated calls.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build, buildSync } from "esbuild";
import { Bench } from "tinybench";
import { checkout, DEEP, figure, interleave, measureIn, ratio, write } from "./support.js";

const BATCH = 200;

/** Each contender gets a loop of its own, so that none shares a call site with another. */
const loop = (call) =>
  `(count) => { let answer; while (count--) answer = ${call}; return answer; }`;

const contenders = `
const { existsSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { createResolver, fromHere, fromRoot } = require("from-root");
const appRootPath = require("app-root-path");
const peer = require("node:module").createRequire(${JSON.stringify(join(checkout, "package.json"))});
const empathic = peer("empathic/find"), findRoot = peer("find-root"), { findUpSync } = peer("find-up");

const markers = [".project-root", ".git"];
const resolver = createResolver();
const keepSites = (_, sites) => sites;
function limit() {
  const { prepareStackTrace, stackTraceLimit } = Error, holder = {};
  Error.prepareStackTrace = keepSites;
  Error.stackTraceLimit = 1;
  Error.captureStackTrace(holder, limit);
  const [site] = holder.stack;
  Error.prepareStackTrace = prepareStackTrace;
  Error.stackTraceLimit = stackTraceLimit;
  return site.getFileName();
}
const under = (frames, run) => (count) => { const down = (left) => left ? down(left - 1) + "" : run(count); return down(frames); };

module.exports = {
  limit: ${loop("limit()")},
  fromRoot: ${loop('fromRoot("config.json")')},
  fromHere: ${loop('fromHere("data.csv")')},
  "under 2 frames": under(2, ${loop('fromRoot("config.json")')}),
  "under 200 frames": under(200, ${loop('fromRoot("config.json")')}),
  createResolver: ${loop('resolver.fromRoot("config.json")')},
  "app-root-path": ${loop('appRootPath.resolve("config.json")')},
  empathic: ${loop('join(dirname(empathic.any(markers, { cwd: __dirname })), "config.json")')},
  "find-root": ${loop('join(findRoot(__dirname, (at) => markers.some((name) => existsSync(join(at, name)))), "config.json")')},
  "find-up": ${loop('join(dirname(findUpSync(markers, { cwd: __dirname, type: "both" })), "config.json")')},
};`;

const bundled = `import { fromHere, fromRoot } from "from-root";
export default { "fromRoot, bundled": ${loop('fromRoot("config.json")')}, "fromHere, bundled": ${loop('fromHere("data.csv")')} };`;

const memory = `const { fromRoot } = require("from-root");
const heapAfter = (first, last) => { for (let n = first; n < last; n++) fromRoot("out", "file-" + n); gc(); return process.memoryUsage().heapUsed; };
console.log(JSON.stringify([heapAfter(0, 1e4), heapAfter(1e4, 1e6)]));`;

export default async function calls(root) {
  const require = createRequire(import.meta.url);
  const file = write(join(root, DEEP, "calls.cjs"), contenders);
  const outfile = join(root, "dist/calls.cjs");
  buildSync({
    entryPoints: [write(join(root, DEEP, "bundled.js"), bundled)],
    outfile,
    bundle: true,
    minify: true,
    sourcemap: true,
    platform: "node",
  });
  const boundFile = join(root, "dist/bound.cjs");
  await build({
    entryPoints: [write(join(root, DEEP, "bound.js"), bundled.replaceAll(", bundled", ", bound"))],
    outfile: boundFile,
    bundle: true,
    minify: true,
    platform: "node",
    plugins: [createRequire(file)("from-root/esbuild")()],
  });

  const measure = (name, run) => () => {
    const here = name.startsWith("fromHere") && join(root, DEEP, "data.csv");
    assert.equal(run(1), name === "limit" ? file : here || join(root, "config.json"));
    const [task] = new Bench({ time: 60, warmupTime: 20, throws: true })
      .add(name, () => run(BATCH))
      .runSync();
    return { micros: (task.result.latency.p50 * 1000) / BATCH };
  };
  const all = Object.entries({
    ...require(file),
    ...require(outfile).default,
    ...require(boundFile).default,
  });
  const results = await interleave(
    9,
    Object.fromEntries(all.map(([name, run]) => [name, measure(name, run)])),
  );
  const time = (name) => results[name].micros;
  for (const [name] of all) figure(name, `${time(name).toFixed(2)} µs`);

  ratio(
    "fastest of empathic, find-root, find-up / fromRoot",
    Math.min(...["empathic", "find-root", "find-up"].map(time)) / time("fromRoot"),
    { atLeast: 3 },
  );
  for (const name of ["fromRoot", "fromHere"]) {
    ratio(`${name} / limit`, time(name) / time("limit"), { atMost: 1.5 });
    ratio(`${name}, bundled / limit`, time(`${name}, bundled`) / time("limit"), { atMost: 2 });
    ratio(`${name}, bound / limit`, time(`${name}, bound`) / time("limit"), { atMost: 0.2 });
  }
  ratio("createResolver / app-root-path", time("createResolver") / time("app-root-path"), {
    atMost: 1,
  });
  ratio("under 200 frames / under 2", time("under 200 frames") / time("under 2 frames"), {
    atMost: 1.1,
  });
  const [early, late] = measureIn("--expose-gc", write(join(root, DEEP, "memory.cjs"), memory));
  ratio("heap after 1,000,000 different calls / after 10,000", late / early, { atMost: 1.1 });
}
