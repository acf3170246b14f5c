// Real tools at their defaults, with neither the plugin nor a map.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bun, deno } from "../hosts/runtimes.ts";
import { DATA, leaveData, twoModules } from "../library/caller/two-modules.ts";
import { project, write } from "../support/files.ts";
import { run, tool } from "../support/run.ts";
import { esbuild, EXTERNAL, failure, outcome, REFUSED, webpack } from "../support/sample.ts";
import { build, frameworkProject } from "./tools.ts";

test.for([
  ["tsup src/main.ts", "dist/main.cjs"],
  ["tsdown src/main.ts", "dist/main.mjs"],
  ["vite build --ssr src/main.ts", "dist/main.js"],
])("%s", async ([line, output]) => {
  const manifest = '{ "name": "app", "type": "module", "dependencies": { "from-root": "*" } }';
  const root = frameworkProject({ ...twoModules, "package.json": manifest });
  await build(root, line);
  expect(await outcome(root, output)).toEqual(DATA);
  leaveData(root);
  expect(await outcome(root, output)).toEqual(DATA);
});

test.for([
  ["Bun", bun, []],
  ["Deno", deno, ["run", "-A"]],
])("an esbuild bundle under %s", async ([, runtime, flags]) => {
  const root = project({ ...twoModules, "package.json": "{}" });
  await esbuild(root, "src/main.ts --format=esm --packages=external --outfile=dist/main.mjs");
  expect(
    await outcome(root, "dist/main.mjs", { runtime, flags, env: { BUN_JSC_useTailCalls: "0" } }),
  ).toEqual(DATA);
});

describe("a map comment that webpack has left at the end of a bundle is not the bundle's", () => {
  test.for([
    [
      "ESM",
      'experiments: { outputModule: true }, output: { module: true, filename: "main.mjs" }, externals: ["from-root"]',
      "mjs",
    ],
    ["CommonJS", `output: { iife: false }, ${EXTERNAL}`, "js"],
    // Its map then has a line for each of the other modules' lines.
    ["a long module", `output: { iife: false }, ${EXTERNAL}`, "js", 'globalThis.String("a");\n'],
  ])("%s", async ([, options, suffix, line = ""]) => {
    const main = twoModules["src/main.ts"] + line.repeat(200);
    const root = project({ ...twoModules, "src/main.ts": main, "src/d.txt": "" });
    const flags = "--noCheck --lib es5 --inlineSourceMap --rootDir src --outDir lib src/main.ts";
    await run(tool("tsc"), flags.split(" "), { cwd: root });
    await webpack(
      root,
      `entry: "./lib/main.js", devtool: false, optimization: { minimize: false }, ${options}`,
    );
    const code = (await run("tail", ["-n", "3", join(root, `dist/main.${suffix}`)])).stdout;
    expect(code).toContain("sourceMappingURL=data:");
    expect(await failure(root, `dist/main.${suffix}`)).toBe(REFUSED);
    write(root, { "dist/d.txt": "" });
    expect(await outcome(root, `dist/main.${suffix}`)).toEqual(["dist/d.txt", "dist/d.txt"]);
  });
});

test("a map whose names lead nowhere leaves the word to the bundle's comments", async () => {
  const root = project({ ...twoModules, "package.json": "{}" });
  await esbuild(root, "src/main.ts --sourcemap --source-root=https://example.test/ --outdir=dist");
  expect(await outcome(root, "dist/main.js")).toEqual(DATA);
});

test("tsc's output for one of two module systems finds its sources", async () => {
  const root = project({ ...twoModules, "package.json": "{}" });
  const flags = "--noCheck --lib es5 --module commonjs --rootDir src --outDir dist/cjs src/main.ts";
  await run(tool("tsc"), flags.split(" "), { cwd: root });
  expect(await outcome(root, "dist/cjs/main.js")).toEqual(DATA);
  leaveData(root);
  expect(await outcome(root, "dist/cjs/main.js")).toEqual(DATA);
});
