// The file that an import means is compared with Node's answer, and with TypeScript's.
import { dirname, join } from "node:path";
import fc from "fast-check";
import ts from "typescript";
import { expect, test } from "vitest";
import { compilerOptionsIn } from "../../src/shared/layout/tsconfig.ts";
import { ImportResolver } from "../../src/tools/analysis/resolver.ts";
import { sandbox } from "../support/files.ts";
import { node } from "../support/run.ts";
import { SEED } from "./draw.ts";

const RUNS = Number(process.env.RUNS ?? 12);
const sampled = (table) => fc.sample(fc.noBias(fc.record(table)), { seed: SEED, numRuns: RUNS });
const some = (...all) => fc.shuffledSubarray(all);
const one = (...all) => fc.constantFrom(...all);

const STEMS = ["a", "a/index", "a/x", "b/x", "x", "x.min", "index", "main"];
const filesOf = (suffixes) =>
  some(
    ...["lib", "alt"].flatMap((top) =>
      STEMS.flatMap((stem) => suffixes.map((suffix) => `${top}/${stem}${suffix}`)),
    ),
  );
const targetFor = (key) => {
  const paths = key.includes("*")
    ? ["./lib/*.js", "./alt/*.js", "./lib/*", "./lib/a/*.js"]
    : ["./lib/a.js", "./alt/x.js", "./lib/index.js"];
  const leaf = one(...paths, ...paths, null);
  const conditional = (inner) =>
    fc
      .array(
        fc.tuple(one("import", "require", "node", "module-sync", "browser", "default"), inner),
        {
          minLength: 1,
          maxLength: 3,
        },
      )
      .map(Object.fromEntries);
  return fc.oneof(
    leaf,
    conditional(leaf),
    conditional(conditional(leaf)),
    one(...paths).map((path) => [path]),
  );
};
const tableOf = (keys) =>
  some(...keys).chain((chosen) =>
    fc.record(Object.fromEntries(chosen.map((key) => [key, targetFor(key)])), {
      noNullPrototype: true,
    }),
  );
const ENDS = [
  "",
  "/a",
  "/a/x",
  "/a/x.js",
  "/b/x",
  "/x",
  "/x.js",
  "/x.min",
  "/lib/a",
  "/lib/a/",
  "/lib/x.js",
  "/alt",
];

const layouts = (suffixes) => ({
  files: filesOf(suffixes),
  exports: fc.option(tableOf([".", "./a", "./*", "./a/*", "./*.js", "./a/*.js"]), {
    freq: 4,
    nil: undefined,
  }),
  imports: tableOf(["#m", "#m/*", "#m/a/*", "#m/*.js", "#m/a"]),
  main: one(undefined, "lib/main.js", "lib/main", "alt", "./lib/a"),
  type: one(undefined, "module"),
  isLinked: fc.boolean(),
});
const SPECIFIERS = ["dep", "@s/dep", "app", "#m", "../lib", ".."].flatMap((start) =>
  ENDS.map((end) => start + end),
);

function laidOut({ files, exports, imports, main, type, isLinked }, more) {
  const packageIn = (directory, name) => ({
    [`${directory}/package.json`]: JSON.stringify({ name, exports, imports, main, type }),
    ...Object.fromEntries(files.map((file) => [`${directory}/${file}`, "1"])),
  });
  return sandbox({
    ...packageIn(".", "app"),
    ...packageIn("node_modules/@s/dep", "@s/dep"),
    ...packageIn(isLinked ? "packages/dep" : "node_modules/dep", "dep"),
    ...(isLinked && { "node_modules/dep": { link: "../packages/dep" } }),
    ...more,
  });
}

/** Where the oracle finds nothing, a bundler or a loader may, so only what it finds is compared. */
function expectSame(importer, specifiers, answers) {
  const resolver = new ImportResolver();
  const found = specifiers.filter((_, at) => answers[at]);
  const pairs = (answerOf) => Object.fromEntries(found.map((each) => [each, answerOf(each)]));
  expect(pairs((each) => resolver.fileOf(each, importer))).toEqual(
    pairs((each) => answers[specifiers.indexOf(each)]),
  );
}

test.concurrent.for(sampled(layouts([".js", ".json"])))("Node, layout %#", async (layout) => {
  const root = laidOut(layout, {
    "src/m.mjs": `import fs from "node:fs"; import { fileURLToPath } from "node:url";
      const fileOf = (name) => { try { const file = fileURLToPath(import.meta.resolve(name)); return fs.statSync(file).isFile() && file; } catch {} };
      console.log(JSON.stringify(${JSON.stringify(SPECIFIERS)}.map(fileOf)));`,
    // In a process of its own, since Node warns of some of the drawn layouts.
    "src/m.cjs": `const fileOf = (name) => { try { return require.resolve(name); } catch {} };
      console.log(JSON.stringify(${JSON.stringify(SPECIFIERS)}.map(fileOf)));`,
  });
  const imported = JSON.parse((await node([join(root, "src/m.mjs")])).stdout);
  expectSame(join(root, "src/m.mjs"), SPECIFIERS, imported);
  const required = JSON.parse((await node([join(root, "src/m.cjs")])).stdout);
  expectSame(join(root, "src/m.cjs"), SPECIFIERS, required);
});

const aliasTargets = fc.shuffledSubarray(
  ["./lib/*", "./alt/*", "./lib/a/*", "${configDir}/alt/*", "../lib/*"],
  { minLength: 1 },
);
const CONFIGS = {
  ...layouts([".ts", ".tsx"]),
  paths: fc.dictionary(one("@/*", "@/a/*", "@/*.js", "@/a", "*", "dep/*"), aliasTargets, {
    noNullPrototype: true,
  }),
  baseUrl: one(undefined, ".", "lib", "${configDir}", null),
  place: one("own", "relative", "package", "field", "subpath", "linked", "list"),
};

/** The files by which tsconfig.json comes by some options. */
function configured(place, compilerOptions) {
  const base = `// shared\n${JSON.stringify({ compilerOptions }, null, 1).replace(/\n}$/, ",\n}")}`;
  const extending = (name, files) => ({
    "tsconfig.json": JSON.stringify({ extends: name }),
    ...files,
  });
  const manifest = (more) => ({
    "node_modules/base/package.json": JSON.stringify({ name: "base", ...more }),
  });
  return {
    own: { "tsconfig.json": base },
    relative: extending("./configs/base", { "configs/base.json": base }),
    package: extending("base", { ...manifest(), "node_modules/base/tsconfig.json": base }),
    field: extending("base", {
      ...manifest({ tsconfig: "t.json" }),
      "node_modules/base/t.json": base,
    }),
    subpath: extending("base/strict", {
      ...manifest({ exports: { "./strict": "./s.json" } }),
      "node_modules/base/s.json": base,
    }),
    linked: extending("base/t.json", {
      "node_modules/base": { link: "../configs" },
      "configs/package.json": "{}",
      "configs/t.json": base,
    }),
    list: extending(["./first.json", "./base.json"], {
      "first.json": '{ "compilerOptions": { "baseUrl": "alt" } }',
      "base.json": base,
    }),
  }[place];
}

test("an alias for every name leaves a # import to package.json", () => {
  const root = sandbox({
    "package.json": '{ "imports": { "#db": "./src/db.ts" } }',
    "tsconfig.json": '{ "compilerOptions": { "paths": { "*": ["./src/*"] } } }',
    ...{ "src/index.ts": "", "src/db.ts": "" },
  });
  const found = new ImportResolver().fileOf("#db", join(root, "src/index.ts"));
  expect(found).toBe(join(root, "src/db.ts"));
});

test.for(sampled(CONFIGS))("TypeScript, layout %#", ({ paths, baseUrl, place, ...layout }) => {
  const given = {
    module: "esnext",
    moduleResolution: "bundler",
    jsx: "preserve",
    outDir: "out",
    paths,
    baseUrl,
  };
  const root = laidOut(layout, { ...configured(place, given), "src/m.ts": "" });
  const [file, importer] = [join(root, "tsconfig.json"), join(root, "src/m.ts")];
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile(file, ts.sys.readFile).config,
    ts.sys,
    dirname(file),
    undefined,
    file,
  );
  const own = compilerOptionsIn(file);
  expect({ baseUrl: own.baseUrl, outDir: own.outDir }).toEqual({
    baseUrl: options.baseUrl,
    outDir: options.outDir,
  });
  const specifiers = [...SPECIFIERS, ...ENDS.map((end) => `@${end}`), "lib/a", "x"];
  const answerOf = (each) =>
    ts.resolveModuleName(each, importer, options, ts.sys).resolvedModule?.resolvedFileName;
  // Unlike Node, TypeScript tries the next condition where a file is missing. That program would not run.
  const isComparable = (each) =>
    !/^(#|app|dep|@s)/.test(each) ||
    !/\{.*\{/.test(JSON.stringify(each.startsWith("#") ? layout.imports : (layout.exports ?? "")));
  expectSame(
    importer,
    specifiers,
    specifiers.map((each) => isComparable(each) && answerOf(each)),
  );
});
