// Where the stack or a map would mislead, the answer is right or the user is told.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project, sandbox, write } from "../../support/files.ts";
import { node, run, shown, tool } from "../../support/run.ts";
import {
  esbuild,
  EXTERNAL,
  failure,
  outcome,
  REFUSED,
  sample,
  sources,
  UNCERTAIN,
  webpack,
} from "../../support/sample.ts";

const RIGHT = ["src/a/x", "src/b/x"];
const MAPPED = `devtool: "source-map", ${EXTERNAL}`;
const tsc = (root, ...flags) =>
  run(
    tool("tsc"),
    [
      "--allowJs",
      "--noCheck",
      "--lib",
      "es5",
      "--outDir",
      "dist",
      "--rootDir",
      "src",
      ...flags,
      "src/main.js",
    ],
    { cwd: root },
  );

describe.concurrent("a map that a minifier has made wrong", () => {
  test("gives the best answer, and one warning that names the call, the answer, the cause and the fixes", async () => {
    const root = sample();
    await webpack(root, 'devtool: "source-map"');
    expect(await outcome(root, "dist/main.js")).toEqual([...RIGHT, UNCERTAIN]);
    expect((await node([join(root, "dist/main.js")])).stderr).toMatch(
      /fromHere\("x"\) .* gave ".*src\/a\/x".*main\.js:4:29", which is not this call.*\n.*plugin.*source maps.*sourceMaps: false/,
    );
  });

  test("is noticed where the function passes its argument on, and is reached through aliases", async () => {
    const root = sample({
      "src/a/a.js":
        'import { fromHere } from "from-root";\nexport const a = (name) => fromHere(name);\n',
      "src/main.js":
        'import { a } from "@/a/a.js";\nconst g = a;\nconsole.log(JSON.stringify([g("x")]));\n',
    });
    await webpack(root, `${MAPPED}, resolve: { alias: { "@": process.cwd() + "/src" } }`);
    expect(await outcome(root, "dist/main.js")).toEqual(["src/a/x", UNCERTAIN]);
  });

  test("bears on fromRoot only where the root may differ", async () => {
    const root = sample({}, 'fromRoot("x")');
    await webpack(root, MAPPED);
    expect(await outcome(root, "dist/main.js")).toEqual(["x", "x"]);
    write(root, { "src/b/.project-root": "" });
    expect(await outcome(root, "dist/main.js")).toEqual(["x", "src/b/x", UNCERTAIN]);
  });

  test("is a guess to explainRoot", async () => {
    const root = sample({}, "explainRoot().basis");
    await webpack(root, MAPPED);
    expect(await outcome(root, "dist/main.js")).toEqual(["guess", "guess"]);
  });

  test("a map without columns is of no use for a minified bundle", async () => {
    const root = sample();
    await webpack(root, `devtool: "cheap-source-map", ${EXTERNAL}`);
    expect(await failure(root, "dist/main.js")).toBe(REFUSED);
  });
});

describe.concurrent("a sound call never warns", () => {
  const calls = [
    'fromHere("x")',
    'renamed("x")',
    'alias("x")',
    'here("x")',
    'beside("x")',
    'barrel.here("x")',
    "lib.fromHere(name)",
    'lib["fromHere"]("x")',
    'object.path("x")',
    'get()("x")',
    'fromHere.call(null, "x")',
    'Reflect.apply(fromHere, null, ["x"])',
    'fromHere(...["x"])',
    'fromHere?.("x")',
    "bound()",
    "use(fromHere)",
    "useBound(bound)",
    '["x"].map((each) => fromHere(each))[0]',
    'fromHere(\n"x" /* , y */, {})',
    "own()",
  ];
  const files = {
    "src/barrel.js": 'export { fromHere as here } from "from-root";\nexport * from "./more.js";',
    "src/more.js": 'import { fromHere } from "from-root";\nexport const beside = fromHere;',
    "src/a/a.js": `import * as lib from "from-root";
      import { fromHere, fromHere as renamed } from "from-root";
      import { beside, here } from "../barrel.js";
      import * as barrel from "../barrel.js";
      const alias = fromHere, name = "x", get = () => fromHere, object = { path: fromHere };
      const bound = fromHere.bind(null, "x");
      function use(passed) { return passed("x"); }
      function useBound(passed) { return passed(); }
      function own() { return fromHere("x"); }
      console.log(JSON.stringify([\n${calls.join(",\n")}]));`,
    "src/main.js": 'import "./a/a.js";',
  };
  test.for([
    [
      "esbuild, minified",
      (root) => esbuild(root, "src/main.js --minify --sourcemap --outdir=dist"),
    ],
    [
      "esbuild, a map without content",
      (root) => esbuild(root, "src/main.js --sourcemap --sources-content=false --outdir=dist"),
    ],
    [
      "esbuild, a map that ends before the exports",
      (root) => {
        fs.appendFileSync(join(root, "src/main.js"), "export const a = 1, b = 2, c = 3;");
        return esbuild(root, "src/main.js --sourcemap --outdir=dist");
      },
    ],
    ["webpack, production", (root) => webpack(root, MAPPED)],
    [
      "webpack, lines only",
      (root) => webpack(root, `mode: "development", devtool: "cheap-source-map", ${EXTERNAL}`),
    ],
  ])("%s", async ([, build]) => {
    const root = project(files);
    await build(root);
    expect(await outcome(root, "dist/main.js")).toEqual(calls.map(() => "src/a/x"));
  });

  test.for(["src/m.cjs", "build/a/a.js", "test/a/a.js"])(
    "%s, written by hand, names a file that is not there",
    async (file) => {
      const root = sample({
        [file]: `// ${file}\nconst lib = require("from-root");\nconsole.log(JSON.stringify([lib.fromHere("new"), lib.explainRoot().basis]));`,
      });
      expect(await outcome(root, file)).toEqual([join(file, "../new"), "file"]);
    },
  );
});

describe.concurrent("output without a map", () => {
  test.for([
    ["esbuild", (root) => esbuild(root, "src/main.js --outdir=public"), "public", "public"],
    [
      "esbuild, ESM",
      (root) => esbuild(root, "src/main.js --format=esm --packages=external --outdir=public"),
      "public",
      "public",
    ],
    ["tsc", (root) => tsc(root, "--outDir", "build"), "build", "build/a"],
  ])(
    "%s answers from the sources, unless only the output has the data",
    async ([, build, output, first]) => {
      const root = sample({ ".gitignore": "build" });
      await build(root);
      expect(await outcome(root, `${output}/main.js`)).toEqual(RIGHT);
      for (const file of RIGHT) fs.rmSync(join(root, file));
      const answers = [`${first}/x`, `${first.replace(/a$/, "b")}/x`];
      expect(await outcome(root, `${output}/main.js`)).toEqual(RIGHT);
      write(root, Object.fromEntries(answers.map((file) => [file, ""])));
      expect(await outcome(root, `${output}/main.js`)).toEqual(answers);
    },
  );

  test("is quiet for the root, for mkdirs, and where the running file is meant", async () => {
    const calls =
      'lib.fromRoot("x"), lib.fromHere("made", { mkdirs: true }), lib.fromHere("x", { sourceMaps: false })';
    const bases =
      "lib.explainRoot().basis, lib.explainRoot({ sourceMaps: false }).basis, lib.explainRoot().running";
    const root = project({
      "dist/m.js": `const lib = require("from-root"); console.log(JSON.stringify([${calls}, ${bases}]));`,
    });
    expect(await outcome(root, "dist/m.js")).toEqual([
      "x",
      "dist/made",
      "dist/x",
      "guess",
      "given",
      "dist/m.js",
    ]);
  });

  test.for(['lib.createResolver().fromHere("x")', 'require("from-root/path").Path.fromHere("x")'])(
    "%s warns too",
    async (call) => {
      const root = project({
        "dist/m.js": `const lib = require("from-root"); console.log(JSON.stringify([${call}]));`,
      });
      expect(await outcome(root, "dist/m.js")).toEqual(["dist/x", UNCERTAIN]);
    },
  );
});

describe.concurrent("a map of other code", () => {
  async function twoBuilds() {
    const root = sample({
      "src/swapped.js":
        'export { b } from "./b/b.js";\nexport { a } from "./a/a.js";\nexport const c = 1;',
    });
    write(root, {
      "src/a/a.js": `${sources()["src/a/a.js"]}import { fromRoot } from "from-root";\nexport const root = () => fromRoot();`,
    });
    await esbuild(
      root,
      "src/a/a.js src/both.js src/swapped.js --minify --sourcemap --packages=external --entry-names=[name] --outdir=dist",
    );
    return root;
  }
  const rebuild = (name) => `for (const suffix of [".js", ".js.map"])
    require("fs").writeFileSync(__dirname + "/dist/${name}" + suffix, require("fs").readFileSync(__dirname + "/dist/swapped" + suffix));`;

  test("a bundle that is rebuilt and required again is right, as is its earlier self", async () => {
    const root = await twoBuilds();
    const source = `const old = require("./dist/both.js"); old.a(); ${rebuild("both")}
      delete require.cache[require.resolve("./dist/both.js")];
      const rebuilt = require("./dist/both.js");
      show([rebuilt.a(), rebuilt.b(), old.a(), old.b()]);`;
    expect(await shown(root, "m.cjs", source)).toEqual(
      [...RIGHT, ...RIGHT].map((path) => join(root, path)),
    );
  });

  test("code whose map was replaced before its first call is refused, though its root is known", async () => {
    const root = await twoBuilds();
    write(root, { "src/both.js": 'export * from "./a/a.js"; export * from "./b/b.js";' });
    await esbuild(root, "src/both.js --minify --sourcemap --packages=external --outdir=dist");
    const source = `const old = require("./dist/both.js"); ${rebuild("both")} show([code(old.a), old.root()]);`;
    expect(await shown(root, "m.cjs", source)).toEqual(["ERR_CALLER_NOT_FOUND", root]);
  });

  test("a loader's wrapper does not shift the columns", async () => {
    const root = await twoBuilds();
    const source = `require("module").wrapper[0] += "${";".repeat(90)}"; const { a, b } = require("./dist/both.js"); show([a(), b()]);`;
    expect(await shown(root, "m.cjs", source)).toEqual(RIGHT.map((path) => join(root, path)));
  });
});

describe.concurrent("a namesake", () => {
  const calling =
    'import { fromHere, fromRoot } from "from-root";\nconsole.log(JSON.stringify([fromHere("x"), fromRoot("y")]));\n';

  test.for(["source-map", "nosources-source-map", "eval"])(
    "a launcher is not the source in webpack's context: %s",
    async (devtool) => {
      const root = sample({ "src/main.js": calling, "main.js": 'require("./dist/main.js");' });
      await webpack(
        root,
        `mode: "${devtool === "eval" ? "development" : "production"}", context: process.cwd() + "/src", entry: "./main.js", devtool: "${devtool}", ${EXTERNAL}`,
      );
      expect(await outcome(root, "main.js")).toEqual(["src/x", "y"]);
    },
  );

  test.for([
    ["webpack", (root) => webpack(root, MAPPED), "tool/dist"],
    [
      "a relative name",
      (root) => esbuild(root, "src/main.js --sourcemap --packages=external --outdir=dist"),
      "tool",
    ],
  ])("an outer project's file is not a tool's source: %s", async ([, build, place]) => {
    const built = project({ "src/main.js": calling });
    await build(built);
    const outer = project({
      "src/main.js": 'import { fromRoot } from "from-root";\n\nfromRoot();',
      "tool/.project-root": "",
      [`${place}/x`]: "",
    });
    fs.cpSync(join(built, "dist"), join(outer, place), { recursive: true });
    expect(await outcome(outer, `${place}/main.js`)).toEqual([`${place}/x`, "tool/y"]);
  });

  test("an absolute name yields to the running checkout, with or without its sources", async () => {
    const built = project({ "src/main.js": calling });
    await tsc(built, "--sourceMap", "--sourceRoot", join(built, "src"));
    const release = sandbox();
    fs.cpSync(built, release, { recursive: true });
    expect(await outcome(release, "dist/main.js")).toEqual(["src/x", "y"]);
    fs.rmSync(join(release, "src"), { recursive: true });
    expect(await outcome(release, "dist/main.js")).toEqual(["dist/x", "y", UNCERTAIN]);
  });

  test("a monorepo's sources may lie outside the application's root, and may have been edited", async () => {
    const root = project({
      "apps/web/.project-root": "",
      "apps/web/src/main.js": 'import "../../../packages/lib/src/main.js";',
      "packages/lib/src/main.js": calling,
    });
    await webpack(
      root,
      `entry: "./apps/web/src/main.js", output: { path: process.cwd() + "/apps/web/dist" }, ${MAPPED}`,
    );
    write(root, { "packages/lib/src/main.js": `// edited\n${calling}` });
    await esbuild(
      root,
      "apps/web/src/main.js --sourcemap --packages=external --outfile=apps/web/dist/other.js",
    );
    write(root, { "packages/lib/src/main.js": `${calling}// edited again\n` });
    for (const file of ["main.js", "other.js"])
      expect(await outcome(root, `apps/web/dist/${file}`)).toEqual(["packages/lib/src/x", "y"]);
  });
});

test.concurrent(
  "sources that are named from the workspace are found, also if the running file is only in memory",
  async () => {
    const root = sample();
    await esbuild(root, "src/main.js --minify --sourcemap --packages=external --outfile=main.js");
    const [code, map] = ["main.js", "main.js.map"].map((file) =>
      fs.readFileSync(join(root, file), "utf8"),
    );
    const inline = code.replace("main.js.map", `data:application/json;base64,${btoa(map)}`);
    write(root, {
      "dist/app/server/main.js": code,
      "dist/app/server/main.js.map": map,
      "serve.cjs": `require("vm").compileFunction(${JSON.stringify(inline)}, ["require"], { filename: __dirname + "/.angular/root/main.mjs" })(require);`,
    });
    for (const file of ["dist/app/server/main.js", "serve.cjs"])
      expect(await outcome(root, file)).toEqual(RIGHT);
  },
);

test.concurrent("a bundled library that shipped no sources keeps its own root", async () => {
  const library = project({
    "src/index.js":
      'import { fromRoot } from "from-root";\nexport const page = () => fromRoot("templates/x");',
  });
  await esbuild(library, "src/index.js --format=esm --sourcemap --packages=external --outdir=dist");
  const root = project({
    "main.js": 'import { page } from "lib/dist/index.js"; console.log(JSON.stringify([page()]));',
  });
  fs.cpSync(join(library, "dist"), join(root, "node_modules/lib/dist"), { recursive: true });
  await esbuild(root, "main.js --sourcemap --outdir=dist");
  expect(await outcome(root, "dist/main.js")).toEqual(["node_modules/lib/templates/x"]);
  fs.rmSync(join(root, "node_modules"), { recursive: true });
  expect(await outcome(root, "dist/main.js")).toEqual(["templates/x", UNCERTAIN]);
});

test.concurrent("a source directory that may not be entered is warned of", async () => {
  const root = sample({
    "dist/x": "",
    "drop.cjs": 'if (process.getuid() === 0) process.setuid(65534); require("./dist/main.js");',
  });
  await esbuild(root, "src/main.js --sourcemap --outdir=dist");
  fs.chmodSync(join(root, ".."), 0o755);
  fs.chmodSync(join(root, "src"), 0);
  const given = await outcome(root, "drop.cjs").finally(() =>
    fs.chmodSync(join(root, "src"), 0o755),
  );
  expect(given).toEqual(["dist/x", "dist/x", UNCERTAIN]);
});

test.concurrent("a start-up snapshot can be built", async () => {
  const root = sample();
  await esbuild(root, "src/main.js --sourcemap --outdir=dist");
  expect(await outcome(root, "dist/main.js", { flags: ["--build-snapshot"], cwd: root })).toEqual(
    RIGHT,
  );
});

test.concurrent("an import.meta that a bundler has emptied is refused with the fix", async () => {
  expect(await shown(project(), "m.cjs", "show(code(() => lib.fromHere({ from: {} })));")).toMatch(
    /import\.meta.*build plugin/,
  );
});
