import { join } from "node:path";
import { checkout, install, sandbox, write } from "../support/files.ts";
import { commitAll, git, tool } from "../support/run.ts";
import { nodeRows, registerHook, testHosts } from "./app.ts";

const esbuild =
  (format, ...flags) =>
  async (app) => {
    const bundle = `dist/bundle.${format === "esm" ? "mjs" : "cjs"}`;
    await app.esbuild("src/main.ts", bundle, `--format=${format}`, "--minify", ...flags);
    app.remove("node_modules");
    await app.node(bundle);
  };

const bundleUnder =
  (...flags) =>
  async (app) => {
    await app.esbuild("src/main.ts", "dist/bundle.cjs");
    await app.node("dist/bundle.cjs", ...flags);
  };

async function webpack(app, options) {
  app.format("commonjs");
  await app.bundleWith(`
    const loader = load.resolve("ts-loader");
    const compilerOptions = { module: "esnext", moduleResolution: "bundler", rewriteRelativeImportExtensions: false };
    const rules = [{ test: /\\.ts$/, loader, options: { transpileOnly: true, compilerOptions } }];
    load("webpack")({ target: "node", entry: "./src/main.ts", module: { rules }, ...${JSON.stringify(options)} }, (error, stats) => {
      if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? new Error(stats.toString());
    });`);
}

const webpackThenNode = (options) => async (app) => {
  await webpack(app, options);
  if (!options.externals) app.remove("node_modules");
  await app.node("dist/main.js");
};

async function vitest(app, module) {
  app.write({ "app.test.ts": `import { report } from "./${module}"; test("reports", report);` });
  await app.run(tool("vitest"), ["run", "--globals", "--root", app.root]);
}

async function jest(app, module) {
  app.write({ "app.test.js": `test("reports", require("./${module}").report);` });
  await app.run(tool("jest"), ["--no-cache"], { cwd: app.root });
}

/** The config's function runs after Vite has deleted the file that it compiled. */
const viteConfig = (type) => async (app) => {
  app.format(type);
  app.write({
    "index.html": "",
    "vite.config.ts": `import { report } from "./src/report.ts"; export default async () => (await report(), {});`,
  });
  await app.run(tool("vite"), ["build", app.root]);
};

/** Makes the app a repository, and runs the checkout of it that `checkOut` makes inside another. */
const inGit = (checkOut) => async (app) => {
  app.remove(".project-root");
  app.remove("node_modules");
  await commitAll(app.root);
  const outer = sandbox({ "README.md": "" });
  await commitAll(outer);
  await checkOut(app.root, outer, "inner (v2)");
  app.root = install(join(outer, "inner (v2)"));
  await app.tsc("module");
  await app.node("dist/main.js");
};

testHosts({
  ...nodeRows("Node", process.execPath),

  tsx: (app) => app.run(tool("tsx"), [app.at("src/main.ts")]),
  async "tsx, commonjs"(app) {
    app.format("commonjs");
    await app.run(tool("tsx"), [app.at("src/main.ts")]);
  },
  async "ts-node"(app) {
    app.format("commonjs");
    const options = '{"rewriteRelativeImportExtensions":false}';
    await app.run(tool("ts-node"), [
      "-T",
      "-C",
      join(checkout, "node_modules/typescript"),
      "-O",
      options,
      app.at("src/main.ts"),
    ]);
  },

  Vitest: (app) => vitest(app, "src/report.ts"),
  async Jest(app) {
    await app.tsc("commonjs");
    await jest(app, "dist/report.js");
  },
  async "node --test"(app) {
    await app.tsc("module");
    app.write({
      "app.test.js": `import test from "node:test"; import { report } from "./dist/report.js"; test(report);`,
    });
    await app.node("app.test.js", "--test");
  },

  "esbuild, CJS": esbuild("cjs"),
  "esbuild, ESM": esbuild("esm"),
  "esbuild, ESM, inline map": esbuild("esm", "--sourcemap=inline"),
  "esbuild, ESM, own conditions, which take the CommonJS build": esbuild(
    "esm",
    "--conditions=custom",
  ),
  async Rollup(app) {
    await app.bundleWith(`
      const transform = (code, id) => id.endsWith(".ts") ? load("esbuild").transform(code, { loader: "ts", sourcemap: true }) : null;
      const plugins = [load("@rollup/plugin-node-resolve")(), { name: "ts", transform }];
      const bundle = await load("rollup").rollup({ input: "src/main.ts", plugins, onwarn(warning) { throw warning; } });
      await bundle.write({ file: "dist/bundle.mjs", sourcemap: true });`);
    app.remove("node_modules");
    await app.node("dist/bundle.mjs");
  },
  "webpack, production": webpackThenNode({ mode: "production", devtool: "source-map" }),
  "webpack, development": webpackThenNode({ mode: "development" }),
  "webpack, eval-source-map": webpackThenNode({ mode: "development", devtool: "eval-source-map" }),
  "webpack, development, library external": webpackThenNode({
    mode: "development",
    externalsType: "commonjs",
    externals: ["from-root", "from-root/path"],
  }),
  async "a bundle of compiled output, with chained maps"(app) {
    await app.tsc("commonjs", "--outDir", "lib");
    // webpack does not merge its input's maps, so the bundle's map ends at tsc's output.
    await webpackThenNode({ mode: "production", devtool: "source-map", entry: "./lib/main.js" })(
      app,
    );
  },
  async "a bundle of a bundle"(app) {
    await app.esbuild("src/main.ts", "first/bundle.mjs", "--format=esm", "--packages=external");
    await webpackThenNode({
      mode: "production",
      devtool: "source-map",
      entry: "./first/bundle.mjs",
    })(app);
  },

  "a bundle under --enable-source-maps": bundleUnder("--enable-source-maps"),
  "a bundle under source-map-support/register": bundleUnder(...registerHook),
  "a bundle under --frozen-intrinsics": bundleUnder("--frozen-intrinsics"),
  "a bundle under --frozen-intrinsics and --enable-source-maps": bundleUnder(
    "--frozen-intrinsics",
    "--enable-source-maps",
  ),
  async "a bundle that Vitest compiles again"(app) {
    await app.esbuild("src/report.ts", "lib/bundle.js", "--format=esm", "--packages=external");
    await vitest(app, "lib/bundle.js");
  },
  async "a bundle that Jest compiles again"(app) {
    await webpack(app, {
      mode: "production",
      devtool: "source-map",
      entry: "./src/report.ts",
      output: { library: { type: "commonjs2" } },
    });
    await jest(app, "dist/main.js");
  },
  async "a bundle that tsx compiles again"(app) {
    app.format("commonjs");
    await app.esbuild("src/main.ts", "dist/bundle.js", "--format=esm", "--packages=external");
    await app.run(tool("tsx"), [app.at("dist/bundle.js")]);
  },

  "vite.config.ts, module": viteConfig("module"),
  "vite.config.ts, commonjs": viteConfig("commonjs"),

  async "a symlinked workspace package"(app) {
    await app.tsc("module");
    const user = sandbox({
      ".git/": "",
      "node_modules/my-app": { link: app.root },
      "main.mjs": `import "my-app/dist/main.js";`,
    });
    await app.run(process.execPath, [join(user, "main.mjs")]);
  },
  "a git worktree": inGit((repository, outer, name) =>
    git(repository, "worktree", "add", "--detach", join(outer, name)),
  ),
  "a git submodule": inGit((repository, outer, name) =>
    git(outer, "submodule", "add", repository, name),
  ),
  async "a symlinked bin"(app) {
    await app.tsc("module");
    const prefix = write(sandbox(), {
      ".git/": "",
      "bin/my-app": { link: app.at("dist/main.js") },
    });
    await app.run(process.execPath, [join(prefix, "bin/my-app")]);
  },

  async "deployed: only dist/ and a marker"(app) {
    await app.deployCompiled();
    await app.node("dist/main.js");
  },
  async "deployed: a bundle and its map, with no node_modules"(app) {
    await app.esbuild("src/main.ts", "dist/bundle.mjs", "--format=esm", "--minify");
    app.deploy("dist");
    app.answerFrom("dist/bundle.mjs", "dist/bundle.mjs");
    await app.node("dist/bundle.mjs");
  },
  async "deployed: a webpack development bundle"(app) {
    await webpack(app, { mode: "development" });
    app.deploy("dist");
    app.answerFrom("dist/main.js", "dist/main.js");
    await app.node("dist/main.js");
  },
});
