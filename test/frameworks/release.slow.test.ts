// Whole apps are shipped, moved and started, with the project removed.
import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bun, deno, pnpm } from "../hosts/runtimes.ts";
import { sandbox, write } from "../support/files.ts";
import { pack } from "../support/pack.ts";
import { attempt, node, run, tool } from "../support/run.ts";
import { esbuild, outcome, sample, sources, webpack } from "../support/sample.ts";
import { compiled, deploy, ship } from "../support/shipping.ts";
import { bundlers } from "../tools/plugin/bundlers.ts";
import { build, frameworkProject, serve, toolFile } from "./tools.ts";

const tsconfig = (more) =>
  JSON.stringify({
    compilerOptions: { module: "nodenext", noCheck: true, rootDir: "src", outDir: "dist", ...more },
    include: ["src"],
  });

async function shipped(root, cwd, ...args) {
  const { status, stdout, stderr } = await ship(cwd, ...args, "--to", join(root, "release"));
  expect(status, stdout + stderr).toBe(0);
  return deploy(root, "release");
}

test.for([{}, { sourceMap: true }])(
  "Express with views, migrations and a static build, compiled with %j",
  async (options) => {
    const root = frameworkProject({
      ".gitignore": "dist\nnode_modules\nuploads\n",
      "package.json": JSON.stringify({
        name: "app",
        type: "module",
        dependencies: { express: "*", pug: "*", "from-root": "*" },
      }),
      "tsconfig.json": tsconfig(options),
      "public/robots.txt": '"robots"',
      "web/index.html": '<script type="module" src="./app.js"></script>',
      "web/app.js": 'console.log("client");',
      "src/views/page.pug": "| !{JSON.stringify(title)}",
      "src/public/routes.ts": "export const routes = [];",
      "src/db/migrations/1.ts": 'export const up: string = "compiled";',
      "src/db/seed.sql": "seed",
      "src/db/migrate.ts": `import fs from "node:fs"; import { fromHere } from "from-root";
      const directory = fromHere("migrations", { sourceMaps: false });
      const names = fs.readdirSync(directory).filter((name) => name.endsWith(".js"));
      export const done = [(await import(directory + "/" + names[0])).up, fs.readFileSync(fromHere("seed.sql"), "utf8")];`,
      "src/main.ts": `import express from "express"; import fs from "node:fs"; import { fromHere, fromRoot } from "from-root"; import { done } from "./db/migrate.js";
      const app = express().set("view engine", "pug").set("views", fromHere("views")).use(express.static(fromRoot("public")));
      app.get("/page", (_, response) => response.render("page", { title: "rendered" }));
      app.get("/state", (_, response) => response.json([done, fromRoot("uploads", { mkdirs: true }), fs.readdirSync(fromRoot("dist/client")), fs.readdirSync(fromRoot("public"))]));
      app.listen(process.env.PORT, "127.0.0.1");`,
    });
    await run(tool("tsc"), [], { cwd: root });
    await build(root, "vite build web --outDir ../dist/client");
    const there = await shipped(root, root, "dist");
    expect(fs.existsSync(join(there, "node_modules/next"))).toBe(false);
    const server = await serve([process.execPath, [join(there, "dist/main.js")]], "/");
    expect({
      page: await server.get("/page"),
      robots: await server.get("/robots.txt"),
      state: await server.get("/state"),
      warnings: await server.warnings(),
    }).toEqual({
      page: "rendered",
      robots: "robots",
      state: [
        ["compiled", "seed"],
        join(there, "uploads"),
        ["assets", "index.html"],
        ["robots.txt"],
      ],
      warnings: [],
    });
  },
);

const YARN = {
  YARN_ENABLE_NETWORK: "0",
  YARN_ENABLE_TELEMETRY: "0",
  YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
  YARN_NODE_LINKER: "node-modules",
};

test.for([
  [
    "pnpm",
    "workspace:*",
    (cwd) =>
      run(pnpm, ["install", "--offline", "--no-frozen-lockfile", "--store-dir", sandbox()], {
        cwd,
      }),
  ],
  ["npm", "*", (cwd) => run("npm", ["install", "--offline", "--no-audit"], { cwd })],
  [
    "Yarn",
    "workspace:*",
    (cwd) =>
      node([toolFile("@yarnpkg/cli-dist/bin/yarn.js"), "install"], {
        cwd: write(cwd, { "yarn.lock": "" }),
        env: { ...YARN, YARN_GLOBAL_FOLDER: sandbox() },
      }),
  ],
])("a workspace under %s", async ([, range, installer]) => {
  const library = { "from-root": `file:${pack().tarball}` };
  const root = sandbox({
    ".git/": "",
    ".gitignore": "dist\nnode_modules\n.env\n",
    "package.json": '{ "private": true, "workspaces": ["apps/*", "packages/*"] }',
    "pnpm-workspace.yaml": "packages: [apps/*, packages/*]\n",
    "config.json": "config",
    "packages/db/package.json": JSON.stringify({
      name: "db",
      version: "1.0.0",
      type: "module",
      exports: { import: "./dist/index.js" },
      dependencies: library,
    }),
    "packages/db/tsconfig.json": tsconfig({ sourceMap: true }),
    "packages/db/.env": "",
    "packages/db/src/schema.sql": "schema",
    "packages/db/src/index.ts":
      'import { fromHere, fromRoot } from "from-root";\nexport const schema = fromHere("schema.sql"), uploads = fromRoot("uploads", { mkdirs: true });',
    "apps/api/package.json": JSON.stringify({
      name: "api",
      type: "module",
      dependencies: { db: range, ...library },
    }),
    "apps/api/tsconfig.json": tsconfig(),
    "apps/api/src/mail/t.html": "mail",
    "apps/api/src/mail/send.ts":
      'import { fromHere } from "from-root";\nexport const template = fromHere("t.html");',
    "apps/api/src/main.ts": `import fs from "node:fs"; import { fromRoot } from "from-root"; import { schema, uploads } from "db"; import { template } from "./mail/send.js";
      console.log(JSON.stringify([uploads, ...[schema, template, fromRoot("config.json")].map((file) => fs.readFileSync(file, "utf8"))]));`,
  });
  await installer(root);
  for (const each of ["packages/db", "apps/api"])
    await run(tool("tsc"), [], { cwd: join(root, each) });
  const there = await shipped(root, join(root, "apps/api"), "dist");
  expect(fs.existsSync(join(there, "packages/db/.env"))).toBe(false);
  expect(await outcome(there, "apps/api/dist/main.js")).toEqual([
    "uploads",
    "schema",
    "mail",
    "config",
  ]);
});

const reading = {
  ...sources(),
  "src/handler.js":
    'import fs from "node:fs"; import { a, b } from "./both.js";\nexport const handler = () => [a(), b()].map((file) => fs.readFileSync(file, "utf8"));',
};

test.for(["{}", "{ sourceMap: true, minify: true }"])(
  "a CDK function, bundled with %s",
  async (bundling) => {
    const root = frameworkProject({
      ...reading,
      ".gitignore": "cdk.out\nnode_modules\n",
      "package.json": '{ "name": "app" }',
      "package-lock.json": "{}",
      "node_modules/.bin/from-root": { link: "../from-root/dist/cli.cjs" },
      "stack.cjs": `const { App, Stack, aws_lambda_nodejs: { NodejsFunction } } = require("aws-cdk-lib");
      const commandHooks = { beforeInstall: () => [], beforeBundling: () => [], afterBundling: (_, output) => [\`npx from-root ship "\${output}"\`] };
      const app = new App({ outdir: "cdk.out" });
      new NodejsFunction(new Stack(app, "Stack"), "Function", { entry: "src/handler.js", bundling: { commandHooks, ...${bundling} } });
      app.synth();`,
    });
    await node(["stack.cjs"], { cwd: root });
    const asset = fs.readdirSync(join(root, "cdk.out")).find((name) => name.startsWith("asset."));
    const there = write(deploy(root, `cdk.out/${asset}`), {
      "call.cjs": 'console.log(JSON.stringify(require("./index.js").handler()));',
    });
    expect(await outcome(there, "call.cjs")).toEqual(["a", "b"]);
  },
);

test("ncc's output with a map", async () => {
  const root = frameworkProject({ ...sources(), ".gitignore": "dist\nnode_modules\n" });
  await build(root, "ncc build src/main.js --source-map --no-source-map-register");
  expect(await ship(root, "dist")).toMatchObject({ status: 0 });
  expect(await outcome(deploy(root, "dist"), "index.js")).toEqual(["src/a/x", "src/b/x"]);
});

test.for([[[]], [["--to", "release"]]])(
  "a file of 2 GB takes no memory, and a terminal shows progress: %j",
  async ([flags]) => {
    const hook = 'process.on("exit", () => console.log("peak", process.resourceUsage().maxRSS));';
    const root = compiled('fromRoot("big"), fromRoot("small")', {
      big: "",
      small: "",
      "peak.cjs": hook,
    });
    fs.truncateSync(join(root, "big"), 2 ** 31 + 1);
    const line = `node -r ./peak.cjs "$CLI" ship dist ${flags.join(" ")}`;
    const { stdout } = await attempt("script", ["-qec", line, "/dev/null"], {
      cwd: root,
      env: { CLI: join(pack().packed, "dist/cli.cjs") },
    });
    expect(fs.statSync(join(root, flags[1] ?? "dist", "big")).size).toBe(2 ** 31 + 1);
    fs.rmSync(root, { recursive: true });
    expect(Number(/peak (\d+)/.exec(stdout)[1])).toBeLessThan(200_000);
    expect(stdout).toMatch(/\rCop\w+ \d+ of \d+/);
  },
);

test.for([
  ["dist", "main.js"],
  ["release", "dist/main.js", "--to", "release"],
])("Deno, which applies a bundle's map itself, runs the %s", async ([top, main, ...flags]) => {
  const root = sample();
  await esbuild(root, "src/main.js --format=esm --sourcemap --outdir=dist");
  expect(await ship(root, "dist", ...flags)).toMatchObject({ status: 0 });
  expect(await outcome(deploy(root, top), main, { runtime: deno, flags: ["run", "-A"] })).toEqual([
    "src/a/x",
    "src/b/x",
  ]);
});

test.for([
  [
    "webpack has inlined",
    (root) => webpack(root, 'devtool: "source-map"'),
    process.execPath,
    undefined,
  ],
  [
    "Bun has bundled",
    (root) =>
      run(bun, ["build", "src/main.js", "--target=bun", "--sourcemap=linked", "--outdir=dist"], {
        cwd: root,
      }),
    bun,
    'fromHere("x") + ""',
  ],
])(
  "calls that %s answer in a release as in the project, and are refused in place",
  async ([, bundle, runtime, call]) => {
    const root = sample({}, call);
    await bundle(root);
    const inProject = await outcome(root, "dist/main.js", { runtime });
    expect(inProject.slice(0, 2)).toEqual(["src/a/x", "src/b/x"]);
    expect((await ship(root, "dist", "--to", "release")).stdout).toContain("They are copied too");
    expect(await ship(root, "dist")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("only the sources show"),
    });
    expect(await outcome(deploy(root, "release"), "dist/main.js", { runtime })).toEqual(inProject);
  },
);

test("a plugin build may have the library in a file of its own", async () => {
  const root = sample({
    "src/main.js":
      'Promise.all([import("./a/a.js"), import("./b/b.js")]).then(([{ a }, { b }]) => console.log(JSON.stringify([a(), b()])));',
    "package.json": '{ "type": "module" }',
  });
  await bundlers.esbuild(root, 'format: "esm", splitting: true');
  expect(await outcome(await shipped(root, root, "dist"), "dist/main.js")).toEqual([
    "src/a/x",
    "src/b/x",
  ]);
});
