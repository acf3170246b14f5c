// Built code whose source is not known, or whose data the build has changed.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project, write } from "../../support/files.ts";
import { attempt } from "../../support/run.ts";
import { esbuild, outcome, sample, UNCERTAIN } from "../../support/sample.ts";

const MINIFIED = "src/main.js --minify --packages=external --outdir=dist";

describe.concurrent("a minified bundle", () => {
  test("warns of a directory that it makes, unless the sources are gone", async () => {
    const root = sample({}, 'fromHere("cache", { mkdirs: true })');
    await esbuild(root, MINIFIED);
    const made = ["dist/cache", "dist/cache"];
    expect(await outcome(root, "dist/main.js")).toEqual([...made, UNCERTAIN]);
    // The directory is there by now, which shows nothing.
    expect(await outcome(root, "dist/main.js")).toEqual([...made, UNCERTAIN]);
    fs.rmSync(join(root, "src"), { recursive: true });
    expect(await outcome(root, "dist/main.js")).toEqual(made);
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

test("an output directory with some of the source's files yields only if those are copies", async () => {
  const root = project({
    "src/main.js":
      'import { fromHere } from "from-root";\nconsole.log(JSON.stringify([fromHere("public")]));',
    "src/public/i.html": "<p>\n  raw\n</p>",
    "src/public/d.json": '{"a":"b c"}',
    "src/public/README.md": "",
    "dist/public/i.html": "<p>raw</p>",
    "dist/public/d.json": '{\n    "a": "b c"\n}\n',
  });
  await esbuild(root, "src/main.js --packages=external --outdir=dist");
  expect(await outcome(root, "dist/main.js")).toEqual(["dist/public", UNCERTAIN]);
  write(root, { "dist/public/i.html": "<p>\n  raw\n</p>" });
  expect(await outcome(root, "dist/main.js")).toEqual(["src/public"]);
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
