// Where `ship` stops or keeps a file back, so that nothing private leaves unasked.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { oldGit } from "../../hosts/runtimes.ts";
import { project, sandbox, snapshot, write } from "../../support/files.ts";
import { attempt, commitAll, git } from "../../support/run.ts";
import { paste, ship } from "../../support/shipping.ts";

const HEAD =
  'const fs = require("fs"), path = require("path"), { fromRoot } = require("from-root");\n';
const SERVES = 'app.use(express.static("public"));';
const LOCAL = '{ "password": "hunter2" }';
const POINTER = "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n";

/** `later` is written after the commit. */
async function app(code, files = {}, later = {}) {
  const root = project({
    ".gitignore": "dist\nnode_modules\nlocal.json\nrelease\n",
    "package.json": '{ "dependencies": { "from-root": "*" } }',
    "dist/main.js": HEAD + code,
    "public/index.html": "",
    ...files,
  });
  await commitAll(root);
  return write(root, later);
}

const release = (root, ...flags) => ship(root, "dist", "--to", "release", ...flags);
const has = (root, name) =>
  fs.lstatSync(join(root, "release", name), { throwIfNoEntry: false }) !== undefined;

/** Runs both commands of a stop, and says whether each takes the file. */
async function settled(root, stopped, name) {
  expect({ status: stopped.status, wrote: has(root, ".") }, stopped.stdout).toEqual({
    status: 1,
    wrote: false,
  });
  const takes = [];
  for (const command of stopped.stdout.match(/^from-root ship .*/gm)) {
    const { status, stdout, stderr } = await paste(root, command);
    expect(status, command + stdout + stderr).toBe(0);
    takes.push(has(root, name));
    fs.rmSync(join(root, "release"), { recursive: true });
  }
  return takes;
}

describe.concurrent("an uncommitted file", () => {
  test.for(["backup.sql", "[id] *.txt", "it's -new!", "two\nlines%\u001b"])(
    "%j in a served directory stops ship until a command settles it",
    async (name) => {
      const root = await app(SERVES, {}, { [`public/${name}`]: "" });
      expect(await settled(root, await release(root), `public/${name}`)).toEqual([true, false]);
      await commitAll(root);
      expect((await release(root)).status).toBe(0);
    },
  );

  test.for([
    ["fs.readFileSync(fromRoot(`config.${mode}.json`));", "config.mine.json"],
    ['load(fromRoot("*.sql"));', "a.sql"],
    ["require(`../locales/${name}.json`);", "locales/mine.json"],
  ])("that only matches %s stops it too", async ([code, name]) => {
    const root = await app(code, { "locales/en.json": "{}" }, { [name]: "{}" });
    expect(await settled(root, await release(root), name)).toEqual([true, false]);
  });

  test("goes if the code names that very file, or a tool made it", async () => {
    const later = { "public/a.txt": "", "public/b.js": "// @generated" };
    const root = await app(`${SERVES} fs.readFileSync("public/a.txt");`, {}, later);
    expect((await release(root)).status).toBe(0);
    expect(Object.keys(later).filter((name) => !has(root, name))).toEqual([]);
  });

  test("among sources that are shipped as they are goes only if it is asked for", async () => {
    const files = {
      "src/main.js": `${HEAD}fs.readdirSync(fromRoot("src/views"));`,
      "src/views/a.html": "",
    };
    const root = await app("", files, { "src/notes.txt": "", "src/views/dump.sql": "" });
    const stopped = await ship(root, "src", "--to", "release");
    expect(await settled(root, stopped, "src/views/dump.sql")).toEqual([true, false]);
    expect(await settled(root, stopped, "src/notes.txt")).toEqual([false, false]);
  });

  test("in a package of the workspace beside the root stops it", async () => {
    const top = sandbox({
      ".gitignore": "dist\nnode_modules\n",
      "api/.project-root": "",
      "api/package.json": '{ "dependencies": { "lib": "*" } }',
      "api/dist/main.js": "",
      "api/node_modules/lib": { link: "../../lib" },
      "lib/package.json": '{ "name": "lib" }',
      "lib/index.js": "",
    });
    await commitAll(top);
    const root = join(write(top, { "lib/dump.sql": "" }), "api");
    expect(await settled(root, await release(root), "node_modules/lib/dump.sql")).toEqual([
      true,
      false,
    ]);
  });

  test("stops shipping in place, and nothing is written", async () => {
    const root = await app('fs.readdirSync(fromRoot("public"));', {}, { "public/backup.sql": "" });
    expect((await ship(root, "dist")).status).toBe(1);
    expect(Object.keys(snapshot(join(root, "dist")))).toEqual(["main.js"]);
    expect((await ship(root, "dist", "--exclude", "*.sql")).status).toBe(0);
    expect(fs.readdirSync(join(root, "dist/public"))).toEqual(["index.html"]);
  });
});

test.concurrent("git 2.34 gives the same release, with the files of a submodule", async () => {
  const inner = sandbox({ "a.css": "" });
  await commitAll(inner);
  const root = await app("");
  await git(root, "submodule", "add", inner, "theme");
  write(root, { "notes.txt": "", "theme/mine.txt": "" });
  const cli = join(root, "node_modules/from-root/dist/cli.cjs");
  for (const PATH of [process.env.PATH, `${oldGit}:${process.env.PATH}`]) {
    const { status, stdout } = await attempt(cli, ["ship", "dist", "--to", "release"], {
      cwd: root,
      env: { PATH },
    });
    expect(status, stdout).toBe(0);
    expect(
      ["theme/a.css", "theme/mine.txt", "notes.txt"].filter((name) => has(root, name)),
    ).toEqual(["theme/a.css"]);
    fs.rmSync(join(root, "release"), { recursive: true });
  }
});

describe.concurrent("in the output,", () => {
  test.for([
    ["dist/config/local.json", LOCAL],
    ["dist/config/local.json", '{\n    "password": "older"\n}\n'],
    ["dist/settings.txt", LOCAL],
  ])("%s stays as its original does, and goes with it: %j", async ([copy, text]) => {
    const root = await app("", { "config/local.json": LOCAL, [copy]: text });
    expect((await release(root)).stdout).toContain(`${copy}: it is a copy of "config/local.json"`);
    expect(has(root, copy)).toBe(false);
    fs.rmSync(join(root, "release"), { recursive: true });
    await release(root, "--include", "config/local.json");
    expect(has(root, copy)).toBe(true);
  });

  test.for([
    ["local.yml", "db:\n  password: hunter2\n", false],
    ["local.yml", "\ufeffsmtp_pass: 1234\r\n", false],
    ["local.ini", "[api]\nsecret_key = hunter2\n", false],
    ["local.properties", "db.url=Server=db;Password=hunter2\n", false],
    ["local.xml", "<db><password>hunter2</password></db>", false],
    ["local.json", '{ "DB_PASS": "hunter2" }', false],
    ["local.yml", "password: ${DB_PASSWORD}\ntoken:\nbypass: true\n", true],
    ["local.js", "module.exports = { password: process.env.PASSWORD };", true],
  ])("the copy of an ignored %s with %j goes: %s", async ([name, text, goes]) => {
    const root = await app("", {
      ".gitignore": "dist\nnode_modules\n/config/local.*\nrelease\n",
      [`config/${name}`]: text,
      [`dist/config/${name}`]: text,
    });
    expect((await release(root)).status).toBe(0);
    expect(has(root, `dist/config/${name}`)).toBe(goes);
  });

  test("a private copy that many modules import stops ship with one line", async () => {
    const modules = Array.from({ length: 16 }, (_, n) => [
      `dist/m${n}.js`,
      'require("./local.json");',
    ]);
    const root = await app("", {
      "local.json": LOCAL,
      "dist/local.json": LOCAL,
      ...Object.fromEntries(modules),
    });
    const { status, stdout } = await release(root, "--dry-run");
    expect({ status, lines: stdout.match(/imports it/g) }).toEqual({
      status: 1,
      lines: ["imports it"],
    });
  });

  test.for([
    ["dist/dev.sqlite", "rows"],
    ["dist/store", "SQLite format 3\0"],
  ])(
    "the database %s stops ship, unless it is a copy of a committed file",
    async ([name, text]) => {
      const root = await app("", { [name]: text });
      expect(await settled(root, await release(root), name)).toEqual([true, false]);
      expect((await ship(root, "dist")).stdout).toContain("move them out of dist");
      await commitAll(write(root, { "seed.bin": text }));
      expect((await release(root)).status).toBe(0);
    },
  );

  test("a database whose changes git overlooks is not the committed one", async () => {
    const root = await app("", { "app.db": "empty" });
    await git(root, "update-index", "--skip-worktree", "app.db");
    write(root, { "app.db": "rows", "dist/app.db": "rows" });
    expect(await settled(root, await release(root), "dist/app.db")).toEqual([true, false]);
  });

  test.for([
    ['fs.writeFileSync(path.join(__dirname, "state.json"), "");', "dist/state.json"],
    ['fs.writeFileSync(path.join(__dirname, "uploads", name), "");', "dist/uploads/a.html"],
    ['fromRoot("dist/logs", { mkdirs: true });', "dist/logs/1.txt"],
  ])("what %s has written stays", async ([code, name]) => {
    const root = await app(code, { [name]: "private", "dist/site.css": "" });
    expect((await release(root)).stdout).toContain(`${name}: the program writes there`);
    expect([name, "dist/site.css"].filter((each) => has(root, each))).toEqual(["dist/site.css"]);
  });
});

test.concurrent("without git, a database or a dump goes only if the code names it", async () => {
  const files = ["dev.db", "backups/1.sql", "public/dump.sql", "geo.db", "migrations/1.sql"];
  const root = await app(
    `${SERVES} fs.readFileSync("geo.db");`,
    Object.fromEntries(files.map((name) => [name, ""])),
  );
  fs.rmSync(join(root, ".git"), { recursive: true });
  expect((await release(root)).status).toBe(0);
  expect(files.filter((name) => has(root, name))).toEqual(["geo.db", "migrations/1.sql"]);
});

describe.concurrent("a needed file that the checkout lacks", () => {
  test.for(['fs.readFileSync(fromRoot("public/model.bin"));', SERVES])(
    "is a pointer, for %s",
    async (code) => {
      const root = await app(code, { "public/model.bin": POINTER });
      expect(await release(root)).toMatchObject({
        status: 1,
        stdout: expect.stringMatching(/model.bin: .*git lfs pull/),
      });
    },
  );

  test.for([
    'fs.readFileSync(fromRoot("far/a.json"));',
    'fs.readdirSync("far");',
    'require("../far/a");',
  ])("is hidden by a sparse checkout, for %s", async (code) => {
    const root = await app(code, { "far/a.json": "{}" });
    await git(root, "sparse-checkout", "set", "public");
    const { status, stdout } = await release(root);
    const [, problems] = stdout.split("Could not be shipped:\n");
    expect({ status, problems }).toEqual({
      status: 1,
      problems: expect.stringMatching(/^ {2}far: .*\nNothing/),
    });
    await paste(root, /git sparse-checkout \w+/.exec(stdout)[0]);
    expect((await release(root)).status).toBe(0);
    expect(has(root, "far/a.json")).toBe(true);
  });
});

describe.concurrent("the report", () => {
  test.for(["", 'fs.readdirSync(fromRoot("certs"));'])(
    "names a link to a key that stays, and the key: %j",
    async (code) => {
      const root = await app(
        code,
        { "certs/current": { link: "tls.key" }, "certs/ca.crt": "" },
        { "certs/tls.key": "key" },
      );
      const { stdout } = await release(root);
      expect(stdout).toMatch(
        /certs.tls.key: it may hold secrets.*certs.current: it is a symlink to something that stays/s,
      );
      expect(fs.readdirSync(join(root, "release/certs"))).toEqual(["ca.crt"]);
    },
  );

  test("does not say that a package stays if an unread call takes it", async () => {
    const root = await app("fs.readFileSync(fromRoot(process.argv[2]));", {
      "tools/viewer/package.json": "{}",
    });
    expect((await release(root)).stdout).not.toContain("another package");
    expect(has(root, "tools/viewer/package.json")).toBe(true);
  });

  test("does not call a new marker left out", async () => {
    const root = await app("");
    await git(root, "rm", "--cached", ".project-root");
    expect((await release(root)).stdout).not.toContain("Left out");
  });

  test("gives one line for a missing directory that many modules read from", async () => {
    const modules = Array.from({ length: 16 }, (_, n) => [
      `dist/m${n}.js`,
      `${HEAD}fs.readFileSync(path.join(require("./main.js").top, "${n}.txt"));`,
    ]);
    const root = await app('exports.top = fromRoot("gone");', Object.fromEntries(modules));
    const { stdout } = await release(root, "--dry-run");
    expect(stdout.match(/.*does not exist.*/g)).toEqual([
      expect.stringContaining("15 more places"),
    ]);
  });
});
