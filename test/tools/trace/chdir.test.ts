// The entry from-root/chdir.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { install, project, sandbox } from "../../support/files.ts";
import { attempt, node } from "../../support/run.ts";
import { esbuild } from "../../support/sample.ts";

const SHOW = "console.log(JSON.stringify([process.cwd(), process.env.INIT_CWD]));";
const REQUIRE = `require("from-root/chdir"); ${SHOW}`;
const IMPORT = `import "from-root/chdir"; ${SHOW}`;
const MEMBER = { "package.json": "{}", "apps/a/package.json": '{ "name": "a" }' };

async function started(root, args, env = {}) {
  const cwd = sandbox();
  const { stdout } = await node(args, { cwd, env: { INIT_CWD: "", ...env } });
  return JSON.parse(stdout.replaceAll(root, ".").replaceAll(cwd, "start"));
}

describe.concurrent("from-root/chdir", () => {
  test.for([
    ["require", "src/m.js", { "package.json": "{}", "src/m.js": REQUIRE }, "."],
    [
      "import, in a member",
      "apps/a/src/m.mjs",
      { ...MEMBER, "apps/a/src/m.mjs": IMPORT },
      "./apps/a",
    ],
    [
      "a package.json that only sets type",
      "apps/a/dist/m.js",
      { ...MEMBER, "apps/a/dist/package.json": '{ "type": "module" }', "apps/a/dist/m.js": IMPORT },
      "./apps/a",
    ],
    ["no package", "src/m.js", { "src/m.js": REQUIRE }, "."],
    [
      "a symlinked bin",
      "node_modules/.bin/a",
      {
        ...MEMBER,
        "apps/a/cli.js": REQUIRE,
        "node_modules/.bin/a": { link: "../../apps/a/cli.js" },
      },
      "./apps/a",
    ],
  ])("with %s", async ([, script, files, expected]) => {
    const root = project(files);
    expect(await started(root, [join(root, script)])).toEqual([expected, "start"]);
  });

  test("as a preload, and with INIT_CWD set", async () => {
    const root = project({ ...MEMBER, "apps/a/m.js": SHOW });
    const args = [
      "--import",
      join(root, "node_modules/from-root/dist/chdir.cjs"),
      join(root, "apps/a/m.js"),
    ];
    expect(await started(root, args, { INIT_CWD: "/typed" })).toEqual(["./apps/a", "/typed"]);
  });

  test.for(["cjs", "esm"])(
    "runs before other imports in a minified bundle, as %s",
    async (format) => {
      const root = project({
        "package.json": "{}",
        "src/m.js": 'import "from-root/chdir"; import "./b.js";',
        "src/b.js": SHOW,
      });
      const file = `dist/m.${format === "esm" ? "mjs" : "cjs"}`;
      await esbuild(root, `src/m.js --minify --format=${format} --outfile=${file}`);
      expect(await started(root, [join(root, file)])).toEqual([".", "start"]);
    },
  );

  test("does nothing in a worker", async () => {
    const root = project({
      "m.js": 'new (require("worker_threads").Worker)(__dirname + "/w.js");',
      "w.js": REQUIRE,
    });
    expect(await started(root, [join(root, "m.js")])).toEqual(["start", ""]);
  });

  test("throws with no package and no root", async () => {
    const root = install(sandbox({ "m.js": REQUIRE }));
    expect((await attempt(process.execPath, [join(root, "m.js")])).stderr).toContain(
      "ERR_ROOT_NOT_FOUND",
    );
  });
});

describe.concurrent("a package.json in a build's output", () => {
  const MANIFEST = '{ "name": "app" }';

  test.for([
    ["dist", {}],
    ["lib", {}],
    [".output/server", { ".output/server/package.json": '{ "name": "app-prod" }' }],
    [
      "www",
      { "www/package.json": "{}", "tsconfig.json": '{ "compilerOptions": { "outDir": "www" } }' },
    ],
    ["out", { "out/package.json": "{}", ".gitignore": "out" }],
  ])("is passed over in %s", async ([output, files]) => {
    const root = project({
      "package.json": MANIFEST,
      [`${output}/package.json`]: MANIFEST,
      [`${output}/src/m.js`]: REQUIRE,
      ...files,
    });
    expect(await started(root, [join(root, output, "src/m.js")])).toEqual([".", "start"]);
  });

  test("is told from a real package that has the same name", async () => {
    const root = project({
      "package.json": MANIFEST,
      "server/package.json": '{ "name": "app", "scripts": { "start": "node m.js" } }',
      "server/m.js": REQUIRE,
    });
    expect(await started(root, [join(root, "server/m.js")])).toEqual(["./server", "start"]);
  });

  test.for([
    ["beside the project's own, with no marker", { "site/package.json": MANIFEST }, "./site"],
    ["alone", {}, "./site/dist"],
    ["below a stray one", { "package.json": '{ "name": "stray" }' }, "./site/dist"],
    [
      "with a marker of its own",
      { "site/package.json": MANIFEST, "site/dist/.project-root": "" },
      "./site/dist",
    ],
  ])("that is deployed %s", async ([, files, expected]) => {
    const output = { "site/dist/package.json": MANIFEST, "site/dist/src/m.js": REQUIRE };
    const root = install(sandbox({ ...output, ...files }));
    expect(await started(root, [join(root, "site/dist/src/m.js")])).toEqual([expected, "start"]);
  });
});

describe.concurrent("an application", () => {
  const LOAD = { cjs: "require(process.argv[2]);", mjs: "import(process.argv[2]);" };
  const CODE = { cjs: REQUIRE, mjs: IMPORT };
  const cases = ["cjs", "mjs"].flatMap((format) =>
    ["../host", "tools/host", "node_modules/host"].map((host) => [format, host]),
  );

  test.for(cases)("in %s that %s loads gets its own package", async ([format, host]) => {
    const root = project({
      "package.json": "{}",
      [`${host}/package.json`]: '{ "name": "host" }',
      [`${host}/worker.cjs`]: LOAD[format],
      "functions/package.json": '{ "name": "functions" }',
      [`functions/index.${format}`]: CODE[format],
    });
    const args = [join(root, host, "worker.cjs"), join(root, `functions/index.${format}`)];
    expect(await started(root, args)).toEqual(["./functions", "start"]);
  });

  test.for([
    ["m.cjs", 'require("boot");', "cjs"],
    ["m.mjs", 'import "boot";', "mjs"],
    ["m.mjs", 'import "boot";', "cjs"],
    ["m.mjs", 'import "../../packages/boot/index.mjs";', "mjs"],
  ])(
    "whose %s has %s gets its own package, and not the shared one (%s)",
    async ([name, code, format]) => {
      const root = project({
        ...MEMBER,
        [`apps/a/${name}`]: code,
        "packages/boot/package.json": `{ "name": "boot", "main": "index.${format}" }`,
        [`packages/boot/index.${format}`]: CODE[format],
        "node_modules/boot": { link: "../packages/boot" },
      });
      expect(await started(root, [join(root, "apps/a", name)])).toEqual(["./apps/a", "start"]);
    },
  );
});

describe.concurrent("from-root/chdir", () => {
  test("does not climb past the root to a stray package.json", async () => {
    const root = project({ "src/m.js": REQUIRE, "../package.json": '{ "name": "stray" }' });
    expect(await started(root, [join(root, "src/m.js")])).toEqual([".", "start"]);
  });

  test("leaves a working directory that was deleted", async () => {
    const root = project({ "package.json": "{}", "m.js": REQUIRE });
    const line = 'rmdir "$PWD" && exec "$0" "$1"';
    const options = { cwd: sandbox(), env: { INIT_CWD: "" } };
    const { stdout } = await attempt(
      "sh",
      ["-c", line, process.execPath, join(root, "m.js")],
      options,
    );
    expect(JSON.parse(stdout)[0]).toBe(root);
  });

  test("names the archive that it cannot enter", async () => {
    // Electron's `fs` shows an archive as a directory, and the system then refuses to enter it.
    const refuse =
      'process.chdir = () => { throw Object.assign(new Error(), { code: "ENOTDIR" }); };';
    const root = project({ "app.asar/package.json": "{}", "app.asar/m.js": refuse + REQUIRE });
    const { stderr } = await attempt(process.execPath, [join(root, "app.asar/m.js")]);
    expect(stderr).toContain(`"${root}/app.asar" is an archive`);
  });
});
