// A project whose modules read and write beside themselves, and the edits that people make to it.

export const MODULES = { A: "a", B: "b/deep" };

/** Each call's segments. Those that write give `mkdirs` too. Much of the data is named like code. */
const CALLS = {
  read: { segments: ["data.txt"] },
  directory: { segments: [] },
  climb: { segments: ["../shared/page.txt"] },
  code: { segments: ["routes"] },
  upload: { segments: ["uploads"], mkdirs: true },
  database: { segments: ["db", "app.sqlite"], mkdirs: "parent" },
  asset: { segments: ["data", "n.json"], mkdirs: "parent" },
  likeModule: { segments: ["m"], mkdirs: true },
};

/** What the modules hold. An edit changes this, and `sourcesOf` then gives the new files. */
export const firstState = () => ({
  comment: "Reads its files.",
  hasExtraModule: false,
  calls: { A: structuredClone(CALLS), B: structuredClone(CALLS) },
});

export const EDITS = {
  "reword a comment": (state, step) => (state.comment = `Quite another text, number ${step}.`),
  "change a string": (state, step) => (state.calls.A.read.segments = [`other${step}.txt`]),
  "add a call": (state, step) =>
    (state.calls.B[`more${step}`] = { segments: [`log${step}`], mkdirs: true }),
  "remove a call": (state) => delete state.calls.A.climb,
  "add a module": (state) => (state.hasExtraModule = true),
};

function moduleWith(letter, state) {
  const lines = Object.entries(state.calls[letter]).map(([name, { segments, mkdirs }]) => {
    const args = [...segments, ...(mkdirs ? [{ mkdirs }] : [])].map((each) => JSON.stringify(each));
    return `  note("${letter}", "${name}", () => [fromHere(${args.join(", ")})]);`;
  });
  const hasExtra = letter === "A" && state.hasExtraModule;
  return [
    'import { fromHere } from "from-root";',
    'import "./db/index.js";',
    'import "./routes/home.js";',
    ...(hasExtra ? ['import "../extra/e.js";'] : []),
    `\n// ${state.comment}\nexport function run${letter}(note) {\n${lines.join("\n")}\n}\n`,
  ].join("\n");
}

const MAIN = `import { runA } from "./a/m.js";
import { runB } from "./b/deep/m.js";

for (const run of [runA, runB]) run(globalThis.note);
`;

export function sourcesOf(state, language) {
  const files = { main: MAIN, other: 'export { runA } from "./a/m.js";\n' };
  for (const [letter, directory] of Object.entries(MODULES)) {
    files[`${directory}/m`] = moduleWith(letter, state);
    files[`${directory}/db/index`] = `globalThis.database${letter} = process.pid;\n`;
    files[`${directory}/routes/home`] = `globalThis.home${letter} = process.pid;\n`;
  }
  if (state.hasExtraModule)
    files["extra/e"] =
      'import { fromHere } from "from-root";\nglobalThis.extra = () => fromHere("e.txt");\n';
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [`src/${name}.${language}`, text]),
  );
}

/** Only one module comes with a `data` directory. The other makes its own. */
export const DATA = {
  "src/a/data.txt": "a",
  "src/a/data/n.json": "",
  "src/b/deep/data.txt": "b",
  "src/shared/page.txt": "page",
  "src/b/shared/page.txt": "page",
};

/** A preload. It prints each call's result, and leaves the run's token at each path that is for writing. */
export const NOTE = `const fs = require("node:fs");
const calls = JSON.parse(process.env.CALLS);
globalThis.note = (letter, name, call) => {
  const { mkdirs } = calls[letter][name];
  try {
    const [path] = call();
    const file = mkdirs === true ? path + "/kept" : path;
    if (mkdirs) fs.appendFileSync(file, process.env.TOKEN + letter + "\\n");
    console.log(JSON.stringify({ letter, name, path, written: mkdirs && file }));
  } catch (error) {
    console.log(JSON.stringify({ letter, name, error: error.code }));
  }
};
`;
