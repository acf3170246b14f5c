import { win32 } from "node:path";
import { afterAll } from "vitest";
import { sandbox } from "../support/files.ts";
import { pack } from "../support/pack.ts";
import { run } from "../support/run.ts";
import { nodeRows, testHosts } from "./app.ts";
import {
  bun,
  bun13,
  deno,
  node22,
  node24,
  node26,
  onDriveZ,
  pnpm,
  stopWine,
  windowsNode,
} from "./runtimes.ts";

afterAll(stopWine);

const LOST = ["ERR_CALLER_NOT_FOUND", "ERR_CALLER_NOT_FOUND"];

/** Ways to build the app. Each gives the file to run. */
const builds = {
  TypeScript: async () => "src/main.ts",
  "ESM from tsc": async (app) => (await app.tsc("module"), "dist/main.js"),
  "CommonJS from tsc": async (app) => (await app.tsc("commonjs"), "dist/main.js"),
  "a minified ESM bundle": async (app) => (
    await app.esbuild("src/main.ts", "dist/b.mjs", "--format=esm", "--minify"),
    "dist/b.mjs"
  ),
  "a CJS bundle": async (app) => (await app.esbuild("src/main.ts", "dist/b.cjs"), "dist/b.cjs"),
  async "deployed: only dist/ and a marker"(app) {
    await app.deployCompiled();
    return "dist/main.js";
  },
};

function rows(label, host, without = /^$/) {
  const chosen = Object.entries(builds).filter(([name]) => !without.test(name));
  return Object.fromEntries(
    chosen.map(([name, build]) => [
      `${label}, ${name}`,
      async (app) => host(app, await build(app)),
    ]),
  );
}

const bunBuild = (app) =>
  run(
    bun,
    ["build", "src/main.ts", "--target=bun", "--minify", "--sourcemap=linked", "--outdir=dist"],
    { cwd: app.root },
  );
const noTailCalls = { env: { BUN_JSC_useTailCalls: "0" } };

testHosts({
  ...nodeRows("Node 22", node22),
  ...nodeRows("Node 24", node24),
  ...nodeRows("Node 26", node26),
  ...rows(
    "Node 24 with type stripping",
    (app, file) => app.run(node24, [app.at(file)]),
    /tsc|deployed/,
  ),

  ...rows("Deno", (app, file) =>
    app.run(
      deno,
      [
        "run",
        "--allow-read",
        "--allow-env=FROM_ROOT_DIR,ANSWERS",
        `--allow-write=${app.answersFile}`,
        app.at(file),
      ],
      {
        env: { DENO_DIR: sandbox(), DENO_NO_UPDATE_CHECK: "1" },
      },
    ),
  ),

  ...rows(
    "Bun with the preload",
    (app, file) => {
      app.write({ "bunfig.toml": 'preload = ["from-root/bun"]\n' });
      return app.run(bun, [app.at(file)], { cwd: app.root });
    },
    /bundle/,
  ),
  ...rows(
    "Bun 1.3 with the preload",
    (app, file) => app.run(bun13, ["--preload", "from-root/bun", app.at(file)], { cwd: app.root }),
    /bundle|tsc|deployed/,
  ),
  ...rows("Bun 1.3 without tail calls", (app, file) => app.run(bun13, [app.at(file)], noTailCalls)),
  ...rows("Bun without tail calls", (app, file) => app.run(bun, [app.at(file)], noTailCalls)),
  ...rows("Bun alone", (app, file) => {
    // Only strict code has tail calls, and esbuild's CJS bundle is not strict.
    if (!file.endsWith(".cjs")) app.tail = LOST;
    return app.run(bun, [app.at(file)]);
  }),
  async "bun build"(app) {
    await bunBuild(app);
    app.tail = LOST;
    await app.run(bun, [app.at("dist/main.js")]);
  },
  async "bun build, deployed"(app) {
    await bunBuild(app);
    app.deploy("dist");
    app.answerFrom("dist/main.js", "dist/main.js");
    await app.run(bun, [app.at("dist/main.js")], noTailCalls);
  },
  async "bun test"(app) {
    app.write({
      "bunfig.toml": '[test]\npreload = ["from-root/bun"]\n',
      "app.test.ts": `import { report } from "./src/report.ts"; test("reports", report);`,
    });
    await app.run(bun, ["test"], { cwd: app.root });
  },

  ...Object.assign(
    ...[[], ["--frozen-intrinsics"]].map((flags) =>
      rows(
        ["Windows Node", ...flags].join(" "),
        (app, file) => {
          app.asSeen = () => [win32, onDriveZ(app.root)];
          return windowsNode([...flags, onDriveZ(app.at(file))], {
            env: { ANSWERS: onDriveZ(app.answersFile) },
          });
        },
        /TypeScript/,
      ),
    ),
  ),

  async pnpm(app) {
    app.remove("node_modules");
    await app.tsc("module");
    await run(pnpm, ["add", "--offline", "--store-dir", sandbox(), pack().tarball], {
      cwd: app.root,
    });
    await app.node("dist/main.js");
  },
});
