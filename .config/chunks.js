// Splits the resolver's CommonJS build, so that a plain call parses only the code that it runs.
import { resolve } from "node:path";

/** Chunks that are loaded when one of their functions is first called, and the modules in each. */
const LAZY = {
  maps: /caller\/maps\/(?!comment)|hosts\/(in-memory|vitest|deno)|shared\/text|inlined:source-map/,
  hosts: /hosts\/(bun|webpack)|stack-text|inlined:error-stack/,
  rare: /shared\/(io|physical|entry-script)/,
};

/** All the rest that the main entry needs is one file, since each further file slows its import. */
export function manualChunks(id, { getModuleInfo }) {
  const imports = (from) => getModuleInfo(from).importedIds;
  const reached = new Set(imports(resolve("src/index.ts")));
  for (const module of reached) imports(module).forEach((next) => reached.add(next));
  if (!reached.has(id)) return null;
  const path = id.replace(process.cwd(), "").replaceAll("\\", "/");
  return Object.keys(LAZY).find((name) => LAZY[name].test(path)) ?? "resolver";
}

/** Turns `const maps = require(…)` and each `maps.name` into a `require` at the place of use. */
export const lazyChunks = {
  name: "lazy-chunks",
  renderChunk(code) {
    const names = Object.keys(LAZY).join("|");
    const statements = new RegExp(
      String.raw`const (\S+) = (require\('./shared-(?:${names}).cjs'\));`,
      "g",
    );
    let result = code;
    for (const [statement, variable, load] of code.matchAll(statements)) {
      const uses = new RegExp(
        String.raw`(?<![\w$/-]|[^.]\.)${variable.replace("$", "\\$")}\.(?=\w)`,
        "g",
      );
      result = result
        .replace(statement, () => `let ${variable};`)
        .replace(uses, () => `(${variable} ??= ${load}).`);
    }
    return result;
  },
};
