// Follows the guide and the README's first screen in an empty directory, and compares what is printed.
import fs from "node:fs";
import { dirname, join } from "node:path";
import { expect, inject, test } from "vitest";
import { checkout, sandbox, write } from "../support/files.ts";
import { attempt } from "../support/run.ts";

/** Sizes change with each release, and a diff's empty lines hold a space. */
const plain = (text) =>
  text
    .replace(/[\d.]+ MB/g, "some MB")
    .replace(/ +$/gm, "")
    .trim();

/** A block that starts with `// name` is a file. In a console block, each `$` line is followed by its output. */
async function follow(page, directory) {
  const cwd = write(join(sandbox(), directory), { "./": "" });
  fs.copyFileSync(inject("tarball"), join(cwd, "../from-root-0.1.0.tgz"));
  let commands = 0;
  for (const [, kind, body] of page.matchAll(/^```(\w+)\n(.*?)^```/gms)) {
    const [, name, text] = /^\/\/ (\S+)\n(.*)/s.exec(body) ?? [];
    if (name) write(cwd, { [name]: text });
    for (const step of kind === "console" ? body.split(/^\$ /m).slice(1) : []) {
      const [, command, shown] = /^(.*?)\n(.*)/s.exec(step);
      // ESLint is taken from this checkout, so that no registry is needed.
      const line = command.replace(
        / eslint$/,
        ` ${join(checkout, "node_modules/eslint")} --ignore-scripts`,
      );
      const env = { npm_config_offline: "true", npm_config_audit: "false" };
      const { status, stdout, stderr } = await attempt("sh", ["-c", line], { cwd, env });
      if (command.startsWith("npm ")) expect(status, stderr).toBe(0);
      else
        expect(plain(stderr + stdout).replaceAll(dirname(cwd), "/home/you"), command).toBe(
          plain(shown),
        );
      commands++;
    }
  }
  return commands;
}

const read = (name) => fs.readFileSync(join(checkout, name), "utf8");

test.concurrent("the guide", async () => {
  expect(await follow(read("docs/guide.md"), "shop")).toBeGreaterThan(9);
});

test.concurrent("the README's first screen", async () => {
  expect(await follow(read("README.md").split("\n## ")[0], "my-app")).toBeGreaterThan(2);
});
