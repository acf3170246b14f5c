// Builds dist/. See "The package" in docs/architecture.md for what each output is for.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { transform } from "esbuild";
import { rollup } from "rollup";
import { inline, licenceNotices } from "./inline.js";
import { lazyModules, LOAD_EARLY } from "./lazy.js";
import { pathNames, bindableOnUse } from "./shakable.js";

/** What programs import, and so what they may bundle. */
const libraries = { index: "index", path: "library/path/index", project: "library/project/index" };
/** What a tool loads by its file. */
const programs = {
  bun: "tools/plugin/adapters/bun",
  loader: "tools/plugin/adapters/loader",
  cli: "tools/cli/main",
};
/** What a build's configuration imports: one function or object each, by default and under this name. */
const plugins = {
  vite: "fromRoot",
  rollup: "fromRoot",
  esbuild: "fromRoot",
  webpack: "fromRoot",
  next: "withFromRoot",
  eslint: "fromRoot",
};
const adapters = Object.fromEntries(
  Object.keys(plugins).map((name) => [name, `tools/plugin/adapters/${name}`]),
);

/** What a program imports for its effect. */
const CHDIR = "library/resolve/chdir";

/** Dependencies that stay files of their own. A running program can do without the first, and never uses the rest. */
const APART = [
  "error-stack-parser",
  "@babel/parser",
  "magic-string",
  "@jridgewell/remapping",
  "npm-packlist",
];

/** Lets the library know its own files in a source map. Repeated in src/shared/formats/library.ts. */
const BANNER = "// Part of the from-root package.";

const typescript = (define = {}) => ({
  name: "typescript",
  resolveId: (id, importer) =>
    id.startsWith(".") ? resolve(dirname(importer), id.replace(/\.js$/, ".ts")) : null,
  async transform(code, id) {
    if (!id.endsWith(".ts")) return null;
    return (await transform(code, { loader: "ts", target: "es2022", define })).code;
  },
});

// esbuild cannot turn `require("node:path")` into ESM, so the CommonJS files ask the process.
const builtins = {
  name: "builtins",
  resolveId: (id) =>
    id.startsWith("node:") ? { id: `\0${id}`, syntheticNamedExports: true } : null,
  load: (id) =>
    id.startsWith("\0node:")
      ? `import { builtin } from ${JSON.stringify(resolve("src/shared/process/runtime.ts"))};
         export default /* @__PURE__ */ builtin("${id.slice(1)}");`
      : null,
};

/**
 * Each file costs a third of a millisecond to load, so there is one for the main entry and one for each seam:
 * these modules, and all that they import and that is not in an earlier chunk.
 */
const CHUNKS = {
  resolver: "index",
  maps: "library/caller/maps.lazy",
  calls: "library/caller/call/judge",
  positions: "library/caller/positions.lazy",
  runtimes: "library/caller/runtimes.early",
};

function manualChunks(id, { getModuleInfo }) {
  if (id === resolve("src/index.ts")) return null;
  return Object.keys(CHUNKS).find((name) => {
    const reached = new Set([resolve(`src/${CHUNKS[name]}.ts`)]);
    for (const module of reached)
      getModuleInfo(module).importedIds.forEach((next) => reached.add(next));
    return reached.has(id);
  });
}

/** What only the command and the plugins load is minified. The library stays readable, since Node prints a line of it above an error. */
const compact = {
  name: "compact",
  async renderChunk(code, { name, isEntry }) {
    const isForTools =
      (!isEntry || name === "watch") && !(name in CHUNKS) && !code.includes("sourceMappingURL");
    return isForTools ? `${BANNER}\n${(await transform(code, { minify: true })).code}` : null;
  },
};

async function bundle(entries, input, output) {
  const result = await rollup({
    input: Object.fromEntries(Object.entries(entries).map(([name, at]) => [name, `src/${at}.ts`])),
    treeshake: { moduleSideEffects: "no-external" },
    // Every warning fails the build, that of an import circle too.
    onwarn({ message }) {
      throw new Error(message);
    },
    ...input,
  });
  const shape = { generatedCode: "es2015", hoistTransitiveImports: false };
  return (await result.write({ ...shape, minifyInternalExports: false, ...output })).output;
}

process.chdir(resolve(import.meta.dirname, ".."));
rmSync("dist", { recursive: true, force: true });

const commonjs = await bundle(
  { ...libraries, chdir: CHDIR, ...programs, ...adapters },
  {
    plugins: [lazyModules, typescript(), inline({ apart: APART }), builtins, compact],
  },
  {
    dir: "dist",
    format: "cjs",
    entryFileNames: "[name].cjs",
    chunkFileNames: "part-[name].cjs",
    dynamicImportInCjs: false,
    manualChunks,
    footer: ({ name, isEntry }) =>
      name === "resolver"
        ? LOAD_EARLY
        : isEntry && name in plugins
          ? `module.exports.default = module.exports.${plugins[name]} = module.exports;`
          : "",
    banner: ({ name }) => (name === "cli" ? "#!/usr/bin/env node" : BANNER),
  },
);
await bundle(
  { ...libraries, chdir: CHDIR },
  // Some tools take any file that mentions `module` for CommonJS.
  {
    plugins: [pathNames, typescript({ module: "undefined" }), inline(), bindableOnUse],
    external: (id, importer) =>
      id.startsWith("node:") && (id !== "node:path" || importer.startsWith("\0")),
  },
  {
    dir: "dist/bundler",
    format: "es",
    entryFileNames: "[name].mjs",
    chunkFileNames: "shared-[name].mjs",
    banner: BANNER,
    // Nitro traces these files, and Node then imports the others. Its tracer follows this line.
    footer: ({ isEntry, fileName }) =>
      isEntry ? `function traced() { return __dirname + "/../${fileName}"; }` : "",
  },
);

// The watcher stands alone, since it is loaded into programs that may have another copy of the library.
await bundle(
  { watch: "tools/trace/watch/main" },
  { plugins: [typescript(), compact], external: /^node:/ },
  { dir: "dist", entryFileNames: "[name].cjs", format: "cjs", banner: BANNER },
);

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const declarations = "--noEmit false --declaration --emitDeclarationOnly --outDir dist/types";
execFileSync(process.execPath, [tsc, ...declarations.split(" ")], { stdio: "inherit" });
// Only the declarations that the entries lead to are of use.
const needed = new Set(
  Object.values({ ...libraries, ...adapters, bun: programs.bun, chdir: CHDIR }).map((at) =>
    resolve(`dist/types/${at}.d.ts`),
  ),
);
for (const file of needed)
  for (const [, path] of readFileSync(file, "utf8").matchAll(
    /(?:from |import\(?) ?"(\.[^"]+)\.js"/g,
  ))
    needed.add(resolve(dirname(file), `${path}.d.ts`));
for (const name of readdirSync("dist/types", { recursive: true }))
  if (name.endsWith(".d.ts") && !needed.has(resolve("dist/types", name)))
    rmSync(`dist/types/${name}`);
writeFileSync("dist/types/package.json", '{ "type": "commonjs" }\n');

for (const [name, at] of Object.entries(libraries)) {
  const names = commonjs.find(({ fileName }) => fileName === `${name}.cjs`).exports.join(", ");
  const wrapper = `import library from "./${name}.cjs";\n\nexport const { ${names} } = library;\n`;
  writeFileSync(`dist/${name}.mjs`, wrapper);
  writeFileSync(`dist/${name}.d.mts`, `export * from "./types/${at}.js";\n`);
}
for (const [name, exported] of Object.entries(plugins)) {
  const types = `import types = require("./types/${adapters[name]}.js");`;
  const both = `export { plugin as default, plugin as ${exported} };\n`;
  const members = `{ default: typeof types.default; ${exported}: typeof types.default }`;
  writeFileSync(`dist/${name}.mjs`, `import plugin from "./${name}.cjs";\n\n${both}`);
  writeFileSync(
    `dist/${name}.d.mts`,
    `${types}\ndeclare const plugin: typeof types.default;\n${both}`,
  );
  writeFileSync(
    `dist/${name}.d.cts`,
    `${types}\ndeclare const plugin: typeof types.default & ${members};\nexport = plugin;\n`,
  );
}
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licenceNotices());
chmodSync("dist/cli.cjs", 0o755);
