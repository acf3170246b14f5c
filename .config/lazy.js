// In the CommonJS build, a seam (`*.lazy.ts`, which only re-exports functions) becomes a file of its
// own, loaded when one of those is first called. Elsewhere it is a module like any other.
import { basename, resolve } from "node:path";

const STAND_IN = "\0stand-in:";

/** A Rollup plugin. It comes before the one that resolves TypeScript. */
export const lazyModules = {
  name: "lazy-modules",
  async resolveId(source, importer) {
    if (!source.endsWith(".lazy.js")) return null;
    return STAND_IN + (await this.resolve(source, importer)).id;
  },
  resolveFileUrl: ({ fileName }) => `require("./${fileName}")`,
  async load(standIn) {
    if (!standIn.startsWith(STAND_IN)) return null;
    const id = standIn.slice(STAND_IN.length);
    const name = basename(id, ".lazy.ts");
    const chunk = this.emitFile({ type: "chunk", id, name, preserveSignature: "allow-extension" });
    const { exports } = await this.load({ id });
    return [
      `import { standInsFor } from ${JSON.stringify(resolve("src/caller/late.ts"))};`,
      `const standIn = /* @__PURE__ */ standInsFor(() => import.meta.ROLLUP_FILE_URL_${chunk});`,
      ...exports.map((each) => `export const ${each} = /* @__PURE__ */ standIn("${each}");`),
    ].join("\n");
  },
};
