// In the CommonJS build, a module named `*.lazy.ts` becomes a file of its own, which is loaded when
// one of its functions is first called. Elsewhere it is a module like any other.
import { basename, resolve } from "node:path";

const STAND_IN = "\0stand-in:";

/** Source that declares `standIn`, which stands in for a function of a file that the build has emitted. */
export function lateRequire(reference) {
  return `import { standInsFor } from ${JSON.stringify(resolve("src/shared/late.ts"))};
    const standIn = /* @__PURE__ */ standInsFor(() => import.meta.ROLLUP_FILE_URL_${reference});`;
}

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
    const name = `lazy-${basename(id, ".lazy.ts")}`;
    const chunk = this.emitFile({ type: "chunk", id, name, preserveSignature: "allow-extension" });

    const { ast } = await this.load({ id });
    const functions = ast.body
      .filter(({ type }) => type.startsWith("Export"))
      .map(({ declaration }) => {
        if (declaration?.type !== "FunctionDeclaration")
          this.error(`${id} may export only functions.`);
        return `export const ${declaration.id.name} = /* @__PURE__ */ standIn("${declaration.id.name}");`;
      });
    return [lateRequire(chunk), ...functions].join("\n");
  },
};
