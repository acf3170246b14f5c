import fs from "node:fs";
import { SourceMap } from "node:module";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { install, project, sandbox, write } from "../../support/files.ts";
import { attempt, shown } from "../../support/run.ts";
import { esbuild, EXTERNAL, outcome, sample, withTools } from "../../support/sample.ts";
import { bundlers } from "./bundlers.ts";

const files = {
  "node_modules/dep/index.js":
    'import { fromRoot } from "from-root";\nexport const page = () => fromRoot("page.html");',
  "src/barrel.js": 'export * from "from-root";',
  "src/main.js": `import { a } from "./a/a.js"; import { b } from "./b/b.js"; import { page } from "dep"; import { fromRoot } from "./barrel.js";
    console.log(JSON.stringify([a(), b(), page(), fromRoot("y")]));`,
};
const RIGHT = ["src/a/x", "src/b/x", "node_modules/dep/page.html", "y"];
const MAPS = {
  esbuild: "sourcemap: true",
  webpack: 'devtool: "source-map"',
  rollup: "sourcemap: true",
  vite: "sourcemap: true",
};

function copyOf(root, to, more = {}) {
  const there = sandbox(more);
  fs.cpSync(join(root, "dist"), join(there, to), { recursive: true });
  return there;
}

describe.concurrent.for(Object.entries(bundlers))("%s", ([name, build]) => {
  test("the output is right in place and on its own, holds no path of this machine, and keeps its map", async () => {
    const root = sample(files);
    await build(root, MAPS[name]);
    const code = fs.readFileSync(join(root, "dist/main.js"), "utf8");
    expect(code).not.toContain(root);
    const lines = code.slice(0, code.lastIndexOf("stringify")).split("\n");
    const map = new SourceMap(JSON.parse(fs.readFileSync(join(root, "dist/main.js.map"))));
    expect(map.findEntry(lines.length - 1, lines.at(-1).length)).toMatchObject({
      originalSource: expect.stringMatching(/src\/main.js$/),
      originalLine: 1,
    });

    fs.rmSync(join(root, "dist/main.js.map"));
    expect(await outcome(root, "dist/main.js")).toEqual(RIGHT);
    expect(await outcome(copyOf(root, "dist"), "dist/main.js")).toEqual(RIGHT);
  });
});

test.concurrent("a directory that only has the output's name is not the output", async () => {
  const root = sample(files);
  await bundlers.esbuild(root);
  const run = (there, place, env) =>
    attempt(process.execPath, [join(there, place, "main.js")], { env });
  for (const place of ["dist/app", "dist/releases/2", "dist"]) {
    const there = copyOf(root, place, { [`${place}/src/a/x`]: "", [`${place}/src/b/x`]: "" });
    const { stdout } = await run(there, place, { FROM_ROOT_DIR: join(there, place) });
    expect(JSON.parse(stdout).slice(0, 2)).toEqual(
      RIGHT.slice(0, 2).map((path) => join(there, place, path)),
    );
    if (place !== "dist")
      expect((await run(there, place)).stderr).toContain("No project root found");
  }
});

test.concurrent(
  "output in another place counts from a marker or FROM_ROOT_DIR, and otherwise says so",
  async () => {
    const root = sample(files);
    await bundlers.esbuild(root);
    expect(await outcome(copyOf(root, "code", { ".project-root": "" }), "code/main.js")).toEqual(
      RIGHT,
    );
    const bare = copyOf(root, ".");
    expect(await outcome(bare, "main.js", { env: { FROM_ROOT_DIR: bare } })).toEqual(RIGHT);
    expect((await attempt(process.execPath, [join(bare, "main.js")])).stderr).toContain(
      "No project root found",
    );
    const inRepository = copyOf(root, "app/dist", {
      ".git/": "",
      "app/src/a/x": "",
      "app/src/b/x": "",
    });
    expect((await outcome(inRepository, "app/dist/main.js")).slice(0, 2)).toEqual([
      "app/src/a/x",
      "app/src/b/x",
    ]);
  },
);

test.concurrent(
  "a library from a monorepo is right once installed, and in an application's bundle",
  async () => {
    const repository = project({
      "packages/lib/package.json": '{ "name": "lib", "main": "dist/main.js" }',
      "packages/lib/src/main.js":
        'import { fromHere } from "from-root"; export const page = () => fromHere("page.html");',
    });
    await bundlers.esbuild(join(repository, "packages/lib"), 'packages: "external"');
    const app = project({
      "package.json": '{ "name": "app" }',
      "src/main.js": 'console.log(JSON.stringify([require("lib").page()]));',
    });
    fs.cpSync(join(repository, "packages/lib"), join(app, "node_modules/lib"), { recursive: true });
    const right = ["node_modules/lib/src/page.html"];
    expect(await outcome(app, "src/main.js")).toEqual(right);
    await esbuild(app, "src/main.js --minify --outdir=dist");
    expect(await outcome(app, "dist/main.js")).toEqual(right);
    await bundlers.esbuild(app);
    expect(await outcome(copyOf(app, "dist"), "dist/main.js")).toEqual(right);
  },
);

test.concurrent.for([
  ["esbuild", 'platform: "browser", external: ["from-root"]'],
  ["webpack", `target: "web", ${EXTERNAL}`],
  [
    "vite",
    'ssr: false, rolldownOptions: { input: "src/main.js", external: ["from-root"], output: { entryFileNames: "main.js" } }',
  ],
])("%s leaves a browser build alone", async ([name, options]) => {
  const root = sample();
  await bundlers[name](root, options);
  const code = fs.readFileSync(join(root, "dist/main.js"), "utf8");
  expect({ hasCall: code.includes("fromHere"), hasSite: code.includes("from-root:") }).toEqual({
    hasCall: true,
    hasSite: false,
  });
});

test.concurrent("a file that cannot be parsed is reported by the bundler", async () => {
  await expect(bundlers.esbuild(sample({ "src/a/a.js": "fromHere(" }))).rejects.toThrow(
    /src\/a\/a.js:1:9: ERROR/,
  );
});

test.concurrent("a module that holds none of our names is not parsed", async () => {
  const root = install(
    write(sandbox(), { "src/main.js": "console.log(fromIdentifier, fromApplication)" }),
  );
  const source = `await load("esbuild").build({ entryPoints: ["src/main.js"], write: false, platform: "node", plugins: [(await import("from-root/esbuild")).default()] });
    console.log(Object.keys(load.cache).some((file) => file.includes("babel")));`;
  expect((await withTools(root, source)).stdout).toBe("false\n");
  write(root, { "src/main.js": "fromHere()" });
  expect((await withTools(root, source)).stdout).toBe("true\n");
});

test.concurrent(
  "withFromRoot keeps the user's own settings, for an object and for a function",
  async () => {
    const source = `const withFromRoot = require("from-root/next");
    const own = { basePath: "/a", turbopack: { root: "/r", rules: { "*": { loaders: ["own"] }, "*.svg": ["svg"] } },
      webpack: (config) => ({ module: { rules: [...config.module.rules, "own"] } }) };
    const summary = ({ basePath, turbopack: { root, rules }, webpack }) => [basePath, root, rules["*"][0], rules["*"].length, rules["*.svg"],
      ...[true, false].map((isServer) => webpack({ module: { rules: [] } }, { isServer }).module.rules.map((rule) => rule.enforce ?? rule))];
    withFromRoot.withFromRoot(async (phase) => ({ ...own, basePath: phase }))("/a").then((config) => show([withFromRoot(own), config].map(summary)));`;
    const kept = ["/a", "/r", { loaders: ["own"] }, 2, ["svg"], ["own", "post"], ["own"]];
    expect(await shown(project(), "next.config.js", source)).toEqual([kept, kept]);
  },
);

test.concurrent("withFromRoot gives Next 14 its lists under experimental", async () => {
  const root = project({
    "node_modules/next/package.json": '{ "version": "14.2.0" }',
    "config.json": "",
    "app/route.js": 'import { fromRoot } from "from-root"; fromRoot("config.json");',
  });
  expect(
    await shown(
      root,
      "next.config.js",
      'show(require("from-root/next")({ experimental: { own: 1 } }));',
    ),
  ).toEqual({
    experimental: {
      own: 1,
      outputFileTracingIncludes: { "/**": ["config.json", ".project-root"] },
    },
  });
});
