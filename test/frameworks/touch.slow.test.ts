// The plugin in more tools, each with its own defaults, and on code that is none of its business.
import fs from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { MENTION } from "../../src/shared/formats/library.ts";
import { rewrite } from "../../src/tools/plugin/rewrite.ts";
import { bun, node24 } from "../hosts/runtimes.ts";
import { DATA, twoModules } from "../library/caller/two-modules.ts";
import { checkout } from "../support/files.ts";
import { pack } from "../support/pack.ts";
import { run } from "../support/run.ts";
import { outcome, sample, sources, withTools } from "../support/sample.ts";
import { deploy, ship } from "../support/shipping.ts";
import { keepsAssets, keepsNoOldSite } from "../tools/plugin/webpack-cases.ts";
import { apps } from "./apps.ts";
import { build, frameworkProject, serve, toolFile, tools } from "./tools.ts";

const rspack = ['load("@rspack/core").rspack', tools];

test("no installed file changes that does not import our names", () => {
  const files = [join(checkout, "node_modules"), toolFile(""), pack().packed].flatMap((directory) =>
    fs
      .readdirSync(directory, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile() && /(?<!\.d)\.[cm]?[jt]sx?$/.test(entry.name))
      .map((entry) => join(entry.parentPath, entry.name)),
  );
  const mentioning = files.filter((file) => MENTION.test(fs.readFileSync(file, "utf8")));
  const changed = mentioning.filter((file) =>
    rewrite(fs.readFileSync(file, "utf8"), file, () => ({ file: "x" })),
  );
  expect(mentioning.length).toBeGreaterThan(20);
  // As an application's own files, they are all parsed.
  const asOwn = mentioning.filter(
    (file) => !file.startsWith(pack().packed) && fs.statSync(file).size < 3e6,
  );
  expect(changed).toEqual([]);
  expect(
    asOwn.filter((file) =>
      rewrite(fs.readFileSync(file, "utf8"), `/${basename(file)}`, () => ({ file: "x" })),
    ),
  ).toEqual([]);
});

test("Rspack keeps an asset's bytes", () => keepsAssets(rspack));
test("Rspack's cache keeps no old site", () =>
  keepsNoOldSite('cache: { type: "persistent" }', rspack));

test("Bun.build keeps text as text, and lets a later plugin load a file", async () => {
  const root = sample({
    "src/t.js": 'require("from-root").fromHere()',
    "src/main.js":
      'import t from "./t.js" with { type: "text" }; import { a, b } from "./both.js"; console.log(JSON.stringify([t, a(), b()]));',
  });
  const source = `import fromRoot from "from-root/esbuild";
    const other = { name: "other", setup: (build) => void build.onLoad({ filter: /a\\.js$/ }, async ({ path }) =>
      ({ loader: "js", contents: (await Bun.file(path).text()).replace('"x"', '"other"') })) };
    await Bun.build({ entrypoints: ["src/main.js"], outdir: "dist", target: "bun", minify: true, plugins: [fromRoot(), other] });`;
  await run(bun, ["-e", source], { cwd: root });
  expect(await outcome(root, "dist/main.js", { runtime: bun })).toEqual([
    'require("from-root").fromHere()',
    "src/a/other",
    "src/b/x",
  ]);
});

test("Nest's ESM build with Rspack, from its output alone", async () => {
  const root = frameworkProject({
    ".gitignore": "dist\nnode_modules\n",
    "package.json": JSON.stringify({
      name: "app",
      type: "module",
      dependencies: Object.fromEntries(
        ["@nestjs/common", "@nestjs/core", "reflect-metadata", "rxjs", "from-root"].map((name) => [
          name,
          "*",
        ]),
      ),
    }),
    "nest-cli.json": '{ "compilerOptions": { "builder": "rspack" } }',
    "tsconfig.json":
      '{ "compilerOptions": { "module": "nodenext", "experimentalDecorators": true, "outDir": "dist" } }',
    "rspack.config.js":
      'import fromRoot from "from-root/webpack";\nexport default (options) => ({ ...options, plugins: [...options.plugins, fromRoot()] });',
    "src/mail/t.html": "template",
    "src/mail/mail.service.ts": `import { readFileSync } from "node:fs"; import { Injectable } from "@nestjs/common"; import { explainRoot, fromHere } from "from-root";
      @Injectable() export class Mail { read() { return [readFileSync(fromHere("t.html"), "utf8"), explainRoot().basis]; } }`,
    "src/main.ts": `import { Module } from "@nestjs/common"; import { NestFactory } from "@nestjs/core"; import { Mail } from "./mail/mail.service.js";
      @Module({ providers: [Mail] }) class App {}
      console.log(JSON.stringify((await NestFactory.createApplicationContext(App, { logger: false })).get(Mail).read()));`,
  });
  await build(root, "nest build");
  expect(await ship(root, "dist", "--to", "release")).toMatchObject({ status: 0 });
  expect(await outcome(deploy(root, "release"), "dist/main.js", { runtime: node24 })).toEqual([
    "template",
    "build",
  ]);
});

test("Rstest, with the plugin under tools.rspack", async () => {
  const root = frameworkProject({
    ...sources(),
    "rstest.config.js":
      'import fromRoot from "from-root/webpack";\nexport default { tools: { rspack: { plugins: [fromRoot()] } } };',
    "src/m.test.js": `import { expect, test } from "@rstest/core"; import { explainRoot } from "from-root"; import { a, b } from "./both.js";
      test("bound", () => expect([explainRoot().basis, a(), b()]).toEqual(["build", process.cwd() + "/src/a/x", process.cwd() + "/src/b/x"]));`,
  });
  expect(await build(root, "rstest run")).toMatch(/Tests 1 passed|"passedTests": 1/);
});

test.for(["rstest06", "@rstest/core"])("%s, without the plugin", async (name) => {
  const root = frameworkProject({
    ...sources(),
    "src/m.test.js": `import { fromHere } from "from-root"; import { a, b } from "./both.js";
      test("mapped", () => expect([fromHere("new"), a(), b()]).toEqual(["new", "a/x", "b/x"].map((path) => process.cwd() + "/src/" + path)));`,
  });
  const command = [join(root, "node_modules", name, "bin/rstest.js"), "run", "--globals"];
  const { stdout, stderr } = await run(node24, command, { cwd: root });
  expect(stdout).toMatch(/Tests 1 passed|"passedTests": 1/);
  expect(stdout + stderr).not.toContain("FROM_ROOT");
});

test("Rslib, with the plugin under tools.rspack", async () => {
  const root = frameworkProject({
    ...sources(),
    "rslib.config.js": `import fromRoot from "from-root/webpack";
      export default { lib: [{ format: "esm" }], source: { entry: { main: "src/main.js" } }, output: { minify: true }, tools: { rspack: { plugins: [fromRoot()] } } };`,
  });
  await run(node24, [join(root, "node_modules/.bin/rslib"), "build"], { cwd: root });
  expect(await outcome(root, "dist/main.js")).toEqual(["src/a/x", "src/b/x"]);
});

const tsupProject = (options, compilerOptions = {}) =>
  frameworkProject({
    ...twoModules,
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "tsup.config.js": `import fromRoot from "from-root/esbuild";
      export default { entry: ["src/main.ts"], format: "esm", esbuildPlugins: [fromRoot()], ${options} };`,
  });
const traced = (root) => fs.readFileSync(join(root, "dist/main.js"), "utf8");

test("tsup's treeshake keeps the line for file tracers", async () => {
  const root = tsupProject("treeshake: true, minify: true");
  await build(root, "tsup");
  expect(traced(root)).toContain("/../src/a/d.txt");
  expect(await outcome(root, "dist/main.js")).toEqual(DATA);
});

test("tsup with emitDecoratorMetadata says that nothing is bound, unless a map serves", async () => {
  const decorators = { experimentalDecorators: true, emitDecoratorMetadata: true };
  expect(await build(tsupProject("", decorators), "tsup")).toContain('has loaded "src/a/m.ts"');
  const root = tsupProject("sourcemap: true", decorators);
  expect(await build(root, "tsup")).not.toContain("from-root could not");
  expect(traced(root)).toContain("/../src/a/d.txt");
  expect(await outcome(root, "dist/main.js")).toEqual(DATA);
});

test.for(["fromRoot(), swc.esbuild()", "swc.esbuild(), fromRoot()"])(
  "unplugin-swc under esbuild is quiet: %s",
  async (plugins) => {
    const root = frameworkProject(twoModules);
    const { stderr } = await withTools(
      root,
      `const swc = (await import("unplugin-swc")).default, fromRoot = (await import("from-root/esbuild")).default;
      await load("esbuild").build({ entryPoints: ["src/main.ts"], bundle: true, platform: "node", format: "esm", sourcemap: true, outdir: "dist", plugins: [${plugins}] });`,
    );
    expect({ stderr, outcome: await outcome(root, "dist/main.js") }).toEqual({
      stderr: "",
      outcome: DATA,
    });
  },
);

test("Vite's ssr.optimizeDeps, which bundles the library with a dependency", async () => {
  const root = frameworkProject({
    ...apps["Vite SSR"].files,
    "node_modules/dep/package.json": '{ "name": "dep", "type": "module", "main": "index.js" }',
    "node_modules/dep/index.js":
      'import { fromHere } from "from-root";\nexport const page = () => fromHere("page.html");',
    "node_modules/dep/page.html": "",
    "src/answers.js":
      'import { page } from "dep"; import { fromHere } from "from-root";\nexport const answer = () => [page(), fromHere("x")];',
    "vite.config.js":
      'import fromRoot from "from-root/vite";\nexport default { plugins: [fromRoot()], ssr: { noExternal: ["dep"], optimizeDeps: { include: ["dep"] } } };',
  });
  const server = await serve(apps["Vite SSR"].dev(root), root);
  expect({ answer: await server.get("/api?a"), warnings: await server.warnings() }).toEqual({
    answer: [join(root, "node_modules/dep/page.html"), join(root, "src/x")],
    warnings: [],
  });
});

test("Turbopack leaves an MDX page to its own loader", async () => {
  const root = frameworkProject({
    "next.config.mjs":
      'import mdx from "@next/mdx"; import withFromRoot from "from-root/next";\nexport default withFromRoot(mdx()({ pageExtensions: ["js", "mdx"] }));',
    "mdx-components.js": "export const useMDXComponents = () => ({});",
    "app/layout.js":
      "export default function Layout({ children }) { return <html><body>{children}</body></html>; }",
    "app/page.mdx": "# Call fromRoot\n",
  });
  await build(root, "next build");
  expect(fs.readFileSync(join(root, ".next/server/app/index.html"), "utf8")).toContain(
    "<h1>Call fromRoot</h1>",
  );
});
