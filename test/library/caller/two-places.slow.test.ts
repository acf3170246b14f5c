// Builds with the settings that their tools come with, which make no map.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project, sandbox, write } from "../../support/files.ts";
import { attempt, node, run, tool } from "../../support/run.ts";
import { esbuild, failure, outcome, REFUSED, UNCERTAIN } from "../../support/sample.ts";
import { deploy, ship } from "../../support/shipping.ts";
import { bundlers } from "../../tools/plugin/bundlers.ts";
import { DATA, leaveData, reading, twoModules } from "./two-modules.ts";

const tsc = (root, flags) =>
  run(
    tool("tsc"),
    `--noCheck --lib es5 --rootDir src --outDir dist src/main.ts ${flags}`.trim().split(" "),
    { cwd: root },
  );
const bundle = (flags) => (root) =>
  esbuild(root, `src/main.ts --outfile=dist/main.js ${flags}`.trim());
const remove = (root, ...names) =>
  names.forEach((name) => fs.rmSync(join(root, name), { recursive: true }));

describe.concurrent.for([
  ["tsc", (root) => tsc(root, "--module commonjs"), ["dist/a/d.txt", "dist/b/d.txt"]],
  ["tsc, ESM", (root) => tsc(root, ""), ["dist/a/d.txt", "dist/b/d.txt"]],
  ["esbuild", bundle(""), ["dist/d.txt", "dist/d.txt"]],
  ["esbuild, ESM", bundle("--format=esm --packages=external"), ["dist/d.txt", "dist/d.txt"]],
])("%s", ([name, build, copies]) => {
  test("finds each file, also where only the data is deployed, and a copy where there is nothing else", async () => {
    const root = project({
      ...twoModules,
      "package.json": name.endsWith("ESM") ? '{ "type": "module" }' : "{}",
    });
    await build(root);
    expect(await outcome(root, "dist/main.js")).toEqual(DATA);
    leaveData(root);
    expect(await outcome(root, "dist/main.js")).toEqual(DATA);
    remove(root, "src/b/d.txt");
    expect(await outcome(root, "dist/main.js")).toEqual(DATA);
    write(root, Object.fromEntries(copies.map((file) => [file, ""])));
    expect(await outcome(root, "dist/main.js")).toEqual([DATA[0], copies[1]]);
    remove(root, "src");
    expect(await outcome(root, "dist/main.js")).toEqual(copies);
  });
});

describe.concurrent("a map's source", () => {
  test.for(["", "--minify"])(
    "that is absent gives its data, and one on disk is never hidden by a copy %s",
    async (flag) => {
      const root = project(twoModules);
      await bundle(`--sourcemap ${flag}`)(root);
      write(root, { "dist/d.txt": "" });
      fs.renameSync(join(root, "src/b/d.txt"), join(root, "aside"));
      expect(await outcome(root, "dist/main.js")).toEqual(DATA);
      fs.renameSync(join(root, "aside"), join(root, "src/b/d.txt"));
      remove(root, "dist/d.txt");
      leaveData(root);
      expect(await outcome(root, "dist/main.js")).toEqual(DATA);
    },
  );

  test("in a package that published only its data", async () => {
    const library = project({ ...twoModules, "package.json": '{ "name": "lib" }' });
    await tsc(library, "--module commonjs --sourceMap");
    leaveData(library);
    remove(library, "node_modules", ".project-root");
    const app = project({ "main.js": 'require("lib/dist/main.js");' });
    fs.renameSync(library, join(app, "node_modules/lib"));
    expect(await outcome(app, "main.js")).toEqual(DATA.map((file) => `node_modules/lib/${file}`));
  });
});

describe.concurrent("a build with the plugin", () => {
  const files = {
    ...twoModules,
    "package.json": '{ "name": "lib" }',
    "src/main.js": twoModules["src/main.ts"],
  };

  test("finds data that was published beside the bundle, unless the source is there", async () => {
    const library = project(files);
    await bundlers.esbuild(library, 'packages: "external"');
    write(library, { "dist/d.txt": "" });
    remove(library, "src/b/d.txt");
    expect(await outcome(library, "dist/main.js")).toEqual(DATA);
    remove(library, "node_modules", ".project-root", "src");
    const app = project({ "main.js": 'require("lib/dist/main.js");' });
    fs.renameSync(library, join(app, "node_modules/lib"));
    expect(await outcome(app, "main.js")).toEqual(Array(2).fill("node_modules/lib/dist/d.txt"));
  });

  test("is quiet once shipped, though its tool wrote a package.json", async () => {
    const root = project(files);
    await bundlers.esbuild(root);
    write(root, { "dist/package.json": '{ "name": "lib-prod" }' });
    await ship(root, "dist");
    expect(await outcome(deploy(root, "dist"), "main.js")).toEqual(DATA);
  });

  test("is never told to add the plugin", async () => {
    const root = project(files);
    await bundlers.esbuild(root);
    const other = sandbox({ ".project-root": "", "package.json": '{ "name": "other" }' });
    fs.cpSync(join(root, "dist"), join(other, "dist"), { recursive: true });
    const { stderr } = await node([join(other, "dist/main.js")]);
    expect({ warns: stderr.includes(UNCERTAIN), advisesPlugin: stderr.includes("plugin") }).toEqual(
      { warns: true, advisesPlugin: false },
    );
  });
});

describe.concurrent("a comment is only a hint", () => {
  const script = 'console.log(JSON.stringify([require("from-root").fromHere("d.txt")]));\n';

  test.for([
    ["a stale header", `// src/b/m.ts\n${reading("a")}`],
    [
      "a region",
      `//#region src/b/m.ts\n${reading("a")}\n//#endregion\n//#region src/main.ts\n//#endregion`,
    ],
    [
      "a template",
      `export const text = String.raw\`\n\n// src/b/m.ts\n\`;\nconsole.assert(text);\n${reading("a")}`,
    ],
  ])("%s of the user's does not redirect a call", async ([, source]) => {
    for (const build of [(root) => tsc(root, "--module commonjs"), bundle("--packages=external")]) {
      const root = project({ ...twoModules, "src/a/m.ts": source });
      await build(root);
      expect(await outcome(root, "dist/main.js")).toEqual(DATA);
      leaveData(root);
      expect((await outcome(root, "dist/main.js"))[0]).not.toBe(DATA[1]);
    }
  });

  test.for([
    ["src/c/m.js", "// src/a/m.ts\nvar a;\n"],
    ["scripts/m.js", ""],
    ["scripts/m.js", "// src/a/m.ts\nconst a = 1;\n"],
  ])("nor does one in %s, written by hand after %j", async ([file, before]) => {
    const root = project({ ...twoModules, [file]: `${before}// src/b/m.ts\n${script}` });
    expect((await outcome(root, file))[0]).toBe(join(file, "../d.txt"));
  });

  test.for([
    ["dist/m.js", "../outside/m.ts"],
    ["dist/m.js", "link/m.ts"],
    ["node_modules/lib/dist/m.js", "../../src/b/m.ts"],
    ["node_modules/lib/dist/m.js", "src/b/m.ts"],
  ])("in %s, %s leads nowhere", async ([file, path]) => {
    const root = project({
      ...twoModules,
      link: { link: "../outside" },
      [file]: `// ${path}\n${script}`,
    });
    write(root, { "../outside/m.ts": reading("o"), "../outside/d.txt": "" });
    write(root, { [join(file, "../d.txt")]: "" });
    expect(await outcome(root, file)).toEqual([join(file, "../d.txt")]);
  });

  test("a minified bundle is not taken for its entry's twin", async () => {
    const main = `import { fromHere } from "from-root"; fromHere("d.txt");\n${twoModules["src/main.ts"]}`;
    const root = project({
      ...twoModules,
      "package.json": '{ "type": "module" }',
      "src/main.ts": main,
      "src/d.txt": "",
    });
    await bundle("--minify --format=esm --packages=external")(root);
    expect(await failure(root, "dist/main.js")).toBe(REFUSED);
  });
});

test.concurrent("every form of the call agrees, and a repeated call touches no file", async () => {
  const main = `import fs from "node:fs"; import { createResolver, fromHere } from "from-root"; import { Path } from "from-root/path";
    const all = () => [fromHere("d.txt"), createResolver().fromHere("d.txt"), Path.fromHere("d.txt"), fromHere("..", "b", "d.txt"),
      fromHere(fromHere("d.txt")), fromHere("d.txt", { confine: true }), fromHere("d.txt", { mkdirs: "parent" }), fromHere("d.txt", { sourceMaps: false })];
    const [first, again] = [0, 1].map(() => [all(), fs.rmSync(__dirname + "/../src", { recursive: true, force: true })][0]);
    console.log(JSON.stringify([first, again]));`;
  const root = project({
    ...twoModules,
    "src/a/m.ts": main,
    "src/main.ts": 'import "./a/m.js";',
  });
  await bundle("--packages=external")(root);
  const right = [DATA[0], DATA[0], DATA[0], DATA[1], DATA[0], DATA[0], DATA[0], "dist/d.txt"];
  expect(await outcome(root, "dist/main.js")).toEqual([right, right]);
});

test.concurrent("the warning names the source's place where that is known", async () => {
  const root = project(twoModules);
  await bundle("--packages=external")(root);
  leaveData(root);
  remove(root, "src/a");
  const { stderr } = await attempt(process.execPath, [join(root, "dist/main.js")]);
  expect({
    namesSource: stderr.includes(`seems to be in "${root}/src/a"`),
    advisesPlugin: stderr.includes("plugin"),
  }).toEqual({ namesSource: true, advisesPlugin: false });
});
