// Each kind of output is copied elsewhere on its own, and started from / with the project gone.
import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project, write } from "../support/files.ts";
import { run, tool } from "../support/run.ts";
import { outcome } from "../support/sample.ts";
import { deploy, READ, ship, shippable } from "../support/shipping.ts";
import { bundlers } from "../tools/plugin/bundlers.ts";
import { apps } from "./apps.ts";
import { build, frameworkProject, serve } from "./tools.ts";

const tsc = (compilerOptions) => (root) => {
  for (const name of ["main", "reports/read", "reports/read.test"])
    fs.renameSync(join(root, `src/${name}.js`), join(root, `src/${name}.ts`));
  write(root, {
    "tsconfig.json": JSON.stringify({
      compilerOptions: {
        module: "nodenext",
        noCheck: true,
        rootDir: "src",
        outDir: "dist",
        ...compilerOptions,
      },
    }),
  });
  return run(tool("tsc"), [], { cwd: root });
};

async function shipped(root, output) {
  const { status, stdout } = await ship(root, output);
  expect(status, stdout).toBe(0);
  const there = deploy(root, output);
  expect(fs.existsSync(join(there, "unnamed.txt"))).toBe(false);
  return there;
}

test.for([
  ["tsc", tsc({})],
  ["tsc with maps", tsc({ sourceMap: true })],
  ["an esbuild bundle", (root) => bundlers.esbuild(root, 'format: "esm"')],
  [
    "an esbuild bundle with external packages",
    (root) => bundlers.esbuild(root, 'format: "esm", packages: "external"'),
  ],
  ["a Vite bundle", bundlers.vite],
  ["a Rollup bundle", bundlers.rollup],
  [
    "a webpack bundle",
    (root) =>
      bundlers.webpack(
        root,
        'experiments: { outputModule: true }, output: { module: true, filename: "main.js" }',
      ),
  ],
])("%s", async ([, compile]) => {
  const root = project(shippable);
  await compile(root);
  expect(await outcome(await shipped(root, "dist"), "main.js", { cwd: "/" })).toEqual(READ);
});

const served = {
  ...shippable,
  "src/answers.js": 'export { read as answer } from "./reports/read.js";',
};

async function expectToRead(file) {
  const server = await serve([process.execPath, [file]], "/");
  expect({ answer: await server.get("/api?en"), warnings: await server.warnings() }).toEqual({
    answer: READ,
    warnings: [],
  });
}

test("Nitro's .output, with a dependency that runs from a traced copy", async () => {
  const config =
    'import fromRoot from "from-root/rollup";\nexport default { rollupConfig: { plugins: [fromRoot()] } };';
  const root = frameworkProject({ ...served, ...apps.Nitro.files, "nitro.config.js": config });
  await build(root, "nitro build");
  await expectToRead(join(await shipped(root, ".output"), "server/index.mjs"));
});

test.for(["Next with Turbopack", "Next with webpack"])(
  "%s: standalone output needs no command",
  async (name) => {
    const config = `import withFromRoot from "from-root/next";
    export default withFromRoot({ output: "standalone", outputFileTracingIncludes: { "/**": ["own.txt"] } });`;
    const root = frameworkProject(
      { ...served, ...apps[name].files, "own.txt": "", "next.config.mjs": config },
      ".git/",
    );
    fs.rmSync(join(root, ".env")); // which Next copies of its own accord
    const before = fs.readdirSync(root);
    // Next also warns of any lock file that someone has left above the sandbox.
    const ofStrayLock = /⚠.* ignored .* because it is outside the current Git repository/g;
    expect((await build(root, apps[name].build)).replace(ofStrayLock, "")).not.toContain("⚠");
    // Next makes cache/ without the plugin too.
    expect(
      fs.readdirSync(root).filter((each) => !before.includes(each) && each !== "cache"),
    ).toEqual([".next"]);
    const there = deploy(root, ".next/standalone");
    expect(["own.txt", "unnamed.txt"].map((file) => fs.existsSync(join(there, file)))).toEqual([
      true,
      false,
    ]);
    await expectToRead(join(there, "server.js"));
  },
);

test("a Next app in a directory of a repository takes the root's files along", async () => {
  const inWeb = {
    ...served,
    ...apps["Next with Turbopack"].files,
    "next.config.mjs":
      'import w from "from-root/next"; export default w({ output: "standalone" });',
  };
  const files = Object.entries(inWeb).map(([name, text]) => [
    /^(node_modules|config|\.env|\.gitignore)/.test(name) ? name : `web/${name}`,
    text,
  ]);
  const root = frameworkProject(Object.fromEntries(files), ".git/");
  await build(root, "next build web");
  await expectToRead(join(deploy(root, "web/.next/standalone"), "web/server.js"));
});
