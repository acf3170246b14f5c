// `trace` and from-root/chdir with real libraries, runtimes and launchers.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { toolFile } from "../../frameworks/tools.ts";
import { bun, deno, node22, node24 } from "../../hosts/runtimes.ts";
import { checkout, project, sandbox, write } from "../../support/files.ts";
import { attempt, node, tool } from "../../support/run.ts";
import { libraryProject, programOf } from "../../third-party/cases.ts";
import { bundlers } from "../plugin/bundlers.ts";
import * as tracing from "./tracing.ts";

const trace = (cwd, ...command) => tracing.trace(cwd, command);
const entries = tracing.rowsIn;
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

  test.for([
    ['createWriteStream("a.log").end();', ['m.js:2 | wrote a.log | Write fromRoot("a.log").']],
    ['createReadStream(".env").resume();', ['m.js:2 | read .env | Write fromRoot(".env").']],
    ['createWriteStream("a.log").end(); // from-root-ignore', []],
  ])("a stream that opens its file later belongs to its line: %s", async ([call, rows]) => {
    const root = libraryProject({
      ...FILES,
      "m.js": `const fs = require("fs-extra");\nfs.${call}`,
    });
    expect(entries(await trace(root, node24, "m.js"))).toEqual(rows);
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
      expect.stringMatching(/^m.js:1 \| glob read public.*cwd: fromRoot\("public"\)/),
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

describe.concurrent("trace has no false entry for", () => {
  const SOUND = { status: 0, stderr: expect.stringContaining("No path") };

  test.for([
    ["Jest", [tool("jest")]],
    ["Jest in its own process", [tool("jest"), "-i", "--no-cache"]],
    ["Vitest", [tool("vitest"), "run", "--globals"]],
  ])("%s, which still shows a test's own fault", async ([, command]) => {
    const made = (more) =>
      project({
        "package.json": "{}",
        "lib.js": "exports.one = 1;",
        "a.test.js": `test("a", () => { expect(require("./lib.js").one).toBe(1); ${more} });`,
      });
    expect(await trace(made(""), ...command)).toMatchObject(SOUND);
    const faulty = await trace(made('require("fs").existsSync("lib.js");'), ...command);
    expect(entries(faulty)).toEqual(['a.test.js:1 | read lib.js | Write fromRoot("lib.js").']);
    expect(faulty.stderr).not.toContain("chdir");
  });

  test("Vitest's own search for tests, where a test hands it the working directory", async () => {
    const root = libraryProject({
      "deep/er/a.test.mjs": `import { expect, test } from "vitest";
        test("a", () => { expect(process.cwd()).toBeTruthy(); });`,
      "node_modules/vitest": { link: join(checkout, "node_modules/vitest") },
    });
    expect(await trace(root, tool("vitest"), "run")).toMatchObject(SOUND);
  });

  test("a library's own files, where a test runner has made the path of node_modules", async () => {
    const root = project({
      "node_modules/mocha/bin.js": `module.paths.push(require("path").join(process.cwd(), "node_modules"));
        require("../../a.test.js");`,
      "node_modules/parser/index.js": 'require(__dirname + "/types.js");',
      "node_modules/parser/types.js": "",
      "a.test.js": 'require("parser");',
    });
    expect(await trace(root, "node", "node_modules/mocha/bin.js")).toMatchObject(SOUND);
  });

  test("execa's default cwd, after which the program is still watched", async () => {
    const code =
      'import { execa } from "execa"; import fs from "fs";\nawait execa("git", ["--version"]);\n';
    expect(await trace(libraryProject({ "m.mjs": code }), node24, "m.mjs")).toMatchObject(SOUND);
    const root = libraryProject({ "m.mjs": `${code}fs.existsSync("m.mjs");` });
    expect(entries(await trace(root, node24, "m.mjs"))).toEqual([
      expect.stringMatching(/^m.mjs:3 /),
    ]);
  });

  test("the look-ups of tsconfig-paths", async () => {
    const root = libraryProject({
      "tsconfig.json": '{ "compilerOptions": { "baseUrl": ".", "paths": { "@/*": ["src/*"] } } }',
      "src/a.js": "",
      "m.js": 'require("@/a"); require("express");\nrequire("fs").existsSync("m.js");',
    });
    expect(entries(await trace(root, "node", "-r", "tsconfig-paths/register", "m.js"))).toEqual([
      'm.js:2 | read m.js | Write fromRoot("m.js").',
    ]);
  });

  test("a glob for TypeORM that is made from __dirname, or a table's name", async () => {
    const made = (pattern) =>
      libraryProject(
        {
          "places.js": `exports.entities = [${pattern}];`,
          "file/file.entity.js": `const { Entity, PrimaryColumn } = require("typeorm");
          class File {} Entity({ name: "file" })(File); PrimaryColumn("int")(File.prototype, "id"); exports.File = File;`,
          "m.js": `const { DataSource } = require("typeorm"), { entities } = require("./places.js");
          new DataSource({ type: "better-sqlite3", database: ":memory:", entities }).initialize()
            .then((source) => console.log(source.entityMetadatas.length));`,
        },
        ".",
        "app",
      );
    const sound = await trace(made('__dirname + "/**/*.entity.js"'), "node", "m.js");
    expect({ ...sound, entries: entries(sound) }).toMatchObject({
      stdout: "1\n",
      status: 0,
      entries: [],
    });
    const whole = write(made(""), {
      "places.js":
        'module.exports = { type: "better-sqlite3", database: ":memory:", entities: [__dirname + "/**/*.entity.js"] };',
      "m.js": 'new (require("typeorm").DataSource)(require("./places.js")).initialize();',
    });
    expect(entries(await trace(whole, "node", "m.js"))).toEqual([]);
    const faulty = await trace(made('"file/*.entity.js"'), "node", "m.js");
    expect(entries(faulty)).toEqual([expect.stringMatching(/^m.js:2 \| typeorm read file/)]);
    // TypeORM has no such option.
    expect(faulty.stderr).not.toContain("cwd:");
  });

  test("the temporary copy of a file that the user has named", async () => {
    const code =
      'import { JSONFilePreset } from "lowdb/node"; await (await JSONFilePreset(process.argv[2], {})).write();';
    expect(
      await trace(libraryProject({ "m.mjs": code }), node24, "m.mjs", "db.json"),
    ).toMatchObject(SOUND);
  });
});

describe.concurrent("trace with real libraries", () => {
  test("leaves Sinon's stub of process.cwd at work, also after graceful-fs", async () => {
    const code = `require("graceful-fs"); require("sinon").stub(process, "cwd").returns("/scratch");
      console.log(require("path").resolve("data"));`;
    expect((await trace(libraryProject({ "m.js": code }), "node", "m.js")).stdout).toBe(
      "/scratch/data\n",
    );
  });

  test.for([
    'pino.transport({ target: "pino/file", options: { destination: "app.log" } });',
    'pino({ transport: { targets: [{ target: "pino/file", options: { destination: "app.log" } }] } }).info("a");',
  ])("sees the file of %s", async (code) => {
    const root = libraryProject({
      "m.js": `const pino = require("pino");\n${code} setTimeout(() => {}, 1500);`,
    });
    expect(entries(await trace(root, "node", "m.js"))).toEqual([
      'm.js:2 | pino wrote app.log | Write fromRoot("app.log").',
    ]);
  });

  test.for([
    [
      'require("multer")({ dest: "uploads" }); (req) => store(req.file.path);',
      "Multer hands it back",
    ],
    [
      'require("./helpers.cjs").get(require("express")().use((_, res) => res.sendFile("public/a.txt", { root: "." })));',
      "Pass { root: fromRoot() }.",
    ],
  ])("says what migrate would of %s", async ([code, said]) => {
    const root = libraryProject({ ...FILES, "m.js": code });
    expect(entries(await trace(root, "node", "m.js"))).toEqual([expect.stringContaining(said)]);
  });

  test("shows what an addon writes, in an empty directory", async () => {
    const root = libraryProject({ "m.js": 'new (require("sqlite3").Database)("app.db");' });
    expect(entries(await tracing.traceElsewhere(root, ["node", "m.js"]))).toEqual([
      "(no line) | wrote app.db | An addon or another program wrote it. Give the writer an absolute path.",
    ]);
  });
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

test("under Jest, a server's read is found where another module has asked for the directory", async () => {
  const line = 'h.get(new Koa().use(koaStatic(path.join(bases.cwd, "d"))).callback())';
  const code = programOf([line], false).replace(/h\.all\(.*\)/s, 'test("all", () => $&)');
  const root = libraryProject({
    "bases.cjs": "exports.cwd = process.cwd();",
    "a.test.js": code,
    "d/a.txt": "",
  });
  const jest = [
    process.execPath,
    join(checkout, "node_modules/jest/bin/jest.js"),
    "--transform={}",
  ];
  const rows = tracing.rowsIn(await tracing.trace(root, jest));
  expect(rows).toEqual([expect.stringMatching(/^a\.test\.js:3 \| koa-static read d\/a\.txt/)]);
});

describe.concurrent.for([
  ["Jest", (root) => [tool("jest"), "--transform={}", "--projects", root]],
  ["Vitest", (root) => [tool("vitest"), "run", "--globals", "--root", root]],
])("under %s, a server's read with no frame of the user's", ([, commandIn]) => {
  const serving = (directory) =>
    libraryProject({
      "d/a.txt": "",
      "app.cjs": `const path = require("path"), express = require("express");
        module.exports = express().use(express.static(${directory}));`,
      "a.test.js": `test("serves", async () => {
        const server = require("./app.cjs").listen(0, "127.0.0.1");
        await new Promise((resolve) => server.on("listening", resolve));
        await (await fetch("http://127.0.0.1:" + server.address().port + "/a.txt")).text();
        server.closeAllConnections();
        server.close();
      });`,
    });

  test.for(['path.join(process.cwd(), "d")', 'process.cwd() + "/d"'])(
    "is found in both modes: %s",
    async (directory) => {
      const root = serving(directory);
      for (const run of [tracing.trace, tracing.traceElsewhere])
        expect(entries(await run(root, commandIn(root)))).toEqual([
          expect.stringMatching(/^app\.cjs:2 \| express .*Write fromRoot\("d"\)/),
        ]);
    },
  );

  test("is found in an empty directory, also if the source does not show the path", async () => {
    const root = serving('JSON.parse(JSON.stringify(process.cwd() + "/d"))');
    expect(entries(await tracing.traceElsewhere(root, commandIn(root)))).toEqual([
      expect.stringMatching(/^app\.cjs:\d \| express looked for d\/a\.txt/),
    ]);
  });

  test("is no fault if the directory is fixed", async () => {
    const root = serving('path.join(__dirname, "d")');
    for (const run of [tracing.trace, tracing.traceElsewhere])
      expect(await run(root, commandIn(root))).toMatchObject({ status: 0 });
  });
});
