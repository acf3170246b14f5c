// A call in code that no tool made is compared with `import.meta.dirname`. The projects were never
// built, or only in part, and are full of namesakes.
import fs from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { project, write } from "../support/files.ts";
import { node } from "../support/run.ts";
import { draws, SEED, titled } from "./draw.ts";

const DIRECTORIES = [
  ...["test", "scripts", "examples", "bin", "tools", "__tests__", "src/lib", "test/lib"],
  ...["lib", "build", "out", "esm", "server", "compiled", "lib/cjs", "."],
];

const CALLS = {
  literal: '"settings.json"',
  computed: "name",
  nested: '"data", name',
  mkdirs: '"report", { mkdirs: true }',
  parent: '"cache/x", { mkdirs: "parent" }',
  climb: '"../shared.json"',
};

/** What a file has that no source has. */
const OWN = {
  name: (tag) => `const ${tag}Count = 1;\n`,
  string: (tag) => `String("${tag}Text");\n`,
  member: (tag) => `globalThis.${tag}Seen = true;\n`,
  comment: (tag) => `// This is ${tag}Note.\n`,
};

const SCRIPTS = {
  none: {},
  tsc: { build: "tsc", check: "tsc --noEmit" },
  flag: { build: "tsc -d --outDir made" },
  bundle: { build: "esbuild src/index.ts --bundle --outfile=build/bundle.js" },
  script: { build: "node build/index.js", docs: "jsdoc -d out" },
};

const PROJECT = {
  type: ["module", "commonjs"],
  language: ["ts", "js"],
  scripts: Object.keys(SCRIPTS),
  tsconfig: [false, "outDir", "noEmit", "inPlace"],
  isPartlyBuilt: [false, true],
  member: [false, true],
  ignoring: [false, "dist", "dist/ *.log /scratch build/Release"],
};
const FILE = {
  directory: DIRECTORIES,
  name: ["config", "index", "util/paths"],
  call: Object.keys(CALLS),
  own: [false, ...Object.keys(OWN)],
  header: [false, false, "own", "source"],
  hasData: [false, true],
  importsOther: [false, true],
};
const TSCONFIGS = {
  outDir: { outDir: "dist", rootDir: "src" },
  noEmit: { noEmit: true },
  inPlace: { rootDir: "." },
};

function moduleWith(call, isModule) {
  const ask = `(name) => fromHere(${CALLS[call]})`;
  return isModule
    ? `import { fromHere } from "from-root";\nexport const here = import.meta.dirname;\nexport const ask = ${ask};\n`
    : `const { fromHere } = require("from-root");\nexports.here = __dirname;\nexports.ask = ${ask};\n`;
}

const dataIn = (directory) =>
  ["settings.json", "data/settings.json", "report/", "cache/", "../shared.json"].map((name) => [
    join(directory, name),
    "",
  ]);

/** Gives all files, and the call of each that is written by hand and can be run. */
function filesFor(settings, drawn) {
  const { type, language } = settings;
  const files = {
    "package.json": JSON.stringify({ type, scripts: SCRIPTS[settings.scripts] }),
    ...(settings.tsconfig && {
      "tsconfig.json": JSON.stringify({ compilerOptions: TSCONFIGS[settings.tsconfig] }),
    }),
    ...(settings.ignoring && { ".gitignore": settings.ignoring.replaceAll(" ", "\n") }),
    [`src/other.${language}`]: "export const other = 1;\n",
  };
  const calls = {};
  const isModule = type === "module";
  for (const { name, call, importsOther } of drawn) {
    const source = `src/${name}.${language}`;
    const isEsm = isModule || language === "ts";
    const other = `import { other } from "${name.includes("/") ? ".." : "."}/other.js";\n`;
    files[source] = (importsOther && isEsm ? other : "") + moduleWith(call, isEsm);
    Object.assign(files, Object.fromEntries(dataIn(dirname(source))));
    if (language === "js") calls[source] = call;
  }
  for (const [index, { directory, name, call, own, header, hasData }] of drawn.entries()) {
    const file = join(directory, `${name}.js`);
    const named = { own: file, source: `src/${name}.${language}` }[header];
    files[file] =
      (named ? `// ${named}\n` : "") +
      moduleWith(call, isModule) +
      (OWN[own]?.(`file${"abcdef"[index]}`) ?? "");
    if (hasData) Object.assign(files, Object.fromEntries(dataIn(dirname(file))));
    calls[file] = call;
  }
  return { files, calls };
}

function buildPartly(home, language) {
  const sources = fs.readdirSync(join(home, "src")).filter((name) => name.endsWith(`.${language}`));
  for (const name of sources.slice(1)) {
    const { code } = transformSync(fs.readFileSync(join(home, "src", name)), { loader: language });
    write(home, { [`dist/${basename(name, `.${language}`)}.js`]: code });
  }
}

const RUNNER = `import { join } from "node:path";
  const answers = {};
  for (const [file, segments] of Object.entries(JSON.parse(process.argv[2]))) {
    const { here, ask } = await import(join(process.argv[3], file));
    const given = await Promise.resolve().then(() => [ask("settings.json")]).catch((error) => [error.code]);
    answers[file] = { given: given[0], right: join(here, ...segments) };
  }
  console.log(JSON.stringify(answers));`;

const segmentsOf = (call) =>
  JSON.parse(`[${CALLS[call].replace(/, \{.*/, "").replace("name", '"settings.json"')}]`);

/**
 * "Built, or written by hand" in docs/deciding.md: in `build`, `out` or `lib`, nothing tells a file from
 * the output of its TypeScript namesake, unless the package declares its output elsewhere.
 */
function mayBeCompiled(file, { scripts, tsconfig }, files) {
  const isDeclared = ["flag", "bundle"].includes(scripts) || tsconfig === "outDir";
  const name = /^(?:build|out|lib)\/(?:cjs\/)?(.*)\.js$/.exec(file)?.[1];
  return !isDeclared && `src/${name}.ts` in files;
}

const cases = titled(draws(PROJECT, Number(process.env.RUNS ?? 12))).map(([title, draw], index) => [
  `${index} ${title}`,
  draw,
  draws(FILE, 6, undefined, SEED * 100_003 + index),
]);

test.concurrent.for(cases)("%s", async ([, settings, drawn]) => {
  const root = project({ "run.mjs": RUNNER });
  const home = join(root, settings.member ? "packages/api" : ".");
  const { files, calls } = filesFor(settings, drawn);
  write(home, files);
  if (settings.isPartlyBuilt) buildPartly(home, settings.language);

  const asked = Object.entries(calls).map(([file, call]) => [file, segmentsOf(call)]);
  const args = [join(root, "run.mjs"), JSON.stringify(Object.fromEntries(asked)), home];
  const { stdout, stderr } = await node(args);
  const answers = Object.entries(JSON.parse(stdout));
  expect(answers).toHaveLength(asked.length);
  const isAllowed = (file, { given, right }) => {
    if (!mayBeCompiled(file, settings, files)) return false;
    // With ignore rules that spare it, the call may be refused. With none, the file counts as compiled.
    if (settings.ignoring) return given === "ERR_CALLER_NOT_FOUND";
    const source = join(home, file.replace(/^\w+\/(cjs\/)?/, "src/"));
    return given === join(dirname(source), relative(join(home, dirname(file)), right));
  };
  const wrong = answers.filter(
    ([file, each]) => each.given !== each.right && !isAllowed(file, each),
  );
  expect({ wrong, stderr }, JSON.stringify(wrong) + stderr).toEqual({ wrong: [], stderr: "" });
});
