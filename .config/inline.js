// Turns `import load from "inlined:name"` into a function that evaluates the package when called.
// See "Dependencies" in docs/architecture.md.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { prune } from "./prune.js";

const PREFIX = "inlined:";
const checkout = join(import.meta.dirname, "..");
const bundledDirectories = new Set();

async function loaderOf(name) {
  const { outputFiles, metafile } = await build({
    entryPoints: [name],
    absWorkingDir: checkout,
    bundle: true,
    minify: true,
    format: "cjs",
    platform: "node",
    // Without these, UMD wrappers take their AMD branch under webpack, and source-map-support
    // mistakes jsdom for a browser and fetches files over HTTP.
    define: { define: "undefined", XMLHttpRequest: "undefined" },
    // source-map-support uses only the half of source-map that reads.
    alias: {
      "source-map": `${dirname(createRequire(join(checkout, "node_modules/source-map-support/")).resolve("source-map"))}/lib/source-map-consumer.js`,
    },
    plugins: [prune],
    write: false,
    metafile: true,
  });
  for (const input of Object.keys(metafile.inputs)) {
    bundledDirectories.add(/.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)[0]);
  }
  return `function load(require) {
    const module = { exports: {} }, exports = module.exports;
    ${outputFiles[0].text}
    return module.exports;
  }`;
}

/** A Rollup and Vite plugin. Each package in `apart` is a CommonJS file of its own, read on first use. */
export function inline({ apart = [] } = {}) {
  return {
    name: "inline",
    resolveId: (id) => (id.startsWith(PREFIX) ? `\0${id}` : null),
    async load(id) {
      if (!id.startsWith(`\0${PREFIX}`)) return null;
      const name = id.slice(PREFIX.length + 1);
      const loader = await loaderOf(name);
      if (!apart.includes(name)) return `export default ${loader}`;
      const fileName = `inlined/${name.replace(/^@|\//g, "_")}.cjs`;
      const asset = this.emitFile({
        type: "asset",
        fileName,
        source: `exports.load = ${loader}`,
      });
      return `export default (builtins) => import.meta.ROLLUP_FILE_URL_${asset}.load(builtins);`;
    },
  };
}

/** The licences of all the packages inlined so far. */
export function licenceNotices() {
  const notices = [...bundledDirectories].map((relative) => {
    const directory = join(checkout, relative);
    const read = (name) => readFileSync(join(directory, name), "utf8");
    const { name, version } = JSON.parse(read("package.json"));
    const licence = readdirSync(directory).find((file) => /^licen[cs]e/i.test(file));
    return `${name} ${version}\n\n${read(licence).trim()}\n`;
  });
  return [...new Set(notices)].sort().join(`\n${"-".repeat(80)}\n\n`);
}
