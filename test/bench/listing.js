// from-root/project against globby and git.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { globby } from "globby";
import { figure, interleave, measureIn, ratio, write } from "./support.js";

const TOP_RULES =
  "node_modules/ dist/ coverage/ .cache/ *.log *.tmp *.swp *.pid .env .env.* !.env.example .DS_Store /tmp **/generated/*.js *.tsbuildinfo";

/** Packages of 500 files in 25 directories, each with an ignore file. About a fifth is ignored. */
function makeTree(top, count) {
  write(join(top, ".gitignore"), TOP_RULES.replaceAll(" ", "\n"));
  execFileSync("git", ["init", "-q"], { cwd: top });
  for (let number = 0; number < count / 500; number++) {
    const base = join(top, "packages", `package-${number}`);
    write(join(base, ".gitignore"), "/build\n*.snap\n!file-1.snap\n");
    for (const path of [
      "dist",
      "build",
      ...Array.from({ length: 23 }, (_, n) => `src/area-${n % 4}/part-${n}`),
    ]) {
      mkdirSync(join(base, path), { recursive: true });
      for (let n = 0; n < 20; n++)
        writeFileSync(join(base, path, `file-${n}.${["log", "snap", "snap"][n] ?? "ts"}`), "");
    }
  }
  return top;
}

function gitList(cwd) {
  const args = ["-c", "core.excludesFile=", "ls-files", "-z", "--others", "--exclude-standard"];
  return execFileSync("git", args, { cwd, encoding: "utf8", maxBuffer: Infinity })
    .split("\0")
    .slice(0, -1);
}

const probe = `const { listFilesSync } = require("from-root/project"), before = process.memoryUsage.rss(), start = performance.now();
const count = listFilesSync({ root: process.argv[2] }).length, ms = performance.now() - start;
console.log(JSON.stringify({ count, ms, mb: (process.memoryUsage.rss() - before) / 1e6 }));`;

export default async function listing(app) {
  const { listFiles, listFilesSync } = createRequire(join(app, "index.js"))("from-root/project");
  const root = makeTree(join(app, "small"), 50_000);
  const expected = gitList(root).sort();
  const timed = (list) => async () => {
    const start = performance.now();
    const files = await list();
    const ms = performance.now() - start;
    assert.deepEqual(files.sort(), expected);
    return { ms };
  };
  const results = await interleave(7, {
    listFiles: timed(() => listFiles({ root })),
    listFilesSync: timed(() => listFilesSync({ root })),
    globby: timed(() => globby("**", { cwd: root, gitignore: true, dot: true, ignore: [".git"] })),
    git: timed(() => gitList(root)),
  });
  for (const [name, { ms }] of Object.entries(results))
    figure(`${name}, 50,000 files`, `${ms.toFixed(0)} ms`);
  for (const name of ["listFiles", "listFilesSync"]) {
    ratio(`globby / ${name}`, results.globby.ms / results[name].ms, { atLeast: 4 });
    ratio(`${name} / git ls-files`, results[name].ms / results.git.ms, { atMost: 3 });
  }

  const script = write(join(app, "list.cjs"), probe);
  const trees = { small: root, large: makeTree(join(app, "large"), 500_000) };
  const { small, large } = await interleave(3, {
    small: () => measureIn(script, trees.small),
    large: () => measureIn(script, trees.large),
  });
  assert.deepEqual([small.count, large.count], [expected.length, gitList(trees.large).length]);
  for (const [label, { ms, mb }] of [
    ["50,000", small],
    ["500,000", large],
  ])
    figure(
      `a fresh process, ${label} files`,
      `${ms.toFixed(0)} ms, ${mb.toFixed(0)} MB more resident`,
    );
  ratio("time for each file, 500,000 / 50,000", large.ms / small.ms / 10, { atMost: 1.25 });
  ratio("memory for each file, 500,000 / 50,000", large.mb / small.mb / 10, { atMost: 1.25 });
}
