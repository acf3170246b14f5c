import { join } from "node:path";
import { install, sandbox, write } from "../support/files.ts";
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
  "a bundle under --enable-source-maps": bundleUnder("--enable-source-maps"),
  "a bundle under source-map-support/register": bundleUnder(...registerHook),
  "a bundle under --frozen-intrinsics": bundleUnder("--frozen-intrinsics"),
  "a bundle under --frozen-intrinsics and --enable-source-maps": bundleUnder(
    "--frozen-intrinsics",
    "--enable-source-maps",
  ),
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
});
