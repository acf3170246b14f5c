// Follows the guide and the README in an empty directory, and compares what is printed.
import fs from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { checkout, project, sandbox, write } from "../support/files.ts";
import { pack } from "../support/pack.ts";
import { attempt, run, tool } from "../support/run.ts";
import { outcome, sample } from "../support/sample.ts";

/** Sizes change with each release, and a diff's empty lines hold a space. */
const plain = (text) =>
  text
    .replace(/[\d.]+ MB/g, "some MB")
    .replace(/ +$/gm, "")
    .trim();

/** A block that starts with `// name` is a file. In a console block, each `$` line is followed by its output. */
async function follow(page, directory) {
  const cwd = write(join(sandbox(), directory), { "./": "" });
  fs.copyFileSync(pack().tarball, join(cwd, "../from-root-0.2.0.tgz"));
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

test.concurrent("the README", async () => {
  expect(await follow(read("README.md"), "my-app")).toBeGreaterThan(2);
});

test.concurrent("the guide's line for a bundler", async () => {
  const [, config] = /^```js\n\/\/ vite.config.mjs\n(.*?)^```/ms.exec(read("docs/guide.md"));
  const root = sample({ "vite.config.mjs": config });
  await run(tool("vite"), ["build", "--ssr", "src/main.js", "--minify"], { cwd: root });
  expect(await outcome(root, "dist/main.mjs")).toEqual(["src/a/x", "src/b/x"]);
});

test.concurrent("the set-up of ESLint for TypeScript", async () => {
  const [, config] = /^```js\n\/\/ eslint.config.mjs, for TypeScript\n(.*?)^```/ms.exec(
    read("docs/check.md"),
  );
  const cwd = project({
    "eslint.config.mjs": config,
    "node_modules/typescript-eslint": { link: join(checkout, "node_modules/typescript-eslint") },
    "m.ts": 'import { fromRoot } from "from-root";\nexport const a: string = fromRoot("none");',
  });
  expect((await attempt(tool("eslint"), ["m.ts"], { cwd })).stdout).toContain("from-root/check");
});
