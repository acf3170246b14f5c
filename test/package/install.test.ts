import fs from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { install, project, sandbox } from "../support/files.ts";
import { pack } from "../support/pack.ts";
import { attempt, node, run, shown, tool } from "../support/run.ts";
import { expectToRunFrom } from "./installed.ts";

test("installed from npm pack, it runs the demo and the command", () =>
  expectToRunFrom(pack().tarball));

test("publint and are-the-types-wrong pass", async () => {
  expect((await run(tool("publint"), ["run", "--strict", pack().tarball])).stdout).toContain(
    "All good",
  );
  expect((await run(tool("attw"), [pack().tarball])).stdout).toContain("No problems found");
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
      "CallerNotFoundError PathEscapeError RootNotFoundError callerFile clearCache createResolver explainRoot fromApp fromHere fromPackage fromRoot presets setRoot thisFile withRoot",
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
  expect(code).not.toMatch(
    /function (sanitizeFilename|listFiles)|parseArgs|SourceMapConsumer|parseV8OrIE/,
  );
  // Nor what only Bun and Deno need.
  expect(code).not.toMatch(/function (readPlace|asMappedByDeno)/);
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
    /function (sanitizeFilename|listFiles|makePresets)|readText|gitignore|parseArgs/,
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
  const notices = fs.readFileSync(join(pack().packed, "dist/THIRD-PARTY-LICENSES.txt"), "utf8");
  const names = notices.match(/^[a-z@/-]+(?= \d+\.\d+\.\d+$)/gm);
  expect(names).toEqual([
    "@babel/parser",
    "@isaacs/nonrecursive-glob-match",
    "@jridgewell/gen-mapping",
    "@jridgewell/remapping",
    "@jridgewell/resolve-uri",
    "@jridgewell/sourcemap-codec",
    "@jridgewell/trace-mapping",
    "balanced-match",
    "brace-expansion",
    "diff",
    "error-stack-parser",
    "ignore",
    "ignore-walk",
    "magic-string",
    "minimatch",
    "minimatch", // npm-packlist has its own version
    "npm-packlist",
    "proc-log",
    "source-map",
    "source-map-support",
    "stackframe",
  ]);
});

test("the line that Node prints above an error of ours can be read", async () => {
  const root = install(sandbox({ "m.js": 'require("from-root").fromRoot();' }));
  const { stderr } = await attempt(process.execPath, [join(root, "m.js")]);
  const [, line] = stderr.split("\n");
  expect(stderr).toContain("RootNotFoundError");
  expect(line).toMatch(/^ +\S.* \S/);
  expect(line.length).toBeLessThan(120);
});

test("the pages that the README links to ship", () => {
  const links = fs
    .readFileSync(join(pack().packed, "README.md"), "utf8")
    .match(/(?<=\]\()[\w./]+/g);
  expect(links).toContain("docs/guide.md");
  expect(links.filter((path) => !fs.existsSync(join(pack().packed, path)))).toEqual([]);
});

test("installing it brings nothing else along, and under 1.8 MB", () => {
  const manifest = JSON.parse(fs.readFileSync(join(pack().packed, "package.json")));
  expect(
    Object.keys(manifest).filter((key) => /^(|peer|optional)dependencies$/i.test(key)),
  ).toEqual([]);
  const sizes = fs
    .readdirSync(pack().packed, { recursive: true })
    .map((name) => fs.statSync(join(pack().packed, name)));
  expect(
    sizes.filter((each) => each.isFile()).reduce((sum, { size }) => sum + size, 0),
  ).toBeLessThan(1.8e6);
});
