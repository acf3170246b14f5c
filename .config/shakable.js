// Rollup plugins for dist/bundler, which let an application's bundler drop or shorten more.
import path from "node:path";

const PATH = "\0path";

/** Gives each function of node:path a name of its own. A CommonJS bundle would spell out `(0, path.join)` at each call. */
export const pathNames = {
  name: "path-names",
  resolveId: (id, importer) => (id === "node:path" && importer !== PATH ? PATH : null),
  load: (id) =>
    id === PATH
      ? [
          'import * as path from "node:path";',
          ...Object.keys(path).map((name) => `export const ${name} = path.${name};`),
        ].join("\n")
      : null,
};

/** Ties each `makeBindable({ a, b })` to the exports that it names, so that one which is not imported can go. */
export const bindableOnUse = {
  name: "bindable-on-use",
  transform(code) {
    const [statement, list] = /^makeBindable\(\{ ([\w, ]+) \}\);$/m.exec(code) ?? [];
    if (!statement) return null;
    const names = list.split(", ");
    const exported = names.map(
      (name) =>
        `const ${name}$ = /* @__PURE__ */ makeBindable({ ${name} });\nexport { ${name}$ as ${name} };`,
    );
    return names.reduce(
      (text, name) => text.replace(new RegExp(`^export (?=(async )?function ${name}\\()`, "m"), ""),
      code.replace(statement, () => exported.join("\n")),
    );
  },
};
