// A project that reads one file and makes another, in development, built with no map, and as a release.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { node24 } from "../hosts/runtimes.ts";
import { write } from "../support/files.ts";
import { outcome } from "../support/sample.ts";
import { deploy, ship } from "../support/shipping.ts";
import { svelteKit, svelteKitConfig } from "./apps.ts";
import { build, command, earlierProject, frameworkProject, serve } from "./tools.ts";

const database = {
  ".gitignore": "node_modules\ndist\nbuild\n.svelte-kit\ncache\n",
  "src/db/q.sql": "select",
  "src/db/q.ts": `import { readFileSync } from "node:fs";
import { fromHere } from "from-root";

export const read = () => readFileSync(fromHere("q.sql"), "utf8");
export const make = () => fromHere("cache", { mkdirs: true });
`,
};
const manifest = (more) => JSON.stringify({ name: "app", type: "module", ...more });
const RIGHT = ["select", "src/db/cache"];

async function released(root, output) {
  const { status, stdout, stderr } = await ship(root, output, "--to", "release");
  expect(status, stdout + stderr).toBe(0);
  return deploy(root, "release");
}

test.for([{ dependencies: { "from-root": "*" } }, {}])("tsdown, with %j", async (listed) => {
  const root = frameworkProject({
    ...database,
    "package.json": manifest(listed),
    "src/index.ts":
      'import { make, read } from "./db/q.ts";\n\nconsole.log(JSON.stringify([read(), make()]));\n',
  });
  expect(await outcome(root, "src/index.ts", { runtime: node24 })).toEqual(RIGHT);
  fs.rmdirSync(join(root, "src/db/cache"));
  await build(root, "tsdown");
  expect(await outcome(root, "dist/index.mjs")).toEqual(RIGHT);
  fs.rmdirSync(join(root, "src/db/cache"));
  const there = await released(root, "dist");
  expect(await outcome(there, "dist/index.mjs")).toEqual(RIGHT);
  expect(fs.existsSync(join(there, "src/db/cache"))).toBe(true);
});

describe("SvelteKit", () => {
  const files = {
    ...database,
    "package.json": manifest({ dependencies: { "from-root": "*" } }),
    ...svelteKit(
      'import { make, read } from "../../db/q.ts";\nexport const GET = () => Response.json([read(), make()]);',
    ),
  };
  const started = (root) => serve([node24, [join(root, "build/index.js")]], "/");
  async function expectRight(server, root) {
    expect(await server.get("/api")).toEqual([RIGHT[0], join(root, RIGHT[1])]);
    expect(await server.warnings()).toEqual([]);
    await server.stop();
    fs.rmdirSync(join(root, RIGHT[1]));
  }

  test("is right and quiet as it comes", async () => {
    const root = frameworkProject({ ...files, "vite.config.js": svelteKitConfig() });
    const dev = command(root, "vite24 dev --host 127.0.0.1 --port $PORT");
    await expectRight(await serve(dev, root), root);
    await build(root, "vite24 build");
    await expectRight(await started(root), root);
    const there = await released(root, "build");
    await expectRight(await started(there), there);
  });

  test("2, which bundles twice, asks for the plugin, and is right with it", async () => {
    const config = (plugins) => `import { sveltekit } from "@sveltejs/kit/vite";
      import fromRoot from "from-root/vite"; export default { plugins: [${plugins}] };`;
    const root = earlierProject({
      ...files,
      "svelte.config.js":
        'import adapter from "@sveltejs/adapter-node"; export default { kit: { adapter: adapter() } };',
      "vite.config.js": config("sveltekit()"),
    });
    await build(root, "vite build");
    const server = await started(root);
    await expect(server.get("/api")).rejects.toThrow();
    expect(await server.said()).toMatch(/source is not known.*\n.*build plugin/);
    expect(await ship(root, "build", "--to", "release")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("from-root's plugin"),
    });

    write(root, { "vite.config.js": config("sveltekit(), fromRoot()") });
    await build(root, "vite build");
    const there = await released(root, "build");
    await expectRight(await started(there), there);
  });
});

test("Astro 5's bundle of a page is no twin of that page", async () => {
  const root = earlierProject({
    "src/lib/t.ts": `import { readFileSync } from "node:fs";\nimport { fromHere } from "from-root";
      export const text = () => readFileSync(fromHere("_t.txt"), "utf8");`,
    "src/lib/_t.txt": "the library's",
    "src/pages/_t.txt": "the page's",
    "src/pages/api.ts": `import { text } from "../lib/t";
      export const GET = () => { try { return Response.json(text()); } catch (error) { return Response.json(error.code); } };`,
  });
  await build(root, "astro5 build");
  expect(fs.readFileSync(join(root, "dist/api"), "utf8")).toBe('"ERR_CALLER_NOT_FOUND"');
});

test.for([
  ["app", { include: ["app"] }, {}],
  ["app/server", { include: ["app/**/*.ts"] }, {}],
  ["app", { files: ["app/main.ts"] }, {}],
  ["code", { include: ["code"] }, { baseUrl: null, rootDir: "code" }],
])("tsc 5 with the sources in %s, and %j", async ([directory, inputs, options]) => {
  const compilerOptions = { module: "nodenext", noCheck: true, outDir: "dist", ...options };
  const root = earlierProject({
    "tsconfig.json": JSON.stringify({ compilerOptions, ...inputs }),
    [`${directory}/d.txt`]: "",
    [`${directory}/main.ts`]:
      'import { fromHere } from "from-root";\nconsole.log(JSON.stringify([fromHere("d.txt")]));',
  });
  await build(root, "tsc");
  expect(await outcome(root, "dist/main.js")).toEqual([`${directory}/d.txt`]);
});
