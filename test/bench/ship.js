// `ship --to` beside `cp -a` of the release that it writes.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { figure, interleave, ratio, showingPeak, write } from "./support.js";

const names = Array.from({ length: 300 }, (_, n) => `package${n}`);

function trackAll(cwd) {
  for (const args of [["init"], ["add", "-A"]]) execFileSync("git", args, { cwd, stdio: "ignore" });
}

/** Each writes 30,000 files into an application, and gives its dependencies. */
const LAYOUTS = {
  "30,000 files in 300 packages"(app) {
    write(join(app, "dist/main.js"), 'require("package0");');
    for (const name of names) {
      write(join(app, "node_modules", name, "package.json"), JSON.stringify({ name }));
      for (let n = 1; n < 100; n++)
        write(join(app, "node_modules", name, `${n % 10}/${n}.js`), "x".repeat(n * 80));
    }
    return names;
  },
  "30,000 modules in the output"(app) {
    for (const name of names)
      for (let n = 0; n < 100; n++) {
        const next = (n + 1) % 100;
        const code = `const next = require("../${next % 10}/${next}.js");\n`;
        write(
          join(app, "dist", name, `${n % 10}/${n}.js`),
          code + "exports.a = next.a + 1;\n".repeat(3 * n + 3),
        );
      }
    return [];
  },
  "30,000 committed files"(app) {
    write(join(app, "dist/main.js"), "");
    for (const name of names)
      for (let n = 0; n < 100; n++)
        write(
          join(app, "content", name, `${n % 10}/${n}.${n % 2 ? "md" : "json"}`),
          "x".repeat(n * 80),
        );
    trackAll(app);
    return [];
  },
};

export default async function ship(root) {
  for (const [title, fill] of Object.entries(LAYOUTS)) await measure(root, title, fill);
  const [small, large] = [30, 300].map((kB) => peakOf(root, 3000, kB));
  figure("peak memory, 3,000 committed files of 30 kB", `${small.toFixed(0)} MB`);
  ratio("  with files ten times as large", large / small, { atMost: 1.1 });
  figure("  with ten times as many files", `${peakOf(root, 30_000, 30).toFixed(0)} MB`);
}

/** The most resident memory, in MB, while committed files go into a release. */
function peakOf(root, count, kB) {
  const app = join(root, "ship");
  write(join(app, ".gitignore"), "dist\n");
  write(join(app, "dist/main.js"), "");
  for (let n = 0; n < count; n++)
    write(join(app, `content/${n % 300}/${n}.md`), "x".repeat(kB * 1000));
  trackAll(app);
  const args = [
    ...showingPeak(root),
    join(root, "node_modules/from-root/dist/cli.cjs"),
    "ship",
    "dist",
    "--to",
    "release",
  ];
  const output = execFileSync(process.execPath, args, { cwd: app, encoding: "utf8" });
  assert.equal(readdirSync(join(app, "release/content/0")).length, count / 300);
  rmSync(app, { recursive: true });
  return output.trim().split("\n").at(-1) / 1000;
}

async function measure(root, title, fill) {
  const app = join(root, "ship");
  write(join(app, ".project-root"), "");
  write(join(app, ".gitignore"), "dist\nnode_modules\n");
  const dependencies = Object.fromEntries(fill(app).map((name) => [name, "*"]));
  write(join(app, "package.json"), JSON.stringify({ dependencies }));
  const timed = (command, args) => () => {
    const copy = join(root, "copy");
    mkdirSync(copy);
    execFileSync("sync");
    const start = performance.now();
    execFileSync(command, [...args, copy], { cwd: app });
    const ms = performance.now() - start;
    assert(
      readdirSync(copy, { recursive: true, withFileTypes: true }).filter((each) => each.isFile())
        .length >= 30_000,
    );
    rmSync(copy, { recursive: true });
    return { ms };
  };
  const { cp, shipping } = await interleave(7, {
    cp: timed("cp", ["-a", ...readdirSync(app).filter((name) => name !== ".git")]),
    shipping: timed(process.execPath, [
      join(root, "node_modules/from-root/dist/cli.cjs"),
      "ship",
      "dist",
      "--to",
    ]),
  });
  figure(title, `ship --to ${shipping.ms.toFixed(0)} ms, cp -a ${cp.ms.toFixed(0)} ms`);
  ratio("  ship --to / cp -a", shipping.ms / cp.ms, {
    atMost: title.includes("committed") ? 2.5 : 2,
  });
  rmSync(app, { recursive: true });
}
