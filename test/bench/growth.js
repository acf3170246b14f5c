// Shapes of input whose cost could grow faster than they do. Ten times the input may take twelve times as long.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { figure, interleave, ratio, write } from "./support.js";

const HEAD = 'import fs from "node:fs"; import { fromRoot } from "from-root";\n';
const upTo = (count) => Array.from({ length: count }, (_, n) => n);
const lines = (count, line) => upTo(count).map(line).join("\n");

/** Each has its smaller size and its command, writes a project, and gives what the command has to print. */
const SHAPES = {
  "check: modules that import from a barrel of as many": [
    100,
    "check",
    (app, count) => {
      write(
        join(app, "lib/index.js"),
        lines(count, (n) => `export * from "./m${n}.js";`),
      );
      for (const n of upTo(count)) {
        const rest = lines(30, (at) => `export const f${n}_${at} = (a) => a + ${at};`);
        write(join(app, `lib/m${n}.js`), `${HEAD}export const p${n} = fromRoot("lib");\n${rest}`);
        write(
          join(app, `use/u${n}.js`),
          `${HEAD}import { p${n} } from "../lib/index.js";\nfs.statSync(p${n} + "/gone.txt");`,
        );
      }
      return `${count} problems`;
    },
  ],
  "check: typos in a directory of as many files": [
    500,
    "check",
    (app, count) => {
      for (const n of upTo(count)) write(join(app, `data/page-${n}.html`), "");
      write(join(app, "m.js"), HEAD + lines(count, (n) => `use(fromRoot("data/pgae-${n}.html"));`));
      return `${count} problems`;
    },
  ],
  "migrate: paths in one generated file": [
    1000,
    "migrate",
    (app, count) => {
      write(join(app, "data/a.txt"), "");
      const line = (n) =>
        `// ${n}\nconst d${n} = "data/a.txt";\nexports.p${n} = [path.join(__dirname, "data"), fs.readFileSync(d${n})];`;
      write(
        join(app, "m.js"),
        `const fs = require("fs"), path = require("path");\n${lines(count, line)}`,
      );
      return `${2 * count} paths`;
    },
  ],
  "migrate: strings in one sum": [
    500,
    "migrate",
    (app, count) => {
      const sum = Array.from({ length: count }, (_, n) => `"part ${n}"`).join(" +\n");
      write(join(app, "m.js"), `exports.text = ${sum};\nexports.file = __dirname + "/a.txt";`);
      return "1 path";
    },
  ],
};

export default async function growth(root) {
  const cli = join(root, "node_modules/from-root/dist/cli.cjs");
  for (const [at, [title, [size, command, fill]]] of Object.entries(SHAPES).entries()) {
    const contender = (count) => {
      const cwd = join(root, `growth/${at}-${count}`);
      write(join(cwd, ".project-root"), "");
      const expected = fill(cwd, count);
      return () => {
        const start = performance.now();
        const { stdout } = spawnSync(process.execPath, [cli, command], { cwd, maxBuffer: 2 ** 28 });
        assert(stdout.includes(expected), `${stdout.subarray(-300)}`);
        return { ms: performance.now() - start };
      };
    };
    const { small, large } = await interleave(3, {
      small: contender(size),
      large: contender(10 * size),
    });
    figure(title, `${size}: ${small.ms.toFixed(0)} ms, ${10 * size}: ${large.ms.toFixed(0)} ms`);
    ratio("  ten times the input", large.ms / small.ms, { atMost: 12 });
  }
}
