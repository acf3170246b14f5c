// The option `lean`. The generated builds show that its answers are the same.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bun } from "../../hosts/runtimes.ts";
import { run } from "../../support/run.ts";
import { outcome, sample, UNCERTAIN, withTools } from "../../support/sample.ts";
import { bundlers } from "./bundlers.ts";

const RIGHT = ["src/a/x", "src/b/x"];
const plugin = (name, lean = true) =>
  `(await import("from-root/${name}")).default({ lean: ${lean} })`;
const built = (root) => fs.readFileSync(join(root, "dist/main.js"), "utf8");

const BUILDS = {
  esbuild: (root, more = "") => bundlers.esbuild(root, `plugins: [${plugin("esbuild")}], ${more}`),
  webpack: (root, more = "") => bundlers.webpack(root, `plugins: [${plugin("webpack")}], ${more}`),
  vite: (root) =>
    withTools(
      root,
      `await load("vite").build({ logLevel: "warn", plugins: [${plugin("vite")}], ssr: { noExternal: true },
      build: { ssr: "src/main.js", minify: true, rolldownOptions: { output: { entryFileNames: "main.js" } } } });`,
    ),
  "Bun.build": (root) =>
    run(
      bun,
      [
        "-e",
        `await Bun.build({ entrypoints: ["src/main.js"], outdir: "dist", target: "node", minify: true, plugins: [${plugin("esbuild")}] })`,
      ],
      { cwd: root },
    ),
};

describe.concurrent("a lean build", () => {
  test.for(Object.entries(BUILDS))(
    "by %s has at most 45 kB, and is right and quiet",
    async ([, build]) => {
      const root = sample();
      expect((await build(root)).stderr).toBe("");
      expect(await outcome(root, "dist/main.js")).toEqual(RIGHT);
      expect(Buffer.byteLength(built(root))).toBeLessThanOrEqual(45_000);
    },
  );

  test("of CommonJS is as small, and one without the option has at most 110 kB", async () => {
    const root = sample({
      "src/main.js": 'console.log(JSON.stringify([require("from-root").fromHere("a/x")]));',
    });
    await BUILDS.esbuild(root, "conditions: []");
    expect({
      outcome: await outcome(root, "dist/main.js"),
      readsMaps: built(root).includes("malformed"),
    }).toEqual({ outcome: [RIGHT[0]], readsMaps: false });
    await bundlers.esbuild(root);
    expect(built(root)).toContain("malformed");
    expect(built(root).length).toBeLessThanOrEqual(110_000);
  });

  test.for(["esbuild", "webpack", "vite"])(
    "by %s names each call that it cannot rewrite",
    async (name) => {
      const root = sample({
        "src/main.js": `import { callerFile, fromHere } from "from-root"; import { here } from "./paths.js";
        globalThis.who = () => callerFile();
        globalThis.all = (names) => names.map(fromHere).map(here);`,
        "src/paths.js": 'export { fromHere as here } from "from-root";',
      });
      const { stderr } = await BUILDS[name](root);
      for (const said of [
        /main.js:2:\d+": callerFile/,
        /main.js:3:\d+": fromHere is passed on/,
        /paths.js": fromHere is exported as here/,
      ])
        expect(stderr).toMatch(said);
    },
  );

  test("answers a call that is not rewritten as a build with no map does", async () => {
    const root = sample({
      "src/paths.js": 'export { fromHere as here } from "from-root";',
      "src/a/a.js": 'import { here } from "../paths.js";\nexport const a = () => here("x");',
    });
    await BUILDS.esbuild(root, "sourcemap: true, minify: false");
    expect(await outcome(root, "dist/main.js")).toEqual(RIGHT);
    await BUILDS.esbuild(root, "sourcemap: true");
    expect(await outcome(root, "dist/main.js")).toEqual(["dist/x", RIGHT[1], UNCERTAIN]);
  });

  test("is right with webpack's evals, and under frozen intrinsics", async () => {
    const root = sample();
    await BUILDS.webpack(root, 'mode: "development"');
    expect(await outcome(root, "dist/main.js")).toEqual(RIGHT);
    await BUILDS.esbuild(root);
    expect(await outcome(root, "dist/main.js", { flags: ["--frozen-intrinsics"] })).toEqual(RIGHT);
  });

  test("refuses a misspelt option", async () => {
    const source = '(await import("from-root/vite")).default({ leen: true })';
    await expect(withTools(sample(), source)).rejects.toThrow(/leen/);
  });
});
