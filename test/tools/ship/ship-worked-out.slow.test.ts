// Imports and paths that are not written out as one string, and what a start script names.
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkout, project, sandbox, snapshot } from "../../support/files.ts";
import { run, tool } from "../../support/run.ts";
import { esbuild } from "../../support/sample.ts";
import { deploy, ship as shipAll } from "../../support/shipping.ts";

/** With all excluded, only what the code is sure to need goes. */
const ship = (root, ...args) => shipAll(root, "--exclude=*", ...args);

const app = (files, scripts = {}) =>
  project({
    ".gitignore": "dist\nnode_modules\n.env*\n*.local.json\n*.log\n",
    "package.json": JSON.stringify({ name: "app", scripts, dependencies: { "from-root": "*" } }),
    "config/a.json": "7",
    "config.prod.json": "7",
    "unused.json": "",
    ...files,
  });
const isOfProject = (name) => !/^(node_modules|package\.json|\.(from|project)-root)/.test(name);
const released = (root) =>
  Object.keys(snapshot(join(root, "release"))).filter(
    (name) => isOfProject(name) && !/^(dist|src)/.test(name),
  );
async function printed(root, ...command) {
  const [program, ...args] = command;
  return (await run(program, args, { cwd: deploy(root, "release") })).stdout.trim();
}

const CJS = 'const fs = require("fs"), path = require("path");\n';
const ESM =
  'import fs from "node:fs"; import { createRequire } from "node:module"; import path from "node:path";\n';
const read = (path) => `fs.readFileSync(${path}, "utf8")`;

describe.concurrent("ship --to takes", () => {
  test.for([
    ["cjs", 'require(__dirname + "/../config/a.json")'],
    ["cjs", 'require(path.join(__dirname, "..", "config", "a"))'],
    ["cjs", 'require(path.resolve("config/a.json"))'],
    ["cjs", 'require(process.env.UNSET ? "../config/b" : "../config/a")'],
    ["cjs", '["../config/a"].map((name) => require(name))[0]'],
    ["cjs", '((name) => require(name))("../config/a")'],
    ["cjs", "require(`../config.${process.argv[2]}.json`)", "config.prod.json"],
    ["cjs", read('path.join(__dirname, "../config/a.json")')],
    ["cjs", read('path.join(__dirname, "../config", process.argv[3])')],
    ["cjs", read("path.join(process.cwd(), `config.${process.argv[2]}.json`)"), "config.prod.json"],
    ["cjs", read('"config/a.json"')],
    ["cjs", read('path.join("config", "a.json")')],
    ["cjs", read('process.env.UNSET ?? "./config/a.json"')],
    ["mjs", 'createRequire(import.meta.url)("../config/a.json")'],
    ["mjs", read('new URL(import.meta.resolve("../config/a.json"))')],
    ["mjs", read('new URL("../config/a.json", import.meta.url)')],
    ["mjs", read("`${import.meta.dirname}/../config/a.json`")],
  ])("in %s, the file of %s", async ([suffix, value, file = "config/a.json"]) => {
    const main = `dist/main.${suffix}`;
    const root = app({ [main]: `${suffix === "cjs" ? CJS : ESM}console.log(${value});` });
    await ship(root, "dist", "--to", "release");
    expect(released(root)).toEqual([file]);
    expect(await printed(root, process.execPath, main, "prod", "a.json")).toBe("7");
  });

  test.for([
    ["esm", "mjs", 'console.log(require("../config/a.json"));'],
    ["cjs", "js", `${ESM}console.log(${read('path.join(__dirname, "../config/a.json")')});`],
  ])("what a minified %s bundle needs under other names", async ([format, suffix, code]) => {
    const root = app({ "src/main.js": code });
    const banner = `--banner:js=import{createRequire}from"module";var\trequire=createRequire(import.meta.url);`;
    await esbuild(
      root,
      `src/main.js --minify --format=${format} --external:../config/* --outfile=dist/main.${suffix}${format === "esm" ? ` ${banner}` : ""}`,
    );
    await ship(root, "dist", "--to", "release");
    expect(await printed(root, process.execPath, `dist/main.${suffix}`)).toBe("7");
  });

  test.for([
    'require("child_process").fork("jobs/run.js")',
    'new (require("worker_threads").Worker)("./jobs/run.js")',
    'require("child_process").spawn(process.execPath, ["jobs/run.js"], { stdio: "inherit" })',
    'require("child_process").execSync("node jobs/run.js", { stdio: "inherit" })',
  ])("the script of %s, and what that imports", async (code) => {
    const root = app({
      "dist/main.js": code,
      "jobs/run.js": 'console.log(require("../config/a.json"));',
    });
    await shipAll(root, "dist", "--to", "release");
    expect(await printed(root, process.execPath, "dist/main.js")).toBe("7");
  });

  test("in a large bundle, an import behind a comment, and is not held up by one that many comments follow", async () => {
    const root = app({
      "dist/main.js": `console.log(require(/* a */ /* b * c */ "../config/a.json"));
        exports.load = (name) => import(/* @vite-ignore */ name);
        ${"/* a */\n".repeat(60)}// ${"large ".repeat(200_000)}`,
    });
    await ship(root, "dist", "--to", "release");
    expect(await printed(root, process.execPath, "dist/main.js")).toBe("7");
  });

  test("the file that a module names after itself", async () => {
    const root = app({
      "dist/main.js": 'console.log(require("../lib/query"));',
      "lib/query.js": `${CJS}module.exports = ${read('__filename.replace(/js$/, "sql")')};`,
      "lib/query.sql": "7",
    });
    await ship(root, "dist", "--to", "release");
    expect(await printed(root, process.execPath, "dist/main.js")).toBe("7");
  });

  test("what is joined onto a directory from another module", async () => {
    const root = app({
      "dist/base.js": 'exports.base = require("path").join(__dirname, "..");',
      "dist/main.js": `${CJS}const { base } = require("./base");
        console.log(${read('path.join(base, "config", "a.json")')});`,
    });
    await shipAll(root, "dist", "--to", "release");
    expect(await printed(root, process.execPath, "dist/main.js")).toBe("7");
  });

  test.for(['"logs/app.log"', 'path.join(__dirname, "../logs", "new.log")'])(
    "the directory of %s, without what is ignored in it",
    async (path) => {
      const root = app({
        "logs/app.log": "old",
        "dist/main.js": `${CJS}fs.appendFileSync(${path}, "7"); console.log(${read(path)});`,
      });
      await ship(root, "dist", "--to", "release");
      expect(await printed(root, process.execPath, "dist/main.js")).toBe("7");
    },
  );

  test("nothing for a text that names sources or tests, is a label, or is part of our call", async () => {
    const root = app({
      "src/a.js": "",
      "tools/b.ts": "",
      "test/c.js": "",
      "dist/config/a.json": "",
      "dist/main.js": `const { fromHere } = require("from-root");
        console.log("src/a.js", "./tools", "test/c.js", "config", "/config/a.json", fromHere("config/a.json"));
        console.log({ "./unused.json": process.argv[2] === "./config.prod.json" });`,
    });
    await ship(root, "dist", "--to", "release");
    expect(Object.keys(snapshot(join(root, "release"))).filter(isOfProject)).toEqual([
      "dist/config/a.json",
      "dist/main.js",
    ]);
  });

  test("nothing of an ignored directory that is served, and ends in the command that would", async () => {
    const root = app({
      "client/dist/index.html": "",
      "dist/main.js": 'exports.serve = (express) => express.static("client/dist");',
    });
    const { stdout } = await ship(root, "dist", "--to", "release");
    expect(stdout.trim().split("\n").at(-1)).toMatch(/--include client\/dist$/);
  });

  test("nothing for a path that is ignored, excused, or wholly its user's", async () => {
    const root = app({
      "a.local.json": "",
      "dist/main.js": `${CJS}${read('path.join(__dirname, "../a.local.json")')};
        ${read('"unused.json"')}; // from-root-ignore
        require(path.resolve(process.argv[2]));
        ${read('path.join(__dirname, "..", process.argv[2])')};`,
    });
    const { stdout } = await ship(root, "dist", "--to", "release");
    expect({ stdout, released: released(root) }).toEqual({
      stdout: expect.stringContaining("a.local.json: git ignores it"),
      released: [],
    });
  });

  test("what a command with no suffix and `prestart` need", async () => {
    const root = app(
      {
        "bin/www": `#!/usr/bin/env node\n${CJS}const { fromRoot } = require("from-root");
          console.log(require("../app"), ${read('fromRoot("config/a.json")')});`,
        "app.js": "module.exports = 1;",
        "tools/prepare.js": 'process.stdout.write("0 ");',
        "dist/main.js": "",
      },
      { prestart: "node tools/prepare.js", start: "node ./bin/www" },
    );
    await ship(root, "dist", "--to", "release");
    expect(await printed(root, "npm", "start", "--silent")).toBe("0 1 7");
  });

  test.for([
    ["start:prod", "node -r ./tools/first.js dist/main.js"],
    ["start", 'NODE_OPTIONS="--require ./tools/first.js" node dist/main.js'],
    ["start", "sh -c 'node tools/first.js && node dist/main.js'"],
    ["start", "sh start.sh"],
  ])("what %s needs as `%s`", async ([name, script]) => {
    const root = app(
      {
        "start.sh":
          "# It's no use to read unused.json\nexec node \\\n  -r ./tools/first.js dist/main.js\n",
        "tools/first.js": 'console.log(require("../config/a.json"));',
        "dist/main.js": "",
      },
      { [name]: script },
    );
    await ship(root, "dist", "--to", "release");
    expect(released(root)).not.toContain("unused.json");
    expect(await printed(root, "npm", "run", "--silent", name)).toBe("7");
  });

  test("of the other files in a start script only those that may leave", async () => {
    const start = "node --env-file-if-exists=.env.production dist/main.js config/a.json >> out.log";
    const root = app({ "dist/main.js": "", ".env.production": "", "out.log": "" }, { start });
    const { status, stdout } = await ship(root, "dist", "--to", "release");
    expect({ status, released: released(root) }).toEqual({
      status: 0,
      released: ["config/a.json"],
    });
    expect(stdout).toMatch(/\.env\.production: it may hold secrets/);
  });
});

describe.concurrent("a devDependency in a start script", () => {
  const startedBy = (start) =>
    app({
      "package.json": JSON.stringify({ scripts: { start }, devDependencies: { helper: "*" } }),
      "node_modules/helper/package.json": '{ "name": "helper", "bin": { "help-run": "run.js" } }',
      "node_modules/helper/run.js": "#!/usr/bin/env node\nconsole.log(7);",
      "node_modules/.bin/help-run": { link: "../helper/run.js" },
      "src/main.js": "",
      "dist/main.js": "",
    });

  test.for(["help-run dist/main", "node -r helper/run.js dist/main.js"])(
    "is listed for `%s`, with the command that takes it",
    async (start) => {
      const root = startedBy(start);
      chmodSync(join(root, "node_modules/helper/run.js"), 0o755);
      const { stdout } = await ship(root, "dist", "--to", "release", "--dry-run");
      expect(stdout).toContain("helper: a start script needs it");
      const [, , ...args] = stdout.trim().split("\n").at(-1).split(" ");
      expect((await ship(root, ...args)).stdout).toContain("Deploy all");
      expect(await printed(root, "npm", "start", "--silent")).toBe("7");
    },
  );

  test.for(["help-run src/main.js", "help-run && node dist/main.js"])(
    "is listed for `%s`, with no offer to take it, since it does not run the output",
    async (start) => {
      const { stdout } = await ship(startedBy(start), "dist", "--to", "release");
      expect({
        namesHelper: /helper: .* fails in the release/.test(stdout),
        saysDeploy: stdout.includes("Deploy all"),
      }).toEqual({ namesHelper: true, saysDeploy: true });
    },
  );
});

test("the views that Express reads unasked go, and only with Express", async () => {
  const files = {
    "views/page.txt": "7",
    "dist/main.js": `const app = require("express")();
      app.engine("txt", (file, _, done) => require("fs").readFile(file, "utf8", done));
      app.render("page.txt", (error, page) => console.log(error ?? page));`,
    "node_modules/express": { link: join(checkout, "test/frameworks/tools/node_modules/express") },
  };
  const without = app(files);
  await ship(without, "dist", "--to", "release");
  expect(released(without)).toEqual([]);

  const root = app({ ...files, "package.json": '{ "dependencies": { "express": "*" } }' });
  await ship(root, "dist", "--to", "release");
  expect(await printed(root, process.execPath, "dist/main.js")).toBe("7");
});

test("in place, an import that is worked out and leads outside is refused", async () => {
  const root = app({ "dist/main.js": 'require(__dirname + "/../config/a.json");' });
  expect(await ship(root, "dist")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/a\.json.*--to/),
  });
});

test.for([
  ["that its `files` leave out", { files: ["index.js"] }, "inner"],
  ["that is ignored, and that its manifest does not name", {}, "dist"],
])("of a workspace package goes an imported module %s", async ([, manifest, directory]) => {
  const root = app({
    "package.json": '{ "dependencies": { "lib": "*" } }',
    "dist/main.js": `console.log(require("lib/${directory}/a"));`,
    "node_modules/lib": { link: "../lib" },
    "lib/package.json": JSON.stringify({ name: "lib", version: "1.0.0", ...manifest }),
    "lib/index.js": "",
    [`lib/${directory}/a.js`]: 'module.exports = require("./b.json");',
    [`lib/${directory}/b.json`]: "7",
  });
  const { stdout } = await ship(root, "dist", "--to", "release");
  expect(stdout.includes("a.js: git ignores it, but it goes")).toBe(directory === "dist");
  await ship(root, "dist");
  expect((await run(process.execPath, [join(root, "dist/main.js")])).stdout.trim()).toBe("7");
  expect(await printed(root, process.execPath, "dist/main.js")).toBe("7");
});

test("TypeScript that runs as it is takes what its aliases and its tsconfig.json lead to", async () => {
  const root = app({
    "src/main.ts": 'import { a } from "@lib/a";\nconsole.log(a);',
    "lib/a.ts": "export const a: number = 7;",
    "tsconfig.json": '{ "extends": "./base.json" }',
    "base.json": '{ "compilerOptions": { "paths": { "@lib/*": ["./lib/*"] } } }',
  });
  await ship(root, "src", "--to", "release");
  expect(await printed(root, tool("tsx"), "src/main.ts")).toBe("7");
});

test("--no-packages lists a file: target outside the root, and still ships a bundle", async () => {
  const tarball = join(sandbox({ "lib.tgz": "" }), "lib.tgz");
  const root = app({
    "package.json": JSON.stringify({ dependencies: { lib: `file:${tarball}` } }),
    "dist/main.js": "console.log(7);",
  });
  expect(await ship(root, "dist", "--to", "release", "--no-packages")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Left out:\n.*lib\.tgz: it lies outside the root/),
  });
  expect(await printed(root, process.execPath, "dist/main.js")).toBe("7");
});

test("a link in the output takes what it leads to, but for what is ignored; in place it is named", async () => {
  const root = app({
    "dist/main.js": `${CJS}console.log(require("./job"), ${read('__dirname + "/config/a.json"')});`,
    "dist/config": { link: "../config" },
    "dist/job.js": { link: "../jobs/run.js" },
    "config/b.local.json": "",
    "jobs/run.js": 'module.exports = require("./six") + 1;',
    "jobs/six.js": "module.exports = 6;",
  });
  const { stdout } = await ship(root, "dist", "--dry-run");
  expect(stdout).toContain("dist/config: it is a link that leads out of the output");
  await ship(root, "dist", "--to", "release");
  expect(released(root)).toEqual(["config/a.json", "jobs/run.js", "jobs/six.js"]);
  expect(await printed(root, process.execPath, "dist/main.js")).toBe("7 7");
});

test.for([
  ['require("outer")', { dependencies: { outer: "*" } }],
  ['require("../node_modules/user")', {}],
  ['require("../node_modules/user")', {}, "."],
  [read('path.join(__dirname, "../node_modules/seven/a.json")'), {}],
])(
  "what %s needs of packages goes, though no manifest declares it",
  async ([value, manifest, directory = "dist"]) => {
    const root = app({
      ".gitignore": "node_modules",
      "package.json": JSON.stringify({ ...manifest, main: "dist/main.js" }),
      "dist/main.js": `${CJS}console.log(${value});`,
      "node_modules/outer/package.json": '{ "bundleDependencies": ["@a/inner"] }',
      "node_modules/outer/index.js": 'module.exports = require("@a/inner");',
      "node_modules/outer/node_modules/@a/inner/index.js": "module.exports = 7;",
      "node_modules/user/package.json": '{ "dependencies": { "seven": "*" } }',
      "node_modules/user/index.js": 'module.exports = require("seven");',
      "node_modules/seven/package.json": '{ "main": "a.json" }',
      "node_modules/seven/a.json": "7",
    });
    await ship(root, directory, "--to", "release");
    expect(await printed(root, process.execPath, "dist/main.js")).toBe("7");
  },
);

test.for([
  ["a start script's NODE_PATH", { scripts: { start: "NODE_PATH=dist:lib node dist/main.js" } }],
  ["module-alias", { _moduleAliases: { "@root": ".", "@lib": "lib" } }],
])("what %s leads to goes", async ([, manifest]) => {
  const root = app({
    "package.json": JSON.stringify(manifest),
    "dist/main.js": 'console.log(require("db"));',
    "lib/db.js": 'module.exports = require("../config/a");',
  });
  await ship(root, "dist", "--to", "release");
  expect(released(root)).toEqual(["config/a.json", "lib/db.js"]);
  expect(await printed(root, "env", "NODE_PATH=lib", process.execPath, "dist/main.js")).toBe("7");
});

test.concurrent.for([
  `(({ file }) => ${read("file")})({ file: ".config/a.json" })`,
  `((pattern) => ${read('pattern.replace("*", "a")')})(".config/*.json")`,
  `((pattern) => ${read('pattern.replace("*", "a")')})(__dirname + "/../.config/*.json")`,
  `((path) => ${read('path.replace(/{+ns}+/, "a")')})("./.config/{{ns}}.json")`,
  'require("child_process").execSync("cat .config/a.json", { encoding: "utf8" })',
  '["../.config/a"].map(require)[0]',
  'require("module").createRequire(path.resolve("package.json"))("./.config/a")',
])("a guess takes what is committed in a dot directory: %s", async (value) => {
  const root = app({ ".config/a.json": "7", "dist/main.cjs": `${CJS}console.log(${value});` });
  await shipAll(root, "dist", "--to", "release");
  expect(await printed(root, process.execPath, "dist/main.cjs")).toBe("7");
});
