// Builds src/ into the output directory, in the working directory: node tools.js <settings as JSON>.
// Each tool keeps its own defaults, but for the settings that were drawn.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, relative, resolve } from "node:path";

const settings = JSON.parse(process.argv[2]);
const { tool, map, minify, format, plugin, library, banner, language, output: outDir } = settings;
const loaderIn = (directory) => createRequire(resolve(import.meta.dirname, directory, "_"));
// newest.js sets NEWEST_TOOLS to a directory in which it has installed them all.
const { NEWEST_TOOLS } = process.env;
const [own, heavy] = ["../../..", "../../frameworks/tools"].map((at) =>
  loaderIn(NEWEST_TOOLS ?? at),
);
const [earlier, app] = ["../../frameworks/earlier", process.cwd()].map(loaderIn);

const entry = `src/main.${language}`;
const external = library === "external" ? ["from-root"] : [];
const plugins = (name) => (plugin ? [app(`from-root/${name}`)({ lean: plugin === "lean" })] : []);
const BANNER = banner ? `/*!\n${" * A banner, as in src/main.js\n".repeat(12)} */` : undefined;
const FOOTER = banner ? "globalThis.hasEnded = true;" : undefined;

function save(file, text) {
  fs.mkdirSync(dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

/** As the commands of swc and Babel do: one file for each source. */
function compileEach(compile) {
  for (const name of fs.readdirSync("src", { recursive: true })) {
    if (!name.endsWith(`.${language}`)) continue;
    const [source, output] = [join("src", name), join(outDir, name.replace(/ts$/, "js"))];
    const made = compile(source, {
      sourceMaps: map === "inline" ? "inline" : Boolean(map),
      sourceFileName: relative(dirname(output), source),
    });
    const isLinked = map && map !== "inline";
    save(output, made.code + (isLinked ? `\n//# sourceMappingURL=${basename(output)}.map` : ""));
    if (isLinked)
      save(`${output}.map`, typeof made.map === "string" ? made.map : JSON.stringify(made.map));
  }
}

const esbuild = (more) =>
  own("esbuild").build({
    entryPoints: [entry],
    outdir: outDir,
    bundle: true,
    platform: "node",
    format,
    minify,
    external,
    sourcemap: map === "inline" ? "inline" : Boolean(map),
    sourcesContent: map !== "bare",
    ...(banner && { banner: { js: BANNER }, footer: { js: FOOTER } }),
    plugins: plugins("esbuild"),
    ...more,
  });

const rollupOutput = {
  format,
  banner: BANNER,
  footer: FOOTER,
  entryFileNames: "main.js",
  sourcemapExcludeSources: map === "bare",
};
const sourcemap = map === "inline" ? "inline" : Boolean(map);

/** Version 5 takes the common directory of its inputs for `rootDir`. */
function tsc(manifest, more = { rootDir: "src" }) {
  const compilerOptions = {
    module: "nodenext",
    lib: ["es5"],
    noCheck: true,
    allowJs: language === "js",
    resolveJsonModule: true,
    outDir,
    sourceMap: map === "linked" || map === "bare",
    inlineSourceMap: map === "inline",
    inlineSources: map === "linked" || map === "inline",
    ...more,
  };
  save("tsconfig.json", JSON.stringify({ compilerOptions, include: ["src"] }));
  execFileSync(process.execPath, [join(dirname(manifest), "bin/tsc")], { stdio: "inherit" });
  if (!settings.keepsConfig) fs.rmSync("tsconfig.json");
}

const vite = (load, key) =>
  load("vite").build({
    logLevel: "warn",
    plugins: plugins("vite"),
    ssr: { noExternal: true, external },
    build: { ssr: entry, outDir, minify, sourcemap, [key]: { output: rollupOutput } },
  });

const TOOLS = {
  tsc: () => tsc(heavy.resolve("typescript7/package.json")),
  tsc6: () => tsc(loaderIn("../../..").resolve("typescript/package.json")),
  tsc5: () => tsc(earlier.resolve("typescript/package.json"), {}),
  swc: () =>
    compileEach((file, maps) =>
      heavy("@swc/core").transformFileSync(file, {
        ...maps,
        minify,
        inlineSourcesContent: map !== "bare",
        jsc: { minify: minify ? { compress: true, mangle: true } : undefined },
        module: { type: format === "esm" ? "es6" : "commonjs" },
      }),
    ),
  babel: () =>
    compileEach((file, maps) =>
      heavy("@babel/core").transformFileSync(file, {
        ...maps,
        minified: minify,
        presets: [heavy.resolve("@babel/preset-typescript")],
        plugins:
          format === "esm" ? [] : [heavy.resolve("@babel/plugin-transform-modules-commonjs")],
      }),
    ),
  esbuild,
  splitting: () => esbuild({ splitting: true, entryPoints: [entry, `src/other.${language}`] }),
  async rollup() {
    const bundle = await own("rollup").rollup({
      input: entry,
      external,
      plugins: [
        own("@rollup/plugin-node-resolve")(),
        ...plugins("rollup"),
        ...(minify ? [heavy("@rollup/plugin-terser")()] : []),
      ],
    });
    await bundle.write({ ...rollupOutput, dir: outDir, sourcemap });
  },
  rolldown: () =>
    heavy("rolldown").build({
      input: entry,
      platform: "node",
      external,
      plugins: plugins("rollup"),
      output: { ...rollupOutput, dir: outDir, sourcemap, ...(minify && { minify }) },
    }),
  tsdown: () =>
    heavy("tsdown").build({
      entry,
      outDir,
      format,
      minify,
      sourcemap,
      logLevel: "error",
      deps: external.length > 0 ? { neverBundle: external } : {},
      plugins: plugins("rollup"),
      outputOptions: rollupOutput,
    }),
  vite: () => vite(own, "rolldownOptions"),
  vite7: () => vite(earlier, "rollupOptions"),
  webpack() {
    const webpack = own("webpack");
    const isModule = format === "esm";
    const options = {
      mode: "production",
      target: "node",
      entry: `./${entry}`,
      devtool:
        { linked: "source-map", inline: "inline-source-map", bare: "nosources-source-map" }[map] ??
        false,
      optimization: { minimize: minify },
      experiments: { outputModule: isModule },
      output: {
        path: resolve(outDir),
        filename: "main.js",
        library: { type: isModule ? "module" : "commonjs2" },
      },
      externals: external,
      plugins: [
        ...plugins("webpack"),
        ...(banner ? [new webpack.BannerPlugin({ banner: BANNER, raw: true })] : []),
      ],
    };
    return new Promise((done, fail) =>
      webpack(options, (error, stats) =>
        error || stats.hasErrors() ? fail(error ?? new Error(stats.toString())) : done(),
      ),
    );
  },
  ncc() {
    const flags = [map && "--source-map", minify && "--minify", banner && "--license=licences.txt"];
    const args = [
      "build",
      entry,
      "--no-cache",
      "-o",
      outDir,
      ...external.flatMap((name) => ["-e", name]),
    ];
    const command = heavy.resolve("@vercel/ncc/dist/ncc/cli.js");
    execFileSync(process.execPath, [command, ...args, ...flags.filter(Boolean)]);
  },
  bun() {
    const options = {
      entrypoints: [entry],
      outdir: outDir,
      target: "node",
      format,
      minify,
      external,
      sourcemap: map || "none",
      banner: BANNER,
      footer: FOOTER,
    };
    const list = plugin ? `require("from-root/esbuild")({ lean: ${plugin === "lean"} })` : "";
    const holder = NEWEST_TOOLS ?? resolve(import.meta.dirname, "../../hosts/runtimes");
    const bun = join(holder, "node_modules/.bin/bun");
    const script = `await Bun.build({ ...${JSON.stringify(options)}, plugins: [${list}] })`;
    execFileSync(bun, ["-e", script], { stdio: "inherit" });
  },
};

await TOOLS[tool]();
