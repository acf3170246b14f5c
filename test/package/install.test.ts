import fs from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { describe, expect, inject, test } from "vitest";
import { checkout, packed, project, sandbox } from "../support/files.ts";
import { commitAll, node, run, shown, tool } from "../support/run.ts";

async function repositoryOfCheckout() {
  const copy = sandbox();
  for (const name of [
    "src",
    ".config",
    "package.json",
    "package-lock.json",
    "tsconfig.json",
    "LICENSE",
  ]) {
    fs.cpSync(join(checkout, name), join(copy, name), { recursive: true });
  }
  await commitAll(copy);
  return `git+file://${copy}`;
}

describe.concurrent("installed outside the checkout", () => {
  test.for([
    ["npm pack", () => inject("tarball")],
    ["a git URL", repositoryOfCheckout],
  ])("from %s it runs the demo and the command", { timeout: 300_000 }, async ([, source]) => {
    const app = sandbox({ "package.json": '{ "type": "module" }' });
    for (const name of [".project-root", "config.json", "tsconfig.json", "src"]) {
      fs.cpSync(join(checkout, "fixtures/demo", name), join(app, name), { recursive: true });
    }
    await run("npm", ["install", "--prefer-offline", "--no-audit", await source()], { cwd: app });
    await run(tool("tsc"), ["-p", app, "--typeRoots", join(checkout, "node_modules/@types")]);
    await node([join(app, "dist/reports/monthly/total.js")]);
    expect(JSON.parse(fs.readFileSync(join(app, "out/monthly/total.json")))).toEqual({
      title: "Fruit sold",
      total: 42,
    });
    expect(
      (await run(join(app, "node_modules/.bin/from-root"), [], { cwd: join(app, "src") })).stdout,
    ).toBe(`${app}\n`);
  });
});

test("publint and are-the-types-wrong pass", async () => {
  expect((await run(tool("publint"), ["run", "--strict", inject("tarball")])).stdout).toContain(
    "All good",
  );
  expect((await run(tool("attw"), [inject("tarball")])).stdout).toContain("No problems found");
});

test("import and require give the same exports, and so one state", async () => {
  const source = `const require = (await import("node:module")).createRequire(import.meta.url), names = {};
    for (const entry of ["from-root", "from-root/path", "from-root/project"]) {
      const imported = await import(entry);
      names[entry] = Object.keys({ ...imported, ...require(entry) }).map((name) => imported[name] === require(entry)[name] && name).join(" ");
    }
    show(names);`;
  expect(await shown(project(), "m.mjs", source)).toEqual({
    "from-root":
      "CallerNotFoundError PathEscapeError RootNotFoundError callerFile clearCache createResolver explainRoot fromApp fromHere fromRoot presets setRoot thisFile withRoot",
    "from-root/path": "Path isValidFilename sanitizeFilename",
    "from-root/project": "formatTree listFiles listFilesSync toTree",
  });
});

test("the main entry changes no global and loads no other entry and no dependency", async () => {
  const root = project({
    "m.cjs": `const state = () => [Reflect.ownKeys(globalThis), Object.getOwnPropertyDescriptors(Error), process.eventNames()];
      const { isDeepStrictEqual } = require("util"), before = state();
      require("from-root").fromRoot();
      console.log(JSON.stringify([isDeepStrictEqual(before, state()), Object.keys(require.cache).slice(1)]));`,
  });
  const [isUnchanged, loaded] = JSON.parse((await node([join(root, "m.cjs")])).stdout);
  expect(isUnchanged).toBe(true);
  const code = loaded.map((file) => fs.readFileSync(file, "utf8")).join();
  expect(code).toContain("function fromRoot");
  expect(code).not.toMatch(/sanitizeFilename|listFiles|parseArgs|SourceMapConsumer|parseV8OrIE/);
});

test("a bundle that imports only fromRoot holds nothing of the other entries", () => {
  const stdin = { contents: 'export { fromRoot } from "from-root"', resolveDir: project() };
  const [{ text }] = buildSync({
    stdin,
    bundle: true,
    platform: "node",
    format: "esm",
    write: false,
  }).outputFiles;
  expect(text).toContain("function fromRoot");
  expect(text).not.toMatch(
    /sanitizeFilename|readText|listFiles|gitignore|parseArgs|pnpm-workspace/,
  );
});

test("it works without process.getBuiltinModule, as on Node 21", async () => {
  const root = project({ "old.cjs": "delete process.getBuiltinModule;" });
  const flags = ["-r", join(root, "old.cjs")];
  expect(
    await shown(root, "m.mjs", 'show(lib.withRoot("/", () => lib.fromRoot("x")));', { flags }),
  ).toBe("/x");
});

test("the licences of the inlined packages ship", () => {
  const notices = fs.readFileSync(join(packed, "dist/THIRD-PARTY-LICENSES.txt"), "utf8");
  const names = notices.match(/^[a-z-]+(?= \d+\.\d+\.\d+$)/gm);
  expect(names).toEqual([
    "buffer-from",
    "error-stack-parser",
    "ignore",
    "picomatch",
    "source-map",
    "source-map-support",
    "stackframe",
  ]);
});
