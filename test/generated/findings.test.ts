// Each finding of `check` is compared with its program, which must then fail.
import { join } from "node:path";
import { expect, test } from "vitest";
import { check } from "../../src/tools/analysis/check.ts";
import { project } from "../support/files.ts";
import { node } from "../support/run.ts";
import { draws, SEED } from "./draw.ts";

/** Each gives statements that use the path `p`. The first few are sure to fail without the file. */
const NEEDS = {
  read: (p) => `fs.readFileSync(${p});`,
  promise: (p) => `await fs.promises.readFile(${p});`,
  open: (p) => `fs.closeSync(fs.openSync(${p}, "r"));`,
  copy: (p, at) => `fs.copyFileSync(${p}, fromRoot("copy${at}"));`,
  helper: (p) => `load(${p});`,
};
const USES = {
  ...NEEDS,
  tested: (p) => `if (fs.existsSync(${p})) fs.readFileSync(${p});`,
  caught: (p) => `try { fs.readFileSync(${p}); } catch {}`,
  shown: (p) => `console.error("see", ${p});`,
  told: (p) => `console.error(\`see \${${p}}\`);`,
  library: (p) => `optional({ places: [${p}, fromRoot("data")] });`,
  written: (p) => `fs.writeFileSync(${p}, "");`,
};
const WAYS = {
  plain: (name, more) => ["", `fromRoot("data/${name}"${more})`],
  here: (name, more) => ["", `fromHere("..", "data", "${name}"${more})`],
  constant: (name, more) => [`const name = "${name}";`, `fromRoot("data", name${more})`],
  joined: (name) => ["", `join(DATA, "${name}")`],
  barrel: (name) => ["", `all.at("${name}")`],
  looped: (name) => [`let name = "gone"; for (name of ["${name}"]);`, `join(DATA, name)`],
  shadowed: (name) => [`const name = "${name}"; { const name = "gone"; }`, `join(DATA, name)`],
};
const CALL = {
  use: Object.keys(USES),
  way: Object.keys(WAYS),
  isThere: [true, false, false],
  mkdirs: [false, false, false, true, "parent"],
};

test.concurrent.for(Array.from({ length: Number(process.env.RUNS ?? 3) }))(
  "program %#",
  async (_, { task }) => {
    const calls = draws(CALL, 25, undefined, SEED * 10_000 + Number(/\d+/.exec(task.name)));
    const lines = calls.map(({ use, way, isThere, mkdirs }, at) => {
      const more = mkdirs && !isThere ? `, { mkdirs: ${JSON.stringify(mkdirs)} }` : "";
      const [before, path] = WAYS[way](isThere ? "present.txt" : `unheard-of-${at}.bin`, more);
      return `async () => { ${before} ${USES[use](path, at)} },`;
    });
    const head = `import fs from "node:fs"; import { join } from "node:path"; import optional from "optional"; import { fromHere, fromRoot } from "from-root"; import { DATA, load } from /* own */ "#paths"; import * as all from "./all.js";`;
    const root = project({
      "package.json": '{ "type": "module", "imports": { "#*": "./src/*.js" } }',
      "node_modules/optional/index.js": "module.exports = () => {};",
      "data/present.txt": "",
      "src/all.js": 'export * from "./paths.js";',
      "src/paths.js": `import fs from "node:fs"; import { fromRoot } from "from-root";
      export const DATA = fromRoot("data"), at = (name) => fromRoot("data", name), load = (file) => fs.readFileSync(file);`,
      "src/m.js": `${head} const lines = [\n${lines.join("\n")}\n];
      const failed = []; for (const [at, line] of lines.entries()) await line().catch(() => failed.push(at)); console.log(JSON.stringify(failed));`,
    });
    const found = check(root).findings.map(({ line }) => lines[line - 2]);
    const failed = JSON.parse((await node([join(root, "src/m.js")])).stdout).map((at) => lines[at]);
    expect(failed).toEqual(expect.arrayContaining(found));
    const isPlain = (line) => {
      const { use, way } = calls[lines.indexOf(line)];
      return use in NEEDS && way !== "looped" && !line.includes("parent");
    };
    expect(found).toEqual(expect.arrayContaining(failed.filter(isPlain)));
  },
);
