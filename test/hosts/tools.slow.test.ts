// The hosts whose tools are slow to start: webpack, ts-node, Jest, Vitest and Vite.
import { join } from "node:path";
import { checkout } from "../support/files.ts";
import { tool } from "../support/run.ts";
import { testHosts } from "./app.ts";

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

testHosts({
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

  async "deployed: a webpack development bundle"(app) {
    await webpack(app, { mode: "development" });
    app.deploy("dist");
    app.answerFrom("dist/main.js", "dist/main.js");
    await app.node("dist/main.js");
  },
});
