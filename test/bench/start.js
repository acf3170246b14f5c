// Import plus first call in a fresh process, and the size of a bundle.
import assert from "node:assert/strict";
import { cpSync, rmSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build, buildSync } from "esbuild";
import { checkout, DEEP, figure, interleave, measureIn, ratio, write } from "./support.js";

/** The least that a package with `exports` can do: capture one frame, and walk up. */
const FLOOR = `const { existsSync } = require("node:fs"), { dirname, join } = require("node:path");
exports.fromRoot = function fromRoot(name) {
  const { prepareStackTrace, stackTraceLimit } = Error, holder = {};
  Object.assign(Error, { prepareStackTrace: (_, sites) => sites, stackTraceLimit: 1 });
  Error.captureStackTrace(holder, fromRoot);
  let at = dirname(holder.stack[0].getFileName());
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  while (!existsSync(join(at, ".project-root")) && !existsSync(join(at, ".git"))) at = dirname(at);
  return join(at, name);
};`;

const timed = (name, call) => `const start = process.hrtime.bigint();
const library = require("${name}");
const answer = ${call};
const ms = Number(process.hrtime.bigint() - start) / 1e6;
console.log(JSON.stringify({ answer, ms }));
`;

/** Makes a copy of the project beside it, which has the library of the built checkout in `directory`. */
function copyWithEarlier(root, directory) {
  const copy = `${root}-earlier`;
  for (const name of [".project-root", "package.json", "a", "src", "dist"])
    cpSync(join(root, name), join(copy, name), { recursive: true });
  for (const name of ["package.json", "dist"])
    cpSync(join(directory, name), join(copy, "node_modules/from-root", name), { recursive: true });
  return copy;
}

export default async function start(root) {
  write(
    join(root, "node_modules/floor/package.json"),
    '{ "name": "floor", "exports": "./index.js" }',
  );
  write(join(root, "node_modules/floor/index.js"), FLOOR);
  for (const name of ["empathic", "find-up"])
    symlinkSync(join(checkout, "node_modules", name), join(root, "node_modules", name));

  const script = (name, code) => write(join(root, DEEP, name), code);
  const ours = timed("from-root", 'library.fromRoot("config.json")');
  const options = { sourcemap: true, platform: "node", format: "cjs" };
  const [compiled, bundle] = ["compiled", "bundle"].map((name) =>
    join(root, "dist", DEEP, `${name}.cjs`),
  );
  buildSync({ ...options, entryPoints: [script("compiled.ts", ours)], outfile: compiled });
  script("other.js", "console.assert(true);");
  const entry = script("bundle.js", `require("./other.js");\n${ours}`);
  buildSync({
    ...options,
    entryPoints: [entry],
    outfile: bundle,
    bundle: true,
    minify: true,
    packages: "external",
  });

  write(join(root, "package.json"), '{ "name": "app" }');
  // The path does not exist yet, as for a file that the program is about to write.
  const besideIn = (directory) =>
    write(
      join(root, directory, "here.js"),
      timed("from-root", 'library.fromHere("../".repeat(6) + "config.json")'),
    );
  const beside = (marker) => `require("path").join(${marker}, "../config.json")`;
  const files = {
    floor: script("floor.cjs", timed("floor", 'library.fromRoot("config.json")')),
    "app-root-path": script("peer.cjs", timed("app-root-path", 'library.resolve("config.json")')),
    empathic: script(
      "empathic.cjs",
      timed("empathic/find", beside('library.any([".project-root", ".git"], { cwd: __dirname })')),
    ),
    "find-up": script(
      "find-up.cjs",
      timed("find-up", beside('library.findUpSync([".project-root", ".git"], { cwd: __dirname })')),
    ),
    "plain source": script("plain.cjs", ours),
    "fromHere in src": besideIn(DEEP.replace(/^a/, "src")),
    "fromHere outside src": besideIn(DEEP),
    "a compiled file with its map": compiled,
    "a small mapped bundle": bundle,
  };
  /** The most that each may take, as a share of an earlier release's time. */
  const ourCases = {
    "plain source": 1.05,
    "fromHere in src": 0.85,
    "fromHere outside src": 0.85,
    "a compiled file with its map": 1.05,
    "a small mapped bundle": 1.05,
  };
  const earlier = process.env.EARLIER && copyWithEarlier(root, process.env.EARLIER);
  if (earlier)
    for (const name of Object.keys(ourCases))
      files[`${name}, earlier`] = files[name].replace(root, earlier);
  const contender = (file) => () => {
    const { answer, ms } = measureIn("--no-warnings", file);
    assert.equal(answer, join(earlier && file.startsWith(earlier) ? earlier : root, "config.json"));
    return { ms };
  };
  const results = await interleave(
    Number(process.env.RUNS ?? 61),
    Object.fromEntries(Object.entries(files).map(([name, file]) => [name, contender(file)])),
  );
  for (const [name, { ms }] of Object.entries(results)) figure(name, `${ms.toFixed(2)} ms`);
  for (const [name, atMost] of [
    ["plain source", 2.6],
    ["a compiled file with its map", 3.4],
    ["a small mapped bundle", 6.5],
  ])
    ratio(`${name} / floor`, results[name].ms / results.floor.ms, { atMost });
  for (const [name, atMost] of earlier ? Object.entries(ourCases) : [])
    ratio(`${name} / earlier`, results[name].ms / results[`${name}, earlier`].ms, { atMost });
  if (earlier) rmSync(earlier, { recursive: true });

  const plugin = createRequire(join(root, "_"))("from-root/esbuild");
  const main = script(
    "main.js",
    'import { fromHere, fromRoot } from "from-root";\nconsole.log(fromHere("a"), fromRoot("b"));',
  );
  const kB = (bytes) => `${(bytes.length / 1000).toFixed(1)} kB`;
  for (const lean of [false, true]) {
    const { outputFiles } = await build({
      entryPoints: [main],
      bundle: true,
      minify: true,
      platform: "node",
      write: false,
      plugins: [plugin({ lean })],
    });
    const [{ contents }] = outputFiles;
    figure(
      `a minified bundle with the plugin, lean: ${lean}`,
      `${kB(contents)}, gzipped ${kB(gzipSync(contents))}`,
    );
    if (lean) ratio("  its size / 45 kB", contents.length / 45_000, { atMost: 1 });
  }
}
