// Each bundler's production build of src/main.js into dist/main.js, minified, with the plugin.
import { withTools } from "../../support/sample.ts";

const plugin = (name) => `(await import("from-root/${name}")).default()`;

export const bundlers = {
  esbuild: (root, options = "") =>
    withTools(
      root,
      `await load("esbuild").build({ entryPoints: ["src/main.js"], outdir: "dist", bundle: true, minify: true, platform: "node", plugins: [${plugin("esbuild")}], ${options} });`,
    ),
  webpack: (root, options = "", compile = 'load("webpack")', tools = undefined) =>
    withTools(
      root,
      `${compile}({ mode: "production", target: "node", entry: "./src/main.js", plugins: [${plugin("webpack")}], ${options} }, (error, stats) => {
      if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? new Error(stats.toString());
    });`,
      tools,
    ),
  rollup: (root, options = "") =>
    withTools(
      root,
      `const plugins = [load("@rollup/plugin-node-resolve")(), ${plugin("rollup")}];
      const bundle = await load("rollup").rollup({ input: "src/main.js", plugins, onwarn(warning) { throw warning; } });
      await bundle.write({ dir: "dist", ${options} });`,
    ),
  vite: (root, options = "") =>
    withTools(
      root,
      `await load("vite").build({ logLevel: "error", plugins: [${plugin("vite")}], ssr: { noExternal: true },
      build: { ssr: "src/main.js", minify: true, rolldownOptions: { output: { entryFileNames: "main.js" } }, ${options} } });`,
    ),
};
