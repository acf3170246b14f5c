// Builds dist/. See "The package" in docs/architecture.md for what each output is for.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { transform } from "esbuild";
import { rollup } from "rollup";
import { lazyChunks, manualChunks } from "./chunks.js";
import { inline, licenceNotices } from "./inline.js";

const entries = { index: "index", path: "path/index", project: "project/index" };
const runtimeOnlyEntries = { bun: "bun/preload", cli: "cli/main" };

const typescript = {
  name: "typescript",
  resolveId: (id, importer) =>
    id.startsWith(".") ? resolve(dirname(importer), id.replace(/\.js$/, ".ts")) : null,
  async transform(code, id) {
    if (!id.endsWith(".ts")) return null;
    return (await transform(code, { loader: "ts", target: "es2022" })).code;
  },
};

// esbuild cannot turn `require("node:fs")` into ESM, so the CommonJS files ask the process instead.
// Node 21 and 22.0 to 22.2 lack that function.
const builtinsWithoutRequire = {
  name: "builtins-without-require",
  renderChunk(code) {
    const asks = /require(?=\('node:)|process\.getBuiltinModule/g;
    const getter = "const getBuiltin = process.getBuiltinModule ?? ((id) => module.require(id));";
    if (code.search(asks) === -1) return null;
    return code.replace(asks, "getBuiltin").replace("'use strict';", `$&\n\n${getter}`);
  },
};

async function bundle(names, plugins, output) {
  const result = await rollup({
    input: Object.fromEntries(Object.entries(names).map(([name, at]) => [name, `src/${at}.ts`])),
    external: /^node:/,
    plugins: [typescript, ...plugins],
    treeshake: { moduleSideEffects: "no-external" },
    onwarn({ code, message }) {
      // Functions call each other across these modules, but none does so while it loads.
      if (!code.startsWith("CIRCULAR_")) throw new Error(message);
    },
  });
  const shape = { generatedCode: "es2015", hoistTransitiveImports: false };
  return (await result.write({ ...shape, minifyInternalExports: false, ...output })).output;
}

process.chdir(resolve(import.meta.dirname, ".."));
rmSync("dist", { recursive: true, force: true });

const commonjs = await bundle(
  { ...entries, ...runtimeOnlyEntries },
  [inline({ separateFiles: true }), builtinsWithoutRequire, lazyChunks],
  {
    dir: "dist",
    format: "cjs",
    entryFileNames: "[name].cjs",
    chunkFileNames: "shared-[name].cjs",
    dynamicImportInCjs: false,
    manualChunks,
    banner: ({ name }) => (name === "cli" ? "#!/usr/bin/env node" : ""),
  },
);
await bundle(entries, [inline()], {
  dir: "dist/bundler",
  format: "es",
  entryFileNames: "[name].mjs",
  chunkFileNames: "shared-[name].mjs",
});

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const declarations = "--noEmit false --declaration --emitDeclarationOnly --outDir dist/types";
execFileSync(process.execPath, [tsc, ...declarations.split(" ")], { stdio: "inherit" });
writeFileSync("dist/types/package.json", '{ "type": "commonjs" }\n');

for (const [name, at] of Object.entries(entries)) {
  const names = commonjs.find(({ fileName }) => fileName === `${name}.cjs`).exports.join(", ");
  const wrapper = `import library from "./${name}.cjs";\n\nexport const { ${names} } = library;\n`;
  writeFileSync(`dist/${name}.mjs`, wrapper);
  writeFileSync(`dist/${name}.d.mts`, `export * from "./types/${at}.js";\n`);
}
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licenceNotices());
chmodSync("dist/cli.cjs", 0o755);
