// What the plugin adds to a build, `check`, and the installed size.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { execFileSync } from "node:child_process";
import { checkout, figure, interleave, ratio, showingPeak, write } from "./support.js";

const lines = (n) =>
  Array.from(
    { length: 12 },
    (_, at) =>
      `export function g${at}(left: number, right: string): number {\n  return left * ${n} + right.length - ${at};\n}\n`,
  ).join("");

/** Writes modules of 36 lines of TypeScript, of which one in `every` calls the library. */
function writeModules(directory, count, every) {
  return Array.from({ length: count }, (_, n) => {
    const name = `${n % 100}/m${n}.ts`;
    const call =
      n % every === 0
        ? 'import { fromHere } from "from-root";\nexport const path = fromHere("data.csv");\n'
        : "";
    if (call) write(join(directory, name, "../data.csv"), "");
    write(join(directory, name), call + lines(n));
    return `export * as m${n} from "./${name}";\n`;
  }).join("");
}

function timed(cwd, ...args) {
  const start = performance.now();
  const output = execFileSync(process.execPath, args, { cwd, encoding: "utf8" });
  return { ms: performance.now() - start, output };
}

async function viteBuild(root) {
  const app = join(root, "vite");
  write(join(app, "src/main.ts"), writeModules(join(app, "src"), 2000, 100));
  write(join(app, "plain.config.mjs"), "export default {};");
  write(
    join(app, "bound.config.mjs"),
    'import fromRoot from "from-root/vite";\nexport default { plugins: [fromRoot()] };',
  );
  const contender = (name, sites) => () => {
    const { ms } = timed(
      app,
      join(checkout, "node_modules/vite/bin/vite.js"),
      "build",
      "--ssr",
      "src/main.ts",
      "-c",
      `${name}.config.mjs`,
    );
    const [output] = readdirSync(join(app, "dist"));
    assert.equal(
      readFileSync(join(app, "dist", output), "utf8").split("from-root:1:").length - 1,
      sites,
    );
    return { ms };
  };
  const { plain, bound } = await interleave(21, {
    plain: contender("plain", 0),
    bound: contender("bound", 20),
  });
  figure(
    "vite build of 2,000 modules, 20 of which call us",
    `${plain.ms.toFixed(0)} ms, with the plugin ${bound.ms.toFixed(0)} ms`,
  );
  ratio("  with the plugin / without", bound.ms / plain.ms, { atMost: 1.05 });
}

async function check(root) {
  const app = join(root, "check");
  write(join(app, ".project-root"), "");
  writeModules(join(app, "src"), 10_000, 50);
  const read =
    'for (const file of require("from-root/project").listFilesSync()) require("fs").readFileSync(file, "utf8");';
  const { reading, checking } = await interleave(9, {
    reading: () => ({ ms: timed(app, "-e", read).ms }),
    checking() {
      const { ms, output } = timed(app, join(root, "node_modules/from-root/dist/cli.cjs"), "check");
      assert.equal(output, "200 calls, 0 problems, 0 unread.\n");
      return { ms };
    },
  });
  figure(
    "10,000 source files, 200 of which call us",
    `check ${checking.ms.toFixed(0)} ms, listing and reading ${reading.ms.toFixed(0)} ms`,
  );
  ratio("  check / listing and reading", checking.ms / reading.ms, { atMost: 3 });
}

function memoryOfCheck(root) {
  const app = join(root, "memory");
  write(join(app, ".project-root"), "");
  writeModules(join(app, "src"), 3000, 1);
  const [counts, peak] = timed(
    app,
    ...showingPeak(root),
    join(root, "node_modules/from-root/dist/cli.cjs"),
    "check",
  ).output.split("\n");
  assert.equal(counts, "3000 calls, 0 problems, 0 unread.");
  ratio(`check of 3,000 that call us, ${(peak / 1000).toFixed(0)} MB / 250 MB`, peak / 250_000, {
    atMost: 1,
  });
}

export default async function build(root) {
  await viteBuild(root);
  await check(root);
  memoryOfCheck(root);
  const files = readdirSync(join(root, "node_modules/from-root"), {
    recursive: true,
    withFileTypes: true,
  }).filter((entry) => entry.isFile());
  const size = files.reduce(
    (sum, { parentPath, name }) => sum + statSync(join(parentPath, name)).size,
    0,
  );
  ratio(`the installed size, ${(size / 1e6).toFixed(2)} MB / 1.8 MB`, size / 1.8e6, { atMost: 1 });
}
