// Built code whose source is not known.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project, write } from "../../support/files.ts";
import { attempt } from "../../support/run.ts";
import {
  esbuild,
  failure,
  outcome,
  REFUSED,
  sample,
  UNCERTAIN,
  withTools,
} from "../../support/sample.ts";

const MINIFIED = "src/main.js --minify --packages=external --outdir=dist";

describe.concurrent("a minified bundle", () => {
  test("makes no directory while the sources are on disk, and finds one that is there", async () => {
    const root = sample({}, 'fromHere("cache", { mkdirs: true })');
    await esbuild(root, MINIFIED);
    const { stderr } = await attempt(process.execPath, [join(root, "dist/main.js")]);
    expect(stderr).toMatch(/fromHere\("cache"\) is in .*\n.*build plugin.*sourceMaps: false/);
    expect(fs.readdirSync(join(root, "dist"))).toEqual(["main.js"]);

    const made = ["dist/cache", "dist/cache"];
    write(root, { "dist/cache/": "" });
    expect(await outcome(root, "dist/main.js")).toEqual([...made, UNCERTAIN]);
    for (const name of ["src", "dist/cache"]) fs.rmSync(join(root, name), { recursive: true });
    expect(await outcome(root, "dist/main.js")).toEqual(made);
  });

  test.for(["", '"."', '"missing.txt"', '"../.project-root"', '"copies", "new.txt"'])(
    "refuses fromHere(%s)",
    async (args) => {
      const root = sample({ "dist/copies/old.txt": "" }, `fromHere(${args})`);
      await esbuild(root, MINIFIED);
      expect(await failure(root, "dist/main.js")).toBe(REFUSED);
    },
  );

  test.for([
    [".tool/output", ".tool\n"],
    [".tool/output", ".tool/output/\n"],
    ["server", "/server\n"],
    ["build", ""],
  ])("is refused in %s, with the ignore rules %j", async ([output, rules]) => {
    const root = sample({ ".gitignore": rules, [`${output}/package.json`]: '{ "name": "made" }' });
    await esbuild(root, `src/main.js --minify --packages=external --outfile=${output}/index.js`);
    expect(await failure(root, `${output}/index.js`)).toBe(REFUSED);
  });

  test("only warns where it lies in no output directory", async () => {
    const root = sample();
    await esbuild(root, "src/main.js --minify --packages=external --outfile=vendor/all.js");
    expect(await outcome(root, "vendor/all.js")).toEqual(["vendor/x", "vendor/x", UNCERTAIN]);
  });

  test("is quiet where every source would make the same directory", async () => {
    const root = project({
      "src/main.js":
        'import { fromHere } from "from-root";\nconsole.log(JSON.stringify([fromHere("../out", { mkdirs: true })]));',
    });
    await esbuild(root, MINIFIED);
    expect(await outcome(root, "dist/main.js")).toEqual(["out"]);
  });
});

test.for(["export type Name = string;", "export type Name = string", 'import type {} from "a";'])(
  "a bundle is not taken for its entry, whose import follows `%s`",
  async (first) => {
    const root = project({
      "src/main.ts": `import { fromHere } from "from-root";
        ${first}
        import { path } from "./a/m.ts";
        const unused = () => fromHere("x");
        console.log(JSON.stringify([path]));`,
      "src/a/m.ts": 'import { fromHere } from "from-root";\nexport const path = fromHere("x");',
    });
    await esbuild(root, "src/main.ts --minify-whitespace --packages=external --outdir=dist");
    expect(await failure(root, "dist/main.js")).toBe(REFUSED);
  },
);

test("a Rollup bundle in an ignored dot directory is refused, though its code shows no tool", async () => {
  const root = sample({ ".gitignore": ".tool\n" });
  await withTools(
    root,
    `const bundle = await load("rollup").rollup({ input: "src/main.js", external: ["from-root"] });
    await bundle.write({ file: ".tool/output/index.mjs" });`,
  );
  expect(await failure(root, ".tool/output/index.mjs")).toBe(REFUSED);
});

test.for([
  ["fromRoot()", ["dist", "node_modules"], /may not read ".*\.project-root".*--allow-fs-read=/],
  ['fromRoot("out", { mkdirs: true })', ["."], /may not write ".*out".*--allow-fs-write=/],
])("under Node's permission model, %s names the path and the flag", async ([call, open, said]) => {
  const root = project({
    "dist/main.js": `try { require("from-root").${call}; } catch (error) { console.log(error.code, error.message); }`,
  });
  const flag = ["--permission", "--experimental-permission"].find((each) =>
    process.allowedNodeEnvironmentFlags.has(each),
  );
  const allowed = open.map((each) => `--allow-fs-read=${join(root, each)}`);
  const { stdout } = await attempt(process.execPath, [
    flag,
    ...allowed,
    join(root, "dist/main.js"),
  ]);
  expect(stdout).toMatch(/^ERR_ACCESS_DENIED /);
  expect(stdout).toMatch(said);
});
