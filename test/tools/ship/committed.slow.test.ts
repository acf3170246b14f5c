// A release holds what is committed, and what the code needs. Nothing private goes on a guess.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sandbox, savedAs, snapshot, write } from "../../support/files.ts";
import { commitAll, git, node } from "../../support/run.ts";
import { deploy, ship } from "../../support/shipping.ts";

const HEAD = 'const fs = require("fs"), path = require("path");\n';
const KEY = "-----BEGIN PRIVATE KEY-----\n";

/** `later` is written after the commit. */
async function app(code, files = {}, later = {}) {
  const root = sandbox({
    ".gitignore": "dist\nnode_modules\nlocal/\nlocal.json\nsecrets.json\nclient/\n",
    "package.json": '{ "name": "app" }',
    "src/main.js": HEAD + code,
    "dist/main.js": HEAD + code,
    ...files,
  });
  await commitAll(root);
  return write(root, later);
}

async function shipped(root, ...flags) {
  const result = await ship(root, "dist", "--to", "release", ...flags);
  const all = result.status === 0 ? Object.keys(snapshot(join(root, "release"))) : [];
  const usual = /^(\.(from-root|project-root|gitignore)|package\.json|dist\/main)/;
  return { ...result, files: all.filter((name) => !usual.test(name)).sort() };
}
const empty = (names) => Object.fromEntries(names.map((name) => [name, ""]));
const saying = (text) => expect.stringMatching(text);

describe.concurrent("ship --to", () => {
  const GO =
    ".sequelizerc about.md api-spec.yaml app/view/i.html knexfile.mjs prisma.config.ts public/lib/package.json seeds/1.ts src/public/a.js src/t.html".split(
      " ",
    );
  const STAY =
    ".env .github/ci.yml admin/index.js src/used.js src/a.test.js test/data.json tls.key".split(
      " ",
    );
  const FILES = {
    ...empty([...GO, ...STAY]),
    "admin/package.json": "{}",
    "src/main.js": 'import "./used.js"; import "../prisma.config.ts";',
  };

  test.for([
    ["a commit", () => {}],
    [
      "no commit",
      async (root) => (fs.rmSync(join(root, ".git"), { recursive: true }), git(root, "init")),
    ],
    [
      "no repository",
      (root) => (
        fs.rmSync(join(root, ".git"), { recursive: true }),
        write(root, { ".project-root": "" })
      ),
    ],
  ])("takes what no code names, with %s", async ([, change]) => {
    const root = await app("", FILES);
    await change(root);
    expect(await shipped(root)).toMatchObject({
      status: 0,
      files: GO,
      stdout: saying(/tls.key: it may hold secrets.*admin: it is another package/s),
    });
  });

  test("gives the sizes, and --exclude keeps back all but what is needed", async () => {
    const files = { "docs/big.pdf": "x".repeat(2e6), "docs/needed.txt": "", "a.txt": "" };
    const root = await app('fs.readFileSync("docs/needed.txt");', files);
    expect((await ship(root, "dist", "--to", "release", "--dry-run")).stdout).toContain(
      "only because they are committed: docs (2.0 MB), ",
    );
    expect((await shipped(root, "--exclude", "./docs", "--exclude", "*.txt")).files).toEqual([
      "docs/needed.txt",
    ]);
  });

  test.for([
    'start("./certs"); fs.writeFileSync(path.join("backups", name), "");',
    'start(path.join(__dirname, "../certs")); fs.existsSync("backups") || fs.mkdirSync("backups");',
    'const { fromRoot } = require("from-root"); const to = fromRoot("backups", { mkdirs: true }); fs.writeFileSync(path.join(to, name), "");',
    'const { fromRoot } = require("from-root"); fromRoot(name);',
  ])("leaves and names what is not committed: %s", async (code) => {
    const root = await app(
      code,
      { "certs/ca.crt": "" },
      { "certs/p.key": KEY, "backups/1.sql": "" },
    );
    for (const output of ["dist", "."]) {
      const { status, stdout } = await ship(root, output, "--to", "release");
      expect({ status, stdout }).toEqual({
        status: 0,
        stdout: saying(/^(?=.*certs.p.key)(?=.*backups.1.sql: it is not committed. --include)/s),
      });
      expect(
        Object.keys(snapshot(join(root, "release"))).filter((name) =>
          /^(certs|backups)\/./.test(name),
        ),
      ).toEqual(["certs/ca.crt"]);
      fs.rmSync(join(root, "release"), { recursive: true });
    }
  });

  test("takes what is surely needed, though it is not committed", async () => {
    const later = empty(["a.txt", "lib/b.js", "server.js"]);
    const root = await app(
      'fs.readFileSync("a.txt"); require("../lib/b");',
      {},
      { ...later, "c.txt": "" },
    );
    expect((await shipped(root)).files).toEqual(Object.keys(later));
  });

  test.for([
    'if (process.env.DEV) require("../local/o.json");',
    'const o = process.env.DEV ? require("../local/o") : {};',
    'process.env.DEV && import("../local/o.json");',
    'function load() { if (!process.env.DEV) return {}; return require("../local/o.json"); }',
    'for (const mode of modes) { if (mode !== "dev") { continue; } require("../local/o.json"); }',
    'try { require("../secrets.json"); } catch {}',
  ])("leaves an ignored file whose import is optional: %s", async (code) => {
    const root = await app(code, {
      "local/o.json": "{}",
      "local/dump.sql": "",
      "secrets.json": "{}",
    });
    expect(await shipped(root)).toMatchObject({
      status: 0,
      files: [],
      stdout: saying(/json: git ignores it, and the code can do without it.\nDeploy/),
    });
  });

  test("takes an ignored import alone, unless a tool made its directory", async () => {
    const files = {
      "local/o.json": "{}",
      "local/dump.sql": "",
      "client/index.js": '// Generated by a tool.\nexports.password = "password";',
      "client/b.js": "/* @generated */",
      "client/engine.bin": "",
    };
    const root = await app(
      'require("../local/o.json"); try { require("../client"); } catch {}',
      files,
    );
    expect((await shipped(root)).files).toEqual([
      "client/b.js",
      "client/engine.bin",
      "client/index.js",
      "local/o.json",
    ]);
  });

  test.for([
    ...Object.values(savedAs).map((save) => save('{\n"token": "abc"\n}')),
    '{ "db": "postgres://app:pw@db/app" }',
  ])("stops for an ignored import with a credential, %#", async (text) => {
    const root = await app('require("../local.json");', { "local.json": text });
    expect(await shipped(root)).toMatchObject({
      status: 1,
      stdout: saying(/local.json: .*--include/),
    });
    expect((await shipped(root, "--include", "local.json")).files).toEqual(["local.json"]);
  });

  test.for([
    ["node dist/server.js", 1],
    ["NODE_ENV=production node --max-old-space-size=4096 -r ./src/main.js dist/server", 1],
    ["node --env-file=config/.env dist/main --out logs/a.js", 0],
    ["cd dist && node main.js", 0],
    ["node $ENTRY/main.js", 0],
  ])("with the start script %s, the status is %i", async ([start, status]) => {
    const root = await app("", { "package.json": JSON.stringify({ scripts: { start } }) });
    expect(await shipped(root)).toMatchObject({
      status,
      stdout: saying(status ? /"dist.server.*does not exist/ : /Deploy all/),
    });
  });

  test.for(["dist", "."])("of %s reads no template as code", async (output) => {
    const template =
      'require("../secrets.json"); require("fs").readFileSync(require("from-root").fromRoot("gone"));';
    const code =
      'const { fromRoot } = require("from-root"); fs.cpSync(fromRoot("starter"), to); render(fromRoot("templates"));';
    const root = await app(code, {
      "starter/a.js": template,
      "templates/a.js": template,
      "secrets.json": "{}",
    });
    expect(await ship(root, output, "--to", "release")).toMatchObject({ status: 0 });
    expect(fs.readdirSync(join(root, "release"))).toEqual(
      expect.arrayContaining(["starter", "templates"]),
    );
  });

  test("a guess never stops it", async () => {
    const files = {
      ".jobs/a.js": 'require("../secrets.json"); require("./b");',
      ".jobs/b.js": "",
      "secrets.json": "{}",
      "a.db": "",
      "a.db-wal": "",
    };
    expect(await shipped(await app('log(".jobs/a.js");', files))).toMatchObject({
      status: 0,
      files: [".jobs/a.js", ".jobs/b.js"],
    });
  });

  test("keeps a committed link to a directory", async () => {
    const root = await app("", { current: { link: "v2" }, "v2/a.txt": "" }, { "v2/mine.txt": "" });
    expect((await shipped(root)).files).toEqual(["current", "v2/a.txt"]);
  });

  test("stops with git's message if that fails", async () => {
    const root = await app("", { "a.txt": "" }, { ".git/index": "damaged".repeat(20) });
    expect(await shipped(root)).toMatchObject({
      status: 1,
      stdout: saying(/git: it failed.*index file corrupt/),
    });
  });
});

describe.concurrent("in place", () => {
  test("nothing goes for being committed, and the report names the data", async () => {
    const root = await app("", empty(["views/a.pug", "views/b.pug", "README.md", "src/t.html"]));
    expect((await ship(root, "dist")).stdout).toMatch(/stays behind.*\n {2}src.t.html, views\n/);
    expect(fs.existsSync(join(root, "dist/views"))).toBe(false);
  });

  test.for(["dep", "@s/dep", ".made/client"])(
    "a hidden directory goes that %s needs",
    async (name) => {
      const files = Object.fromEntries(
        ["dep", "@s/dep"].flatMap((each) => [
          [`node_modules/${each}/package.json`, "{}"],
          [`node_modules/${each}/index.js`, 'module.exports = require(".made/client");'],
        ]),
      );
      const root = await app(`console.log(require("${name}"));`, {
        ...files,
        "node_modules/.made/client.js": "module.exports = 7;",
        "node_modules/.other/a": "",
      });
      expect((await ship(root, "dist")).status).toBe(0);
      expect(fs.existsSync(join(root, "dist/node_modules/.other"))).toBe(false);
      expect((await node([join(deploy(root, "dist"), "main.js")])).stdout).toBe("7\n");
    },
  );
});
