// `ship --to` beside `cp -a` of the release that it writes.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { figure, interleave, ratio, write } from "./support.js";

export default async function ship(root) {
  const app = join(root, "ship");
  const names = Array.from({ length: 300 }, (_, n) => `package${n}`);
  write(join(app, ".project-root"), "");
  write(join(app, ".gitignore"), "dist\nnode_modules\n");
  write(
    join(app, "package.json"),
    JSON.stringify({ dependencies: Object.fromEntries(names.map((name) => [name, "*"])) }),
  );
  write(join(app, "dist/main.js"), 'require("package0");');
  for (const name of names) {
    write(join(app, "node_modules", name, "package.json"), JSON.stringify({ name }));
    for (let n = 1; n < 100; n++)
      write(join(app, "node_modules", name, `${n % 10}/${n}.js`), "x".repeat(n * 80));
  }
  const timed = (command, args) => () => {
    const copy = join(root, "copy");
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
    cp: timed("cp", ["-a", "."]),
    shipping: timed(process.execPath, [
      join(root, "node_modules/from-root/dist/cli.cjs"),
      "ship",
      "dist",
      "--to",
    ]),
  });
  figure(
    "30,000 files in 300 packages",
    `ship --to ${shipping.ms.toFixed(0)} ms, cp -a ${cp.ms.toFixed(0)} ms`,
  );
  ratio("  ship --to / cp -a", shipping.ms / cp.ms, { atMost: 2 });
}
