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
