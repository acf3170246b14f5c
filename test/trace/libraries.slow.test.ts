// `trace` and from-root/chdir with real libraries, runtimes and launchers.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { toolFile } from "../frameworks/tools.ts";
import { bun, deno, node22, node24 } from "../hosts/runtimes.ts";
import { libraryProject } from "../libraries/cases.ts";
import { bundlers } from "../plugin/bundlers.ts";
import { checkout, packed, project, sandbox } from "../support/files.ts";
import { attempt, node, tool } from "../support/run.ts";

const trace = (cwd, ...command) =>
  attempt(join(packed, "dist/cli.cjs"), ["trace", ...command], { cwd });
const entries = ({ stderr }) =>
  (stderr.match(/^\S+:\d+ {3}.*/gm) ?? []).map((line) => line.replace(/ {3,}/g, " | "));
const FILES = {
  ".env": "A=1",
  "config/default.json": "{}",
  "views/a.ejs": "page",
  "public/a.txt": "text",
};

describe.concurrent("trace", () => {
  test.for(["cjs", "mjs"])("names each library's default and its fix, in %s", async (suffix) => {
    const load = (name, from) =>
      suffix === "mjs"
        ? `import ${name && `${name} from `}"${from}";`
        : `${name && `const ${name} = `}require("${from}");`;
    const code = [
      load("", "dotenv/config"),
      load("config", "config"),
      load("dotenv", "dotenv") + load("express", "express") + load("h", "./helpers.cjs"),
      "dotenv.config();",
      'const app = express().set("view engine", "ejs").use((_, __, next) => next());',
      'app.use("/", express.static("public", { fallthrough: false }));',
      'h.get(app).then(() => h.get(app)).then(() => app.render("a", () => {}));',
    ];
    const root = libraryProject({ ...FILES, [`m.${suffix}`]: code.join("\n") });
    expect(entries(await trace(root, node24, `m.${suffix}`))).toEqual(
      [
        /:1 \| dotenv read .env \| Import first a module/,
        /:2 \| config read config.* \| Set process.env.NODE_CONFIG_DIR/,
        /:4 \| dotenv read .env \| Pass \{ path: fromRoot\(".env"\) \}/,
        /:5 \| express read views.a.ejs \| Add app.set\("views", fromRoot\("views"\)\)/,
        /:6 \| express read public.a.txt \| Write fromRoot\("public"\)/,
      ].map((each) => expect.stringMatching(each)),
    );
  });

  test("a default that the program replaces is no finding, also in the root", async () => {
    const code = `const app = require("express")(), fse = require("fs-extra");
      require("dotenv").config({ path: __dirname + "/.env" });
      app.set("views", __dirname + "/views");
      app.render("a.ejs", () => fse.readJson(\`\${__dirname}/config/default.json\`));`;
    expect(await trace(libraryProject({ ...FILES, "m.js": code }), "node", "m.js")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("No path"),
    });
  });

  test("finds a glob's own use of the working directory", async () => {
    const root = libraryProject({ ...FILES, "m.js": 'require("glob").globSync("public/*");' });
    expect(entries(await trace(root, node24, "m.js"))).toEqual([
      expect.stringMatching(/^m.js:1 \| glob read public.*cwd: fromRoot\(\)/),
    ]);
  });

  test.for([node22, node24])("sees node:sqlite and loadEnvFile under %s", async (runtime) => {
    const code =
      'import { DatabaseSync } from "node:sqlite";\nnew DatabaseSync(":memory:");\nnew DatabaseSync("app.db");\nprocess.loadEnvFile();';
    const result = await trace(project({ ...FILES, "m.mjs": code }), runtime, "m.mjs");
    expect(entries(result)).toEqual([
      'm.mjs:3 | wrote app.db | Write fromRoot("app.db").',
      'm.mjs:4 | read .env | Write fromRoot(".env").',
    ]);
    expect((await trace(project(), runtime, "-e", "0")).stderr).toMatch(/^No path/);
  });

  test.for([node22, node24])("sees an import() under %s", async (runtime) => {
    const code =
      'import { resolve } from "node:path";\nawait import(resolve("a.mjs"));\nawait import(`${process.cwd()}/b.mjs`);\nawait import("./c.mjs");';
    const root = project({ "m.mjs": code, "a.mjs": "", "b.mjs": "", "c.mjs": "" });
    expect(entries(await trace(root, runtime, "m.mjs"))).toEqual([
      'm.mjs:2 | read a.mjs | Write fromRoot("a.mjs").',
      'm.mjs:3 | read b.mjs | Write fromRoot("b.mjs").',
    ]);
  });

  test("says that it does not see what an addon opens", async () => {
    const root = libraryProject({ "m.js": 'new (require("sqlite3").Database)("app.db");' });
    expect((await trace(root, "node", "m.js")).stderr).toMatch(
      /only part.*\nThe native addon sqlite3/,
    );
  });

  test("passes over the work of a compiler, and follows its maps", async () => {
    const root = project({
      "package.json": JSON.stringify({
        scripts: { start: `${tool("tsc")} -p . && node dist/m.js` },
      }),
      "tsconfig.json":
        '{ "compilerOptions": { "module": "nodenext", "target": "es2022", "noCheck": true, "sourceMap": true, "rootDir": "src", "outDir": "dist" } }',
      "src/m.ts": 'import fs from "node:fs";\nfs.existsSync("package.json");',
    });
    const expected = ['src/m.ts:2 | read package.json | Write fromRoot("package.json").'];
    expect(entries(await trace(root, "npm", "start"))).toEqual(expected);
    expect(entries(await trace(root, tool("ts-node"), "-T", "src/m.ts"))).toEqual(expected);
  });

  test.for([[bun], [deno, "run", "-A"]])(
    "under %s says that it watched nothing",
    async (command) => {
      const root = project({
        "m.mjs": 'import fs from "node:fs"; console.log(fs.existsSync("m.mjs"));',
      });
      expect(await trace(root, ...command, "m.mjs")).toMatchObject({
        stdout: "true\n",
        stderr: expect.stringContaining("watched nothing"),
      });
    },
  );
});

describe.concurrent("from-root/chdir", () => {
  test.for(Object.entries(bundlers))("survives %s", async ([name, build]) => {
    const root = project({
      "package.json":
        name === "vite" || name === "rollup" ? '{ "name": "a", "type": "module" }' : "{}",
      "src/main.js": 'import "from-root/chdir"; console.log(process.cwd());',
    });
    await build(root);
    expect((await node([join(root, "dist/main.js")])).stdout).toBe(`${root}\n`);
  });

  test("under pm2", async () => {
    const root = project({
      "package.json": "{}",
      "src/m.js": 'require("from-root/chdir"); console.log("in", process.cwd());',
    });
    const args = [toolFile("pm2/bin/pm2-runtime"), "--no-autorestart", join(root, "src/m.js")];
    const { stdout } = await attempt(process.execPath, args, {
      cwd: sandbox(),
      env: { PM2_HOME: sandbox(), PM2_DISABLE_VERSION_CHECK: "true" },
    });
    expect(stdout).toContain(`in ${root}\n`);
  });
});

test("the recipe for .env works where another import reads the variables as it loads", async () => {
  const page = fs.readFileSync(join(checkout, "docs/recipes.md"), "utf8");
  const files = [...page.matchAll(/^```js\n\/\/ (src\/(?:env|main)\.js)\n(.*?)^```/gms)].map(
    ([, name, text]) => [name, text],
  );
  const root = libraryProject({
    ...FILES,
    ...Object.fromEntries(files),
    "package.json": '{ "type": "module" }',
    "src/app.js": 'console.log("A is", process.env.A);',
  });
  expect((await node([join(root, "src/main.js")])).stdout).toContain("A is 1");
});
