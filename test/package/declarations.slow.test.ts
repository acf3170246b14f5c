// The packed declarations, and every example in the docs and in doc comments, under the compiler.
import fs from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { checkout, project, sandbox } from "../support/files.ts";
import { pack } from "../support/pack.ts";
import { node } from "../support/run.ts";

const ENTRIES = {
  "from-root": "index",
  "from-root/path": "library/path/index",
  "from-root/project": "library/project/index",
};
const tools = (file) => join(checkout, "node_modules", file);
const read = (file) => fs.readFileSync(join(checkout, file), "utf8");
const filesIn = (directory, suffix) =>
  fs
    .readdirSync(join(checkout, directory), { recursive: true })
    .filter((name) => name.endsWith(suffix))
    .map((name) => join(directory, name));
const pages = ["README.md", ...filesIn("docs", ".md")];
const blocksIn = (page) => [...read(page).matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code);

const options = {
  strict: true,
  noEmit: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2023.d.ts"],
  types: ["node"],
  typeRoots: [join(checkout, "node_modules/@types")],
};

function errorsIn(files) {
  const root = sandbox(files);
  fs.cpSync(pack().packed, join(root, "node_modules/from-root"), { recursive: true });
  const program = ts.createProgram(
    Object.keys(files).map((name) => join(root, name)),
    options,
  );
  const own = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(root));
  return own
    .flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ])
    .map(
      ({ file, start, messageText }) =>
        `${file.fileName.replace(root, "")}: ${ts.flattenDiagnosticMessageText(messageText, " ")} ${file.text.substr(start, 60)}`,
    );
}

function publicExports() {
  const fileOf = (entry) => join(pack().packed, `dist/types/${ENTRIES[entry]}.d.ts`);
  const program = ts.createProgram(Object.keys(ENTRIES).map(fileOf), options);
  const checker = program.getTypeChecker();
  return Object.keys(ENTRIES).flatMap((entry) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(fileOf(entry))))
      .map((alias) => {
        const symbol = checker.getAliasedSymbol(alias);
        const example = symbol.getJsDocTags().find(({ name }) => name === "example");
        return {
          entry,
          name: alias.name,
          isValue: symbol.flags & ts.SymbolFlags.Value,
          summary: ts.displayPartsToString(symbol.getDocumentationComment()),
          example: ts.displayPartsToString(example?.text),
        };
      }),
  );
}

test("right calls compile and wrong ones do not, from import and from require", () => {
  const source = read("test/package/types.ts");
  expect(errorsIn({ "imported.mts": source, "required.cts": source })).toEqual([]);
});

test("each plugin fits its tool's types", () => {
  const source = `import vite from "from-root/vite"; import rollup from "from-root/rollup"; import esbuild from "from-root/esbuild";
    import webpack from "from-root/webpack"; import next, { withFromRoot } from "from-root/next";
    export const plugins: [import("${tools("vite/dist/node/index.js")}", { with: { "resolution-mode": "import" } }).Plugin, import("${tools("rollup/dist/rollup.js")}").Plugin,
      import("${tools("esbuild/lib/main.js")}").Plugin, import("${tools("webpack/types.js")}").WebpackPluginInstance] = [vite(), rollup(), esbuild(), webpack()];
    export const configs: [{ a: number }, () => object] = [next({ a: 1 }), withFromRoot(() => ({}))];`;
  expect(errorsIn({ "imported.mts": source, "required.cts": source })).toEqual([]);
});

test("every export has a doc comment with an example, and all examples compile", () => {
  const exported = publicExports();
  expect(exported.filter(({ summary, example }) => !summary || !example)).toEqual([]);

  // Examples leave their imports out, so every export is made a global.
  const globals = exported.map(({ entry, name, isValue }) =>
    isValue
      ? `const ${name}: typeof import("${entry}").${name};`
      : `type ${name} = import("${entry}").${name};`,
  );
  const examples = [
    ...exported.map(({ name, example }) => [name, example]),
    ...pages.flatMap((page) => blocksIn(page).map((code, index) => [`${page}-${index}`, code])),
  ];
  expect(examples.length).toBeGreaterThan(45);
  const files = {
    "globals.mts": `export {}; declare global { ${globals.join("\n")} const fs: typeof import("node:fs"), os: typeof import("node:os"); }`,
    "dotenv.d.ts":
      'declare module "dotenv" { export function config(options: { path: string }): void; }',
    ...Object.fromEntries(examples.map(([name, code]) => [`${name}.mts`, `${code}\nexport {};`])),
  };
  expect(errorsIn(files)).toEqual([]);
});

test("each warning and error code in the source has an entry with its fix", () => {
  const source = filesIn("src", ".ts").map(read).join("\n");
  const raised = /"(FROM_ROOT_(?!DIR)\w+)"|(?:code:?|code =|fsError\()\s*"(E[A-Z_]+)"/g;
  const codes = [...source.matchAll(raised)].map(([, warning, error]) => warning ?? error);
  expect(new Set(codes).size).toBeGreaterThan(12);
  expect(codes.filter((code) => !read("docs/errors.md").includes(`| \`${code}\``))).toEqual([]);
});

test("the README's first example does what its comments say", async () => {
  const printing = blocksIn("README.md")[0].replace(/^(from\w+\(.*\));/gm, "console.log($1);");
  const root = project({ "src/jobs/report.mjs": printing });
  const { stdout } = await node([join(root, "src/jobs/report.mjs")]);
  const promised = [...printing.matchAll(/my-app\/(\S+)/g)]
    .slice(1)
    .map(([, path]) => join(root, path));
  expect(stdout.trim().split("\n")).toEqual(promised);
  expect(fs.statSync(promised.at(-1)).isDirectory()).toBe(true);
});

test.for(pages)("the links in %s lead to files and headings", (page) => {
  const anchorsIn = (file) =>
    [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...read(page).matchAll(/\]\(([^)#:]*)(?:#([^)]*))?\)/g)].filter(
    ([, path, anchor]) => {
      const file = path ? join(dirname(page), path) : page;
      return !fs.existsSync(join(checkout, file)) || (anchor && !anchorsIn(file).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
