// Real apps with the plugin: in development, after an edit, built, and moved. All is right and quiet.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bun } from "../hosts/runtimes.ts";
import { project, sandbox, write } from "../support/files.ts";
import { pack } from "../support/pack.ts";
import { run } from "../support/run.ts";
import { outcome, sample, sources } from "../support/sample.ts";
import { bundlers } from "../tools/plugin/bundlers.ts";
import { apps, astroConfig, components, reactRouterConfig, svelteKitConfig } from "./apps.ts";
import { build, frameworkProject, serve, tools } from "./tools.ts";

const answers = (
  version,
) => `import { createResolver, explainRoot, fromRoot, thisFile } from "from-root";
import { Path } from "from-root/path";
import { page } from "dep";
import { a } from "./a/a.js";
import { b } from "./b/b.js";

export function answer(name) {
  if (name === "version") return ${version};
  if (name === "a" || name === "b") return name === "a" ? a() : b();
  return [fromRoot("config.json"), createResolver().fromHere("y"), thisFile(), Path.fromHere("z"), page(), explainRoot().basis];
}`;
const files = {
  ...sources(),
  "src/answers.js": answers(1),
  "node_modules/dep/package.json":
    '{ "name": "dep", "version": "1.0.0", "type": "module", "main": "lib/index.js" }',
  "node_modules/dep/lib/index.js":
    'import { fromHere } from "from-root";\nexport const page = () => fromHere("page.html");',
};

const vite = 'import fromRoot from "from-root/vite";';
const next = {
  "next.config.mjs": 'import withFromRoot from "from-root/next";\nexport default withFromRoot({});',
};
const CONFIGS = {
  "Next with Turbopack": next,
  "Next with webpack": next,
  Nitro: {
    "nitro.config.js":
      'import fromRoot from "from-root/rollup";\nexport default { rollupConfig: { plugins: [fromRoot()] } };',
  },
  Astro: { "astro.config.mjs": astroConfig("{ plugins: [fromRoot()] }", vite) },
  SvelteKit: { "vite.config.js": svelteKitConfig("fromRoot()", vite) },
  "React Router": { "vite.config.js": reactRouterConfig("fromRoot()", vite) },
  "Vite SSR": { "vite.config.js": `${vite} export default { plugins: [fromRoot()] };` },
};

async function expectRight(server, root, modules = "node_modules") {
  const given = [
    await server.get("/api?b"),
    await server.get("/api?a"),
    ...(await server.get("/api?all")),
  ];
  const paths = [
    "src/b/x",
    "src/a/x",
    "config.json",
    "src/y",
    "src/answers.js",
    "src/z",
    `${modules}/dep/lib/page.html`,
  ];
  expect(given).toEqual([...paths.map((path) => join(root, path)), "build"]);
  expect(await server.warnings()).toEqual([]);
}

describe.for(Object.entries(apps))("%s", ([name, app]) => {
  const made = () => frameworkProject({ ...files, ...app.files, ...CONFIGS[name] });

  test("in development, after an edit", async () => {
    const root = made();
    const server = await serve(app.dev(root), root);
    expect(await server.get("/api?version")).toBe(1);
    write(root, {
      "src/a/a.js": `console.log("one");\n\n\n\n${files["src/a/a.js"]}`,
      "src/answers.js": answers(2),
    });
    await server.get("/api?version", (version) => version === 2);
    await expectRight(server, root);
  });

  test("built without a warning, and moved", async () => {
    const built = made();
    expect(await build(built, app.build)).not.toMatch(/⚠|warning.*\n?.*from-root/i);
    const root = join(sandbox(), "moved");
    fs.renameSync(built, root);
    await expectRight(
      await serve(app.start(root), "/"),
      root,
      name === "Nitro" ? ".output/server/node_modules" : undefined,
    );
  });
});

test("the scripts and templates of Vue and Svelte files", async () => {
  const root = frameworkProject({
    ...components,
    "vite.config.js": `${vite} import vue from "@vitejs/plugin-vue"; import { svelte } from "@sveltejs/vite-plugin-svelte";
      export default { plugins: [fromRoot(), vue(), svelte()] };`,
  });
  await build(root, "vite build --ssr src/main.js --minify");
  expect(await outcome(root, "dist/main.js")).toEqual(["src/a/x", "src/a/y", "src/b/x", "src/b/y"]);
});

test("an Astro page that is rendered at build time", async () => {
  const root = frameworkProject({
    "astro.config.mjs": `${vite} export default { vite: { plugins: [fromRoot()] } };`,
    "src/pages/index.astro":
      '---\nimport { fromHere } from "from-root";\nconst path = fromHere("x");\n---\n<p>{path}</p>',
  });
  expect(await build(root, "astro build")).not.toContain("FROM_ROOT");
  expect(fs.readFileSync(join(root, "dist/index.html"), "utf8")).toContain(
    `<p>${root}/src/pages/x</p>`,
  );
});

test("tsdown, minified", async () => {
  const root = frameworkProject({
    ...sources(),
    "tsdown.config.js": `import fromRoot from "from-root/rollup";
      export default { entry: "src/main.js", minify: true, plugins: [fromRoot()] };`,
  });
  await build(root, "tsdown");
  expect(await outcome(root, "dist/main.mjs")).toEqual(["src/a/x", "src/b/x"]);
});

const bunBuild = (options) => (root) => {
  const source = `import fromRoot from "from-root/esbuild";
    await Bun.build({ entrypoints: ["src/main.js"], outdir: "dist", target: "bun", minify: true, plugins: [fromRoot()], ${options} });`;
  return run(bun, ["-e", source], { cwd: root });
};

test.for([
  ["Bun.build", bunBuild(""), bun],
  ["Bun.build, with a map", bunBuild('sourcemap: "linked"'), bun],
  ["esbuild, run by Bun", bundlers.esbuild, bun],
  ["webpack", bundlers.webpack, process.execPath],
  [
    "webpack in development",
    (root) => bundlers.webpack(root, 'mode: "development"'),
    process.execPath,
  ],
  [
    "Rspack",
    (root) => bundlers.webpack(root, "", 'load("@rspack/core").rspack', tools),
    process.execPath,
  ],
])("%s, moved", async ([, bundle, runtime]) => {
  const built = sample();
  await bundle(built);
  const root = join(sandbox(), "moved");
  fs.renameSync(built, root);
  expect(await outcome(root, "dist/main.js", { runtime })).toEqual(["src/a/x", "src/b/x"]);
});

test("a library that was built with the plugin is right once packed and installed", async () => {
  const library = project({
    "package.json": JSON.stringify({
      name: "lib",
      version: "1.0.0",
      main: "dist/main.js",
      files: ["dist", "src/page.html"],
    }),
    "src/page.html": "",
    "src/main.js":
      'import { fromHere, fromRoot } from "from-root"; export const paths = [fromHere("page.html"), fromRoot("y")];',
  });
  await bundlers.esbuild(library, 'packages: "external"');
  await run("npm", ["pack"], { cwd: library });
  const app = sandbox({
    ".git/": "",
    "package.json": "{}",
    "main.js": 'console.log(JSON.stringify(require("lib").paths));',
  });
  await run(
    "npm",
    ["install", "--offline", "--no-audit", pack().tarball, join(library, "lib-1.0.0.tgz")],
    { cwd: app },
  );
  expect(await outcome(app, "main.js")).toEqual([
    "node_modules/lib/src/page.html",
    "node_modules/lib/y",
  ]);
});
