// Runs the generated builds on the newest version of every tool. `SEED` and `RUNS` vary them.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const TOOLS = [
  ...["typescript7@npm:typescript", "@swc/core", "@babel/core", "@babel/preset-typescript"],
  ...["@babel/plugin-transform-modules-commonjs", "esbuild", "rollup", "rolldown", "tsdown"],
  ...["@rollup/plugin-node-resolve", "@rollup/plugin-terser", "vite", "webpack"],
  ...["@vercel/ncc", "bun"],
];

const checkout = join(import.meta.dirname, "../../..");
const NEWEST_TOOLS = fs.mkdtempSync(join(tmpdir(), "from-root-newest-"));
const passes = (line, cwd) =>
  spawnSync(line[0], line.slice(1), {
    cwd,
    env: { RUNS: "300", ...process.env, NEWEST_TOOLS },
    stdio: "inherit",
  }).status === 0;

try {
  fs.writeFileSync(join(NEWEST_TOOLS, "package.json"), "{}");
  const newest = TOOLS.map((name) => `${name}@latest`);
  const vitest = "npx vitest run -c .config/vitest.config.js --project slow".split(" ");
  const isSound =
    passes(["npm", "install", "--force", "--no-audit", ...newest], NEWEST_TOOLS) &&
    passes(["npm", "ls", "--depth=0", "--legacy-peer-deps"], NEWEST_TOOLS) &&
    passes([...vitest, "test/generated/builds.slow"], checkout);
  process.exitCode = isSound ? 0 : 1;
} finally {
  fs.rmSync(NEWEST_TOOLS, { recursive: true, force: true });
}
