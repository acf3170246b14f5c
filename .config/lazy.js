// In the CommonJS build, a seam (a module that only re-exports functions) becomes a file of its own.
// `*.lazy.ts` is loaded when one of those is first called, and `runtimes.early.ts` at import, under
// Bun and Deno. Elsewhere a seam is a module like any other.
import { basename, resolve } from "node:path";

const STAND_IN = "\0stand-in:";

/** Ends the main entry's code, when all that the seam needs of it is there. */
export const LOAD_EARLY =
  'if ("Bun" in globalThis || "Deno" in globalThis) exports.early = require("./part-runtimes.cjs");';

/** A Rollup plugin. It comes before the one that resolves TypeScript. */
export const lazyModules = {
  name: "lazy-modules",
  async resolveId(source, importer) {
    if (!/\.(lazy|early)\.js$/.test(source)) return null;
    return STAND_IN + (await this.resolve(source, importer)).id;
  },
  resolveFileUrl: ({ fileName }) => `require("./${fileName}")`,
  async load(standIn) {
    if (!standIn.startsWith(STAND_IN)) return null;
    const id = standIn.slice(STAND_IN.length);
    const name = basename(id).split(".")[0];
    const chunk = this.emitFile({ type: "chunk", id, name, preserveSignature: "allow-extension" });
    const { exports } = await this.load({ id });
    if (id.endsWith(".early.ts"))
      return exports
        .map((each) => `export const ${each} = (...args) => exports.early.${each}(...args);`)
        .join("\n");
    return [
      `import { standInsFor } from ${JSON.stringify(resolve("src/library/caller/late.ts"))};`,
      `const standIn = /* @__PURE__ */ standInsFor(() => import.meta.ROLLUP_FILE_URL_${chunk});`,
      ...exports.map((each) => `export const ${each} = /* @__PURE__ */ standIn("${each}");`),
    ].join("\n");
  },
};
