// Bundlers, test runners, installers and packagers that are too heavy for the quick tests.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { bun } from "../hosts/runtimes.ts";
import { project, sandbox, write } from "../support/files.ts";
import { pack } from "../support/pack.ts";
import { node, run } from "../support/run.ts";
import { esbuild, outcome, sample, UNCERTAIN, webpack } from "../support/sample.ts";
import { bundlers } from "../tools/plugin/bundlers.ts";
import { toolFile, tools } from "./tools.ts";

test.for(["cheap-source-map", "cheap-module-source-map"])(
  "rspack in production with %s warns",
  async (devtool) => {
    const root = sample();
    await webpack(root, `devtool: "${devtool}"`, 'load("@rspack/core").rspack', tools);
    expect(await outcome(root, "dist/main.js")).toEqual(["dist/x", "dist/x", UNCERTAIN]);
  },
);

test.for([
  ["without a transform", ["--transform={}"]],
  ["with jsdom", [`--env=${toolFile("jest-environment-jsdom")}`]],
])("Jest 29 %s, on a minified bundle", async ([, flags]) => {
  const root = sample({
    "package.json": '{ "workspaces": ["a"] }',
    "m.test.js": `const { fromRoot, presets } = require("from-root"), { a, b } = require("./dist/both.js");
      test("all", () => {
        const text = require("from-root/path").Path.fromRoot("src/b/x").readTextSync({ encoding: "latin1" });
        expect([a(), b(), fromRoot({ markers: presets.workspace }), text]).toEqual([__dirname + "/src/a/x", __dirname + "/src/b/x", __dirname, "b"]);
      });`,
  });
  await esbuild(root, "src/both.js --minify --sourcemap --packages=external --outdir=dist");
  const { stderr } = await node([toolFile("jest29/bin/jest.js"), "--no-cache", ...flags], {
    cwd: root,
  });
  expect(stderr).toContain("1 passed");
  expect(stderr).not.toContain("FROM_ROOT");
});

test("a mock of the main entry under Jest leaves Path whole", async () => {
  const root = project({
    "package.json": "{}",
    "m.test.js": `jest.mock("from-root", () => ({ fromRoot: () => "mocked" }));
      test("both", () => {
        const { fromRoot } = require("from-root"), { Path } = require("from-root/path");
        expect([fromRoot(), String(Path.fromRoot("x"))]).toEqual(["mocked", __dirname + "/x"]);
      });`,
  });
  const { stderr } = await node([toolFile("jest29/bin/jest.js"), "--no-cache"], { cwd: root });
  expect(stderr).toContain("1 passed");
});

test("under c8, reading the running code leaves coverage as it is", async () => {
  const root = sample({
    "other.cjs": "exports.other = (flag) => {\n  if (flag) {\n    flag++;\n  }\n};\n",
    "m.cjs": `require("./other.cjs").other(0); require("module").wrapper[0] += " "; console.log(require("./dist/both.js").b());`,
  });
  await esbuild(root, "src/both.js --minify --sourcemap --packages=external --outdir=dist");
  const { stdout } = await node(
    [toolFile("c8/bin/c8.js"), "-r", "json-summary", "-n", "other.cjs", "node", "m.cjs"],
    { cwd: root },
  );
  expect(stdout).toBe(`${root}/src/b/x\n`);
  expect(
    JSON.parse(fs.readFileSync(join(root, "coverage/coverage-summary.json"))).total.lines.pct,
  ).toBe(60);
});

const inExecutable = `import { fromApp, fromHere, fromRoot, thisFile } from "from-root";
  console.log(JSON.stringify([fromHere("x"), fromRoot("y"), fromApp("z"), thisFile()]));`;

/** Makes `app` from dist/main.js. It needs a Node that is one file, which those from conda-forge are not. */
async function makeNodeExecutable(root, assets) {
  const main = join(root, "dist/main.js");
  const config = { main, output: "blob", assets, disableExperimentalSEAWarning: true };
  write(root, { "sea.json": JSON.stringify(config) });
  await node(["--experimental-sea-config", "sea.json"], { cwd: root });
  fs.copyFileSync(process.execPath, join(root, "app"));
  const fuse = "NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2";
  await node(
    [toolFile("postject/dist/cli.js"), "app", "NODE_SEA_BLOB", "blob", "--sentinel-fuse", fuse],
    { cwd: root },
  );
}

const compileByBun = (root, ...args) =>
  run(bun, ["build", "--compile", ...args, "--outfile=app"], { cwd: root });

/** Moves the executable into `there`, and gives what it prints. */
async function runMoved(root, there) {
  fs.renameSync(join(root, "app"), join(write(there, { "bin/": "" }), "bin/app"));
  return run(join(there, "bin/app"), [], { cwd: root });
}

describe.for([
  ["Bun", (root) => compileByBun(root, "src/main.js")],
  ["Bun, with a map", (root) => compileByBun(root, "--sourcemap", "src/main.js")],
  [
    "Bun, after the plugin",
    async (root) => {
      await bundlers.esbuild(root);
      await compileByBun(root, "dist/main.js");
    },
  ],
  [
    "Node",
    async (root) => {
      await esbuild(root, "src/main.js --sourcemap --outdir=dist");
      await makeNodeExecutable(root);
    },
  ],
  [
    "Node, with the plugin",
    async (root) => {
      await bundlers.esbuild(root);
      await makeNodeExecutable(root);
    },
  ],
])("a single-file executable stands where it is: %s", ([, compile]) => {
  test("below another root", async () => {
    const root = sample({ "src/main.js": inExecutable });
    await compile(root);
    const there = sandbox({ ".project-root": "" });
    const { stdout, stderr } = await runMoved(root, there);
    expect({ paths: JSON.parse(stdout), stderr }).toEqual({
      paths: ["bin/x", "y", "z", "bin/app"].map((path) => join(there, path)),
      stderr: "",
    });
  });

  test("below no root", async () => {
    const main = 'import { fromHere } from "from-root"; console.log(fromHere("s.ini"));';
    const [root, there] = [sample({ "src/main.js": main }), sandbox()];
    await compile(root);
    expect(await runMoved(root, there)).toMatchObject({
      stdout: `${there}/bin/s.ini\n`,
      stderr: "",
    });
  });
});

test.for([
  [
    "Node",
    'import { getAsset } from "node:sea"; console.log(getAsset("s.ini", "utf8"));',
    async (root) => {
      await esbuild(root, "src/main.js --outdir=dist");
      await makeNodeExecutable(root, { "s.ini": "src/s.ini" });
    },
  ],
  [
    "Bun",
    'import file from "./s.ini" with { type: "file" }; console.log(await Bun.file(file).text());',
    (root) => compileByBun(root, "src/main.js"),
  ],
])("an embedded asset is read as docs/hosts.md says, under %s", async ([, main, compile]) => {
  const root = sample({ "src/main.js": main, "src/s.ini": "inside" });
  await compile(root);
  fs.rmSync(join(root, "src"), { recursive: true });
  expect((await runMoved(root, sandbox())).stdout).toBe("inside\n");
});

test("under Yarn PnP, a workspace package with a peer dependency is in its real directory", async () => {
  const library = `file:${pack().tarball}`;
  const root = sandbox({
    ".git/": "",
    "yarn.lock": "",
    "package.json": JSON.stringify({
      workspaces: ["packages/*"],
      dependencies: { "from-root": library, lib: "workspace:*" },
    }),
    "packages/lib/package.json": JSON.stringify({
      name: "lib",
      peerDependencies: { "from-root": "*" },
    }),
    "packages/lib/index.js": `const lib = require("from-root");
      module.exports = [__filename.includes("__virtual__"), lib.fromHere("x"), lib.fromRoot(), lib.fromHere({ from: __filename }),
        lib.fromPackage("lib"), require("fs").existsSync(lib.fromPackage("from-root", "LICENSE"))];`,
    "main.js": 'console.log(JSON.stringify(require("lib")));',
  });
  const env = {
    YARN_ENABLE_NETWORK: "0",
    YARN_ENABLE_TELEMETRY: "0",
    YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
    YARN_GLOBAL_FOLDER: sandbox(),
  };
  const yarn = (...args) =>
    node([toolFile("@yarnpkg/cli-dist/bin/yarn.js"), ...args], { cwd: root, env });
  await yarn("install");
  expect(JSON.parse((await yarn("node", "main.js")).stdout)).toEqual([
    true,
    join(root, "packages/lib/x"),
    root,
    join(root, "packages/lib"),
    join(root, "packages/lib"),
    true,
  ]);
});

test.for([
  ["fork", []],
  ["cluster", ["-i", "1"]],
])("under pm2 in %s mode, started in another repository, fromApp is the app", async ([, flags]) => {
  const script =
    'require("fs").writeFileSync(__dirname + "/answer", require("from-root").fromApp()); setInterval(() => {}, 1000);';
  const root = project({ "main.js": script });
  const options = {
    cwd: sandbox({ ".git/": "" }),
    env: {
      PM2_HOME: sandbox({ touch: "" }),
      PM2_DISABLE_VERSION_CHECK: "1",
      PM2_DISCRETE_MODE: "1",
    },
  };
  const pm2 = (...args) => node([toolFile("pm2/bin/pm2"), ...args], options);
  onTestFinished(() => pm2("kill"));
  await pm2("start", join(root, "main.js"), ...flags);
  await expect
    .poll(() => fs.readFileSync(join(root, "answer"), "utf8"), { timeout: 20_000 })
    .toBe(root);
});

test.for([
  ["webpack", "eval"],
  ["rspack", "eval"],
  ["rspack", "eval-source-map"],
])("%s with %s finds a source whose path has a space", async ([name, devtool]) => {
  const calling = 'import { fromHere } from "from-root"; export const f = () => fromHere("x");';
  const root = sample({
    "src/my é/m.js": calling,
    "src/a_b/m.js": calling,
    "src/main.js": `import * as a from "./my é/m.js"; import * as b from "./a_b/m.js";
      console.log(JSON.stringify([a.f(), b.f()]));`,
  });
  const tool = name === "rspack" ? ['load("@rspack/core").rspack', tools] : [];
  await webpack(root, `mode: "development", devtool: "${devtool}"`, ...tool);
  expect(await outcome(root, "dist/main.js")).toEqual(["src/my é/x", "src/a_b/x"]);
});

describe("under Vite's development server", () => {
  function app(vite, name, options = "") {
    const module = `import { fromHere, fromRoot } from "from-root";
      export const paths = () => [fromHere("x"${options}), fromRoot("y"${options})];`;
    const server = `import { createServer } from ${JSON.stringify(toolFile(`${vite}/dist/node/index.js`))};
      const server = await createServer({ logLevel: "error", server: { middlewareMode: true, ws: false } });
      const { paths } = await server.ssrLoadModule("/src/a/m.js");
      try { console.log(paths().join()); } catch ({ code }) { console.log(code); }
      await server.close();`;
    return project({ "src/a/m.js": module, "dev.mjs": server }, name);
  }
  async function printed(runtime, cwd) {
    const { stdout, stderr } = await run(runtime, ["dev.mjs"], { cwd });
    return (stdout + stderr).trim().replaceAll(cwd, "");
  }

  test.for([
    ["vite7", "my app"],
    ["vite", "my app"],
    ["vite", "my job/feature%2Fx"],
  ])("%s is right in %j", async ([vite, name]) => {
    expect(await printed(process.execPath, app(vite, name))).toBe("/src/a/x,/y");
  });

  test("Bun refuses a module that has lost its name, and the fix works", async () => {
    expect(await printed(bun, app("vite7", "my app"))).toBe("ERR_CALLER_NOT_FOUND");
    expect(await printed(bun, app("vite7", "my app", ", { from: import.meta }"))).toBe(
      "/src/a/x,/y",
    );
  });
});
