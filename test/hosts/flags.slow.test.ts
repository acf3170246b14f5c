// Which of Node's flags take a value, compared with each version's own help.
import { join } from "node:path";
import { expect, test } from "vitest";
import { scriptIndexIn } from "../../src/shared/text/commands.ts";
import { project, sandbox } from "../support/files.ts";
import { run } from "../support/run.ts";
import { trace } from "../tools/trace/tracing.ts";
import { node22, node24, node26 } from "./runtimes.ts";

/** These run no script, or take a value only in some versions. */
const APART = /^(-|--|-[ep]|--(eval|print|run|test|experimental-(default-)?config-file))$/;

test.concurrent.for([process.execPath, node22, node24, node26])("the flags of %s", async (node) => {
  const { stdout } = await run(node, ["--help"]);
  const wrong = Array.from(stdout.matchAll(/^ {2}(-[\w-]*(?:, -[\w-]+)*)(=)?/gm)).flatMap(
    ([, names, equals]) =>
      names.split(", ").filter((flag) => {
        const script = scriptIndexIn(["node", flag, "a.js", "b.js"]);
        return !APART.test(flag) && script !== (equals ? 3 : 2);
      }),
  );
  expect(stdout).toContain("--unhandled-rejections=");
  expect(wrong.join(" ")).toBe("");
});

test.concurrent("a worker's fromApp finds the script behind a flag and its value", async () => {
  const root = project({
    "main.js": 'new (require("worker_threads").Worker)(__dirname + "/lib/w.js", { execArgv: [] });',
    "lib/.project-root": "",
    "lib/w.js": 'console.log(require("from-root").fromApp());',
  });
  const args = ["--unhandled-rejections", "strict", join(root, "main.js")];
  expect((await run(process.execPath, args, { cwd: sandbox() })).stdout).toBe(`${root}\n`);
});

test.concurrent.for([node24, node26])(
  "trace keeps the preloads of the default config file under %s",
  async (node) => {
    const root = project({
      "node.config.json": '{ "nodeOptions": { "require": ["./first.cjs"] } }',
      "first.cjs": 'console.log("first");',
      "main.js": "",
    });
    const { stdout } = await trace(root, [
      "--",
      node,
      "--experimental-default-config-file",
      "main.js",
    ]);
    expect(stdout).toBe("first\n");
  },
);
