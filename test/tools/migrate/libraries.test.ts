// What `migrate` makes of the paths that libraries take, and what it must not harm.
import { join } from "node:path";
import { expect, test } from "vitest";
import { migrateAll, Project } from "../../../src/tools/migrate/index.ts";
import { sandbox } from "../../support/files.ts";
import { pack } from "../../support/pack.ts";
import { attempt } from "../../support/run.ts";

const HEAD =
  'const fs = require("fs"), path = require("path"), express = require("express"), app = express();\n';
const manifest = (more) => ({ "package.json": JSON.stringify({ name: "app", ...more }) });
const FILES = {
  ...manifest(),
  "views/a.html": "",
  "public/a.css": "",
  "data/db.json": "",
  "src/d.txt": "",
};

/** The module's last line afterwards, and then each reason with its place. */
function outcome(code, files = {}, isApp = false, file = "src/m.js") {
  const root = sandbox({
    ...FILES,
    [file]: (code.startsWith("import") ? "" : HEAD) + code,
    ...files,
  });
  const all = migrateAll(root, Project.around(root, { isApp })).files;
  const text = all.find((each) => each.file === join(root, file))?.text ?? code;
  const left = all.flatMap((each) =>
    each.left.map(({ line, why }) => `${each.file.slice(root.length + 1)}:${line}: ${why}`),
  );
  return [text.split("\n").at(-1), ...left];
}
const stays = (code, ...reasons) => [code, ...reasons.map((each) => expect.stringMatching(each))];

test.for([
  ['require("dotenv").config()', 'require("dotenv").config({ path: fromRoot(".env") })'],
  [
    'require("dotenv").config({ quiet: true })',
    'require("dotenv").config({ path: fromRoot(".env"), quiet: true })',
  ],
  ["process.loadEnvFile()", 'process.loadEnvFile(fromRoot(".env"))'],
  [
    'app.use("public", express.static("public/"))',
    'app.use("public", express.static(fromRoot("public")))',
  ],
  [
    'app.set("views", ["./views", "public"])',
    'app.set("views", [fromRoot("views"), fromRoot("public")])',
  ],
  [
    'f(); app.set("view engine", "ejs");',
    'f(); app.set("views", fromRoot("views")); app.set("view engine", "ejs");',
  ],
  [
    '(_, res) => res.sendFile("a.css", { root: "public" })',
    '(_, res) => res.sendFile("a.css", { root: fromRoot("public") })',
  ],
  [
    'app.get("/", (_, res) => res.sendFile("public/a.css", { root: "views" }))',
    'app.get("/", (_, res) => res.sendFile("public/a.css", { root: fromRoot("views") }))',
  ],
  ['require("koa-send")(context, "public/a.css", { root: folder })'],
  ['require("fast-glob")("data/*.json", { cwd: folder })'],
  ['require("child_process").exec("cat data/db.json", { cwd: folder })'],
  ['app.get("views", (_, res) => res.set("data", "public").render("views"))'],
  ['fs.existsSync("data/db.json/")', 'fs.existsSync(fromRoot("data/db.json") + "/")'],
  [
    'fs.mkdtempSync(path.join(__dirname, "tmp/"))',
    'fs.mkdtempSync(path.join(fromHere("tmp"), "/"))',
  ],
  [
    'import fs from "fs";\nfs.readFileSync(new URL("d.txt", import.meta.url).pathname)',
    'fs.readFileSync(fromHere("d.txt"))',
  ],
  ['new (require("better-sqlite3"))(":memory:")'],
])("%s", ([before, after = before]) => expect(outcome(before)).toEqual([after]));

test.for([
  ['require("dotenv").config(options)', /unless its options name a path/],
  ['require("dotenv/config")', /as it loads. Import first/],
  ['require("other")({ store: { file: "./new.db" } })', /other may take ".\/new.db" for a path/],
  ['require("other").load("data/db.json")', /other may take/],
  ['(server) => server.register(plugin, { root: "./public" })', /register\(\) may take/],
  ['require("child_process").exec("cat data/db.json")', /child_process may take "data.db.json"/],
  ['require("child_process").exec("ls data/*.json")', /If so, give the command a cwd/],
  ['require("fast-glob")("data/*.json")', /for a pattern. If so, keep it relative/],
  ['require("fast-glob")("*.json", { cwd: "./data" })', /may take ".\/data" for a path/],
  ['require("glob").sync("data/*.json")', /matches are relative too/],
  ['require("envalid").str({ default: "data/new" })', /envalid may take/],
  ['function Store(o) { this.dir = o.dir || "./store"; }', /its default/],
  ['fs.mkdtempSync("data/")', /hands its string back/],
  ['import "x";\nfetch(new URL("d.txt", import.meta.url).pathname)', /pathname is encoded/],
  [
    'class A { constructor(o) { this.dir = process.cwd(); Object.assign(this, o); } f() { return path.join(this.dir, "views"); } }',
    /names no file/,
  ],
  ['const o = { dir: process.cwd() }; configure(o); f(path.join(o.dir, "views"))', /names no file/],
  [
    'const o = { dir: __dirname }; for (o.dir of all) f(path.join(o.dir, "d.txt"))',
    /names no file/,
  ],
])("%s is listed", ([code, reason]) =>
  expect(outcome(code)).toEqual(stays(code.split("\n").at(-1), reason)),
);

test("an import of config is listed with its fix, until that is made", () => {
  const files = manifest({ dependencies: { config: "*" } });
  expect(outcome('require("config")', files)[1]).toContain("NODE_CONFIG_DIR");
  expect(
    outcome('require("config")', { ...files, "env.js": "process.env.NODE_CONFIG_DIR = a;" }),
  ).toHaveLength(1);
});

test.for([
  ['fs.writeFileSync("data/db.json", "")', 'fs.writeFileSync(fromRoot("data/db.json"), "")'],
  ['fs.rmSync(path.resolve("data"))', 'fs.rmSync(fromRoot("data"))'],
  ['fs.openSync("new.log", "a")', 'fs.openSync(fromRoot("new.log"), "a")'],
  ['require("multer")({ dest: "uploads/" })', 'require("multer")({ dest: fromRoot("uploads") })'],
  [
    'const save = (file) => fs.writeFileSync(file, ""); save(path.resolve("data/db.json"))',
    'const save = (file) => fs.writeFileSync(file, ""); save(fromRoot("data/db.json"))',
  ],
])("%s moves only with --app, also in a package with a bin", ([before, after]) => {
  expect(outcome(before)).toEqual(stays(before, /--app moves/));
  expect(outcome(before, manifest({ bin: "src/m.js", files: ["src"] }), true)).toEqual([after]);
});

test("a path that another module writes is listed", () => {
  const code = 'exports.DB = path.resolve("data/db.json")';
  const files = { "src/w.js": 'require("fs").writeFileSync(require("./m").DB, "");' };
  expect(outcome(code, files)).toEqual(stays(code, /which src.w.js:1 writes/));
});

test("a path and one inside it move together, or not at all", () => {
  const code = 'fs.mkdirSync("./data")';
  const opening = (driver) => ({ "src/db.js": `new (require("${driver}"))("./data/app.db");` });
  expect(outcome(code, opening("better-sqlite3"), true)).toEqual([
    'fs.mkdirSync(fromRoot("data"))',
  ]);
  expect(outcome(code, opening("other"), true)).toEqual(
    stays(code, /other may take/, /goes with "data.app.db" at src.db.js:1/),
  );
});

test("a relative string that reaches fs through a function is listed at both ends", () => {
  const files = {
    "src/load.js": 'const fs = require("fs");\nexports.load = (file) => fs.readFileSync(file);',
  };
  const code = 'require("./load").load("data/db.json")';
  expect(outcome(code, files)).toEqual(
    stays(code, /^src.load.js:2: .*from src.m.js:2/, /^src.m.js:2: /),
  );
});

const READ = 'fs.readFileSync("data/db.json")';

test.for([
  [{ "a.js": 'require("shelljs").cd(to);' }, /a.js changes the working directory/],
  [{ "a.js": 'import { cd } from "zx"; cd(to);' }, /a.js changes/],
  [
    {
      "a.js": "const options = { cwd: scratch };\nspawnSync(process.execPath, [script], options);",
    },
    /a.js starts a script/,
  ],
  [manifest({ scripts: { preinstall: "node src/m" } }), /before packages are installed/],
  [
    { ...manifest({ scripts: { setup: "node a.js && npm ci" } }), "a.js": 'require("./src/m");' },
    /before packages/,
  ],
  [manifest({ scripts: { build: "bun build src/m.js --compile" } }), /one executable/],
])("with %j, even --app leaves a path", ([files, reason]) => {
  expect(outcome(READ, files, true)).toEqual(stays(READ, reason));
});

test("a script's cd bears only on what that script runs", () => {
  const files = { ...manifest({ scripts: { docs: "cd docs && node make" } }), "docs/make.js": "" };
  expect(outcome(READ, files)).toEqual(['fs.readFileSync(fromRoot("data/db.json"))']);
  expect(outcome(READ, { ...files, "docs/make.js": 'require("../src/m");' })).toEqual(
    stays(READ, /goes elsewhere/),
  );
});

test("an object that is exported by default is no fault", () => {
  const code = `import fs from "fs"; const o = { a: 1 }; f(o); export default o;\n${READ}`;
  expect(outcome(code)).toEqual(['fs.readFileSync(fromRoot("data/db.json"))']);
});

test("what is true of some versions or uses of a library", () => {
  const hono = 'require("@hono/node-server/serve-static").serveStatic({ root: "./public" })';
  const range = (version) => manifest({ dependencies: { "@hono/node-server": version } });
  expect(outcome(hono, range("^1.13.0"))).toEqual(stays(hono, /only from version 1.17/));
  expect(outcome(hono, range("^2.0.0"))).toEqual([
    hono.replace('"./public"', 'fromRoot("public")'),
  ]);
  const multer = 'require("multer")({ dest: "public" }); store(req.file.path)';
  expect(outcome(multer, {}, true)).toEqual(stays(multer, /hands it back/));
});

test("the reason for a library's test is its own", () => {
  expect(outcome(READ, manifest({ exports: "./a.js" }), false, "test/m.js")).toEqual(
    stays(READ, /it is in a test/),
  );
});

test("a file that the build changes is left, and a copy is not", () => {
  const code = 'f(path.join(__dirname, "d.txt"))';
  const built = (text) => ({
    "tsconfig.json": '{ "compilerOptions": { "rootDir": "src", "outDir": "dist" } }',
    "dist/d.txt": text,
  });
  expect(outcome(code, built("processed"), false, "src/m.ts")).toEqual(
    stays(code, /the build changes it/),
  );
  expect(outcome(code, built(""), false, "src/m.ts")).toEqual(['f(fromHere("d.txt"))']);
});

test("a comment does not decide a module's kind", () => {
  const root = sandbox({ ...FILES, "a.js": `// no import.meta\n${HEAD}${READ}` });
  expect(migrateAll(root, Project.around(root)).files[0].text).toContain('require("from-root")');
});

test.concurrent.for([
  ["FROM node\nCOPY package.json src ./", true],
  ["FROM node\nCOPY . .", false],
  ["FROM node\nCOPY . .", true, { ".dockerignore": ".*" }],
  ["FROM node AS b\nWORKDIR /app\nCOPY . .\nFROM node\nCOPY --from=b /app/dist dist", true],
  ["FROM node AS b\nWORKDIR /app\nCOPY . .\nFROM node\nCOPY --from=b /app/ .", false],
])("the report for the Dockerfile %j", async ([Dockerfile, isNamed, more]) => {
  const cwd = sandbox({ ...FILES, Dockerfile, "a.js": HEAD + READ, ...more });
  const { stdout } = await attempt(join(pack().packed, "dist/cli.cjs"), ["migrate"], { cwd });
  expect(/Dockerfile .*COPY .project-root/.test(stdout)).toBe(isNamed);
});

test.for([
  ['require("@supabase/supabase-js").createClient().storage.from("x").download("public/a.css")'],
  ['(storage) => storage.from("x").download("public/a.css")'],
  ['(key, bucket) => bucket.download("public/a.css")'],
  ['new Map().set("views", "public")'],
  ['app.get("/", (_, res) => res.download("public/a.css", { root }))'],
  ['app.get("/", (_, res) => res.download("public/a.css", "b.css", options))'],
])("%s does not move", ([code]) => expect(outcome(code, {}, true)[0]).toBe(code));

test("a response is known by the handler that gets it, whatever its name", () => {
  expect(outcome('app.get("/", (q, r) => r.status(200).download("public/a.css"))')).toEqual([
    'app.get("/", (q, r) => r.status(200).download(fromRoot("public/a.css")))',
  ]);
});

test("the directory of multer's callback moves with the one that is served, or neither does", () => {
  const storage = (destination) =>
    `require("multer").diskStorage({ destination: ${destination} }); express.static("public")`;
  const code = storage('(req, file, done) => done(null, "public/")');
  expect(outcome(code)[0]).toBe(code);
  expect(outcome(code, {}, true)).toEqual([code.replace(/"public\/?"/g, 'fromRoot("public")')]);
  const apart = { "src/to.js": 'module.exports = (req, file, done) => done(null, "public/");' };
  expect(outcome(storage('require("./to")'), apart, true)[0]).toBe(storage('require("./to")'));
});

test.for([
  ['mkdir().then(() => done(null, "public")).catch((e) => done(e, "failed"))'],
  ['mkdir().then(() => done(null, "public"), (e) => done(e, "failed"))'],
  ['{ try { done(null, "public"); } catch (e) { done(e, "failed"); } }'],
  ['mkdir((e) => { if (e) return done(e, "failed"); done(null, "public"); })'],
  ['mkdir((e) => (e ? done(e, "failed") : done(e, "public")))'],
  ['ok ? done(null, "public") : done(new Error("no"), "failed")'],
  ['mkdir((e) => done(e, "public"))'],
  ['{ let e = new Error("no"); if (ok) e = null; done(e, "public"); }'],
  ['mkdir().catch((e) => { if (ok) e = null; done(e, "public"); })'],
])("what multer's callback passes beside an error is no path: %s", ([body]) => {
  const code = `require("multer").diskStorage({ destination: (req, file, done) => ${body} })`;
  expect(outcome(code, {}, true)).toEqual([code.replace('"public"', 'fromRoot("public")')]);
});

test("a pattern for a glob library is listed with its fix", () => {
  const code = 'require("globby").globby(path.join(__dirname, "r/*.xml"))';
  expect(outcome(code)).toEqual(
    stays(code, /Pass "\*.xml" with \{ cwd: fromHere\("r"\), absolute: true/),
  );
});

test("a route or a table is not listed for being named like a directory", () => {
  const code =
    'import { Controller } from "@nestjs/common"; import knex from "knex";\n@Controller("public") class A { all = knex()("data"); }';
  expect(outcome(code, {}, false, "src/m.ts")).toHaveLength(1);
});

test("only a config in the package's directory is a tool's", () => {
  expect(outcome(READ, {}, false, "src/config/app.config.js")).toEqual([
    'fs.readFileSync(fromRoot("data/db.json"))',
  ]);
  expect(outcome(READ, {}, false, "app.config.js")).toEqual(stays(READ, /tool's config/));
});

const MEMBER = { "apps/api/package.json": '{ "name": "api" }', "apps/api/data/db.json": "" };
const top = (more) => manifest({ workspaces: ["apps/*"], ...more });

test.for([
  [top({ scripts: { start: "node apps/api/m.js" } }), READ, /package.json starts it in the root/],
  [top({ scripts: { start: "node apps/api/dist/m.js" } }), READ, /starts it in the root/],
  [{ ...top(), Dockerfile: 'CMD ["node", "apps/api/m.js"]' }, READ, /Dockerfile starts it/],
  [
    { ...top(), "apps/web/package.json": '{ "name": "web" }', "apps/web/w.js": 'require("api");' },
    READ,
    /w.js imports it/,
  ],
  [
    { ...top(), ".env": "", ".gitignore": ".env" },
    'require("dotenv").config()',
    /".env" is not in the package, but in the root/,
  ],
  [
    { ...top(), "logs/old.log": "" },
    'require("fs").writeFileSync("logs/new.log", "")',
    /"logs" is not in the package, but in the root/,
  ],
])("with %j, even --app does not take a member's path for its own", ([files, code, reason]) => {
  expect(outcome(code, { ...MEMBER, ...files }, true, "apps/api/m.js")).toEqual(
    stays(code, reason),
  );
});

test("a script that goes to the member starts it at home", () => {
  const files = { ...MEMBER, ...top({ scripts: { start: "cd apps/api && node m.js" } }) };
  expect(outcome(READ, files, false, "apps/api/m.js")).toEqual([
    'fs.readFileSync(fromPackage("api", "data/db.json"))',
  ]);
});

test.for([
  [
    'require("glob").globSync(__dirname + "/../views/**/*.html")',
    'Pass "**/*.html" with { cwd: fromRoot("views"), absolute: true }',
  ],
  [
    'fs.globSync(__dirname + "/schema/**/*.graphqls")',
    'Pass "**/*.graphqls" with { cwd: fromHere("schema") }, and join each match',
  ],
  ['require("glob").sync("data/*.json")', 'Pass "*.json" with { cwd: fromRoot("data") }, and join'],
])("the cwd for %s is the pattern's own directory", ([code, fix]) => {
  expect(outcome(code)).toEqual([code, expect.stringContaining(fix)]);
});

const UPLOAD = 'require("multer")({ dest: "public" });';

test.for([
  "res.json({ file: req.file })",
  "res.json({ ...req.file })",
  "res.send(req.files.map((each) => each))",
  "res.send(req.files.filter((each) => each.size > 0))",
  "{ const { file } = req; return save(file); }",
  "{ const { path: where } = req.file; return save(where); }",
  "{ const { size, ...rest } = req.file; return save(rest); }",
  "{ const [first] = req.files.photos; return `${first.destination}`; }",
  "{ for (const each of req.files) save(each); }",
  'save(req["file"])',
  "req.file",
])("multer's destination stays for a handler that does %s", (body) => {
  const files = { "src/handler.js": `\nmodule.exports = (req, res) => ${body};` };
  expect(outcome(UPLOAD, files, true)).toEqual(
    stays(UPLOAD, /absolute where src.handler.js:2 uses/),
  );
});

test("multer's destination stays for an upload that Nest hands to a parameter", () => {
  const handler = (body) => ({
    "src/c.ts": `class C { up(@UploadedFile() it: File) { ${body} } }`,
  });
  expect(outcome(UPLOAD, handler("return it;"), true)).toEqual(stays(UPLOAD, /src.c.ts:1/));
  expect(outcome(UPLOAD, handler("return it.filename;"), true)[0]).toContain("fromRoot");
});

test.for([
  "res.json({ name: req.file.filename, size: req.file?.size })",
  "{ if (!req.file) return; const { originalname } = req.file; save(originalname); }",
  "res.send(req.files.map((each) => each.filename), req.files.length)",
  "{ const one = req.files.photos[0]; save(one ? one.mimetype : null); }",
  'require("fs").unlinkSync(req.file.path)',
  'save(require("./package.json").files)',
])("multer's destination moves for a handler that does %s", (body) => {
  const files = { "src/handler.js": `module.exports = (req, res) => ${body};` };
  expect(outcome(UPLOAD, files, true)).toEqual([UPLOAD.replace('"public"', 'fromRoot("public")')]);
});

test.for([
  ["Dockerfile", "ENV DOTENV_PATH=prod.env"],
  ["docker/api.Dockerfile", "ENV DOTENV_CONFIG_PATH prod.env"],
  ["compose.yaml", "services:\n  a:\n    environment:\n      - DOTENV_CONFIG_PATH=prod.env"],
  ["pm2.json", '{ "apps": [{ "env": { "DOTENV_CONFIG_PATH": "prod.env" } }] }'],
  ["deploy/app.service", "Environment=DOTENV_PATH=prod.env"],
])("dotenv's default stays where %s names another file", ([name, text]) => {
  const code = 'require("dotenv").config()';
  expect(outcome(code, { [name]: text })).toEqual([
    code,
    expect.stringContaining(`as in ${name}.`),
  ]);
});

test.for([
  [
    'path.resolve(process.cwd(), test ? ".env.test" : ".env")',
    'path.resolve(fromRoot(), test ? ".env.test" : ".env")',
  ],
  [
    'path.resolve(test ? ".env.test" : ".env")',
    'path.resolve(fromRoot(), test ? ".env.test" : ".env")',
  ],
  ["path.join(process.cwd(), `.env.${mode}`)", "path.join(fromRoot(), `.env.${mode}`)"],
  ['`${process.cwd()}/${test ? "a.env" : ".env"}`', '`${fromRoot()}/${test ? "a.env" : ".env"}`'],
])("a choice of files in %s moves", ([old, fresh]) => {
  const read = (path) => `require("dotenv").config({ path: ${path} })`;
  expect(outcome(read(old))).toEqual([read(fresh)]);
});

test.for([
  ['test ? "data/db.json" : "../up.json"', /leads out/],
  ['test ? "data/db.json" : "d.txt"', /"d.txt" is not in the package, but in src/],
  ['process.argv[2] ?? "data/db.json"', /known only at run time/],
  ['test ? "a.json" : "b.json"', /"a.json" is not in the package/],
])("a choice of files in %s stays", ([choice, why]) => {
  const code = `fs.readFileSync(path.resolve(process.cwd(), ${choice}))`;
  expect(outcome(code)).toEqual(stays(code, why));
});

test.for([
  ['fs.writeFileSync("data/db.json", "")', true],
  ['fs.writeFileSync("data/db.json", ""); require("other").load("./data")', false],
  ['require("multer")({ dest: "public" }); store(req.file)', false],
  ['fs.writeFileSync(/* a */ path.resolve("data", /* b */ "db.json"), "")', false],
])("--app is advised for %s only if it moves it", ([code, isMoved]) => {
  expect(outcome(code, {}, true)[0] !== code).toBe(isMoved);
  expect(outcome(code).slice(1).join().includes("--app")).toBe(isMoved);
});

test.for([
  ["m.js", 'require("child_process").exec("docker ps")'],
  ["m.js", 'require("child_process").execSync("npm run views && git log data")'],
  ["m.js", 'require("child_process").execFile("docker", ["compose", "data"])'],
  ["eslint.config.js", 'require("eslint/config").globalIgnores(["./public", "data/*.json"])'],
  [
    "vitest.config.js",
    'require("vitest/config").defineConfig({ test: { dir: "./src" } }); path.resolve("src")',
  ],
])("in %s, %s is no fault", ([file, code]) => {
  expect(outcome(code, { "docker/run.sh": "" }, false, file)).toEqual([code]);
});

test.for([
  ["module.exports = (name) => fs.readFileSync(name);", 'read("data/db.json")'],
  ['module.exports = (name) => require("jsonfile").readFileSync(name);', 'read("data/db.json")'],
  [
    'const readFile = require("util").promisify(fs.readFile); module.exports = (name) => readFile(name);',
    'read("data/db.json")',
  ],
  [
    "module.exports = class { constructor(name) { fs.statSync(name); } };",
    'new read("data/db.json")',
  ],
  [
    "module.exports = class { constructor(name) { this.file = name; } load() { fs.statSync(this.file); } };",
    'new read("data/db.json").load()',
  ],
])("a path for the helper %s is listed", ([helper, call]) => {
  const code = `const read = require("./read.js"); ${call}`;
  expect(outcome(code, { "src/read.js": HEAD + helper })).toContainEqual(
    expect.stringMatching(/^src.m.js:2: "data.db.json" goes on to src.read.js:2/),
  );
});

test.for([
  'module.exports = (name) => fs.readFileSync(path.join(__dirname, "..", name));',
  'module.exports = (name) => require("pino")().info(name);',
])("a string for the helper %s is no fault", (helper) => {
  const code = 'const read = require("./read.js"); read("data/db.json")';
  expect(outcome(code, { "src/read.js": HEAD + helper })).toEqual([code]);
});

test("a constant that holds the working directory is listed once, and its uses are not", () => {
  const read = (name) => `fs.readFileSync(path.join(ROOT, "${name}"));\n`;
  const code = `const { ROOT } = require("./paths.js");\n${read("a")}${read("b")}${read("c")}`;
  const [, ...left] = outcome(code, {
    "src/paths.js": "const ROOT = process.cwd();\nexports.ROOT = ROOT;",
  });
  expect(left).toEqual([expect.stringMatching(/^src.paths.js:\d: .*get that from fromRoot/)]);
});

const reportOn = async (files, ...args) => {
  const cli = join(pack().packed, "dist/cli.cjs");
  return (await attempt(cli, ["migrate", ...args], { cwd: sandbox({ ...FILES, ...files }) }))
    .stdout;
};

test("the report counts the calls of fs whose paths are not known", async () => {
  const calls = [
    "fs.readFileSync(process.argv[2]);",
    "exports.save = (name) => fs.writeFileSync(name, '');",
    "fs.readFileSync(process.argv[3]); // from-root-ignore",
    'fs.readFileSync(require("from-root").fromRoot(process.argv[2]));',
    "fs.readFileSync(`/etc/${process.argv[2]}`); fs.readFileSync(0);",
  ];
  const files = { "a.js": HEAD + calls.join("\n") };
  expect(await reportOn(files)).toContain("Could not work out the path in 2 calls of fs.");
  expect(JSON.parse(await reportOn(files, "--json")).unread.map(({ line }) => line)).toEqual([
    2, 3,
  ]);
});

test.for([
  [manifest({ scripts: { start: "node a.js" } }), [], /run: from-root trace npm start\n$/],
  [manifest({ scripts: { dev: "node a.js" } }), [], /run: from-root trace npm run dev\n$/],
  [{}, [], /before the command that starts the program.\n$/],
  [
    { "api/package.json": '{ "scripts": { "start": "node a.js" } }' },
    ["api"],
    /run: from-root trace npm --prefix api start\n$/,
  ],
])("the report names only a script that exists: %j", async ([files, args, ending]) => {
  expect(await reportOn(files, ...args)).toMatch(ending);
});
