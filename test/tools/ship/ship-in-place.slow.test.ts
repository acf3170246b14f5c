// Shipping in place loses nothing, leaks nothing, and says so where it cannot be right.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project, sandbox, snapshot, write } from "../../support/files.ts";
import { pack } from "../../support/pack.ts";
import { attempt } from "../../support/run.ts";
import { esbuild, outcome, sample } from "../../support/sample.ts";
import { compiled, deploy, ship, shippedIn } from "../../support/shipping.ts";
import { bundlers } from "../plugin/bundlers.ts";

const KEY = "-----BEGIN PRIVATE KEY-----";
const said = (status, text) => ({ status, stdout: expect.stringMatching(text) });

describe.concurrent("ship in place", () => {
  test.for(["--sourcemap", "--sourcemap --minify", "--packages=external"])(
    "two modules keep their own files in a bundle built with %s",
    async (flags) => {
      const root = sample({
        "src/a/a.js":
          'import { fromHere } from "from-root";\nexport const a = () => fromHere("x") + " " + fromHere("out", { mkdirs: true });',
      });
      await esbuild(root, `src/main.js --outdir=dist ${flags}`);
      expect((await ship(root, "dist")).status).toBe(0);
      const there = deploy(root, "dist");
      expect(await outcome(there, "main.js")).toEqual(["src/a/x src/a/out", "src/b/x"]);
      expect(snapshot(join(there, "src"))).toEqual({ "a/out/": "", "a/x": "a", "b/x": "b" });
    },
  );

  test.for([
    [
      "a built file of the same name",
      'fromRoot("config.json")',
      { "config.json": "1", "dist/config.json": "2" },
    ],
    [
      "built code in a named directory",
      'fromRoot("public")',
      { "public/a.css": "", "dist/public/routes.js": "" },
    ],
    [
      "a built file where an optional one is not",
      'require("fs").existsSync(fromRoot("local.json"))',
      { "dist/local.json": "" },
    ],
    ["a path in the output", 'fromRoot("dist/main.js")', {}],
    [
      "a workspace package that names the root",
      'require("db")',
      {
        "node_modules/db": { link: "../packages/db" },
        "packages/db/package.json": '{ "name": "db" }',
        "packages/db/index.js": 'require("from-root").fromRoot("uploads", { mkdirs: true });',
      },
    ],
  ])("%s is a problem", async ([, call, files]) => {
    expect(await ship(compiled(call, files), "dist")).toMatchObject(
      said(1, /Could not be shipped:\n.*Use --to/),
    );
  });

  test("a secret leaves only when it is itself named", async () => {
    const secrets = {
      "prisma/.env": "",
      "prisma/.npmrc": "",
      "prisma/tls.pem": KEY,
      "prisma/keys/id_rsa": "",
    };
    const root = compiled("", {
      ".gitignore": "dist\n*.pem\nkeys\nmade\n",
      "prisma/made/client": "",
      "prisma/.env.example": "",
      ...secrets,
    });
    const { stdout } = await ship(root, "dist", "--include", "prisma");
    for (const name of Object.keys(secrets))
      expect(stdout).toContain(`${name}: it may hold secrets`);
    expect(shippedIn(root)).toEqual([".project-root", "prisma/.env.example", "prisma/made/client"]);
    await ship(root, "dist", "--include", "prisma", "--include", "prisma/tls.pem");
    expect(shippedIn(root)).toContain("prisma/tls.pem");
  });

  test("without ignore rules it says so, and names what looks secret", async () => {
    const root = compiled('fromRoot("config")', {
      "config/a.json": "",
      "config/.npmrc": "",
      "config/tls.key": "",
      "config/signing": KEY,
    });
    fs.rmSync(join(root, ".gitignore"));
    expect(await ship(root, "dist")).toMatchObject(
      said(
        0,
        /\.npmrc: it may hold.*signing, config.tls.key: it looks like a secret key.*no ignore rules apply/s,
      ),
    );
  });

  test("a database with a journal beside either copy is refused", async () => {
    const root = compiled('fromRoot("data"), fromRoot("data/app.db")', {
      "data/app.db": "1",
      "data/app.db-wal": "",
      "data/app.db-shm": "",
    });
    expect(await ship(root, "dist")).toMatchObject(said(1, /data\/app.db: a journal/));
    expect(shippedIn(root)).toEqual([".project-root"]);
    for (const end of ["wal", "shm"]) fs.rmSync(join(root, `data/app.db-${end}`));
    await ship(root, "dist");
    write(root, { "data/app.db": "2", "dist/data/app.db-wal": "" });
    expect(await ship(root, "dist")).toMatchObject(said(1, /dist\/data\/app.db: a journal/));
    expect(snapshot(join(root, "dist/data"))["app.db"]).toBe("1");
  });

  test.for([
    ["killed", 'process.kill(process.pid, "SIGKILL")'],
    [
      "out of space",
      'throw Object.assign(new Error("ENOSPC: no space left on device"), { code: "ENOSPC" })',
    ],
  ])("a run that was %s is completed by the next", async ([, fault]) => {
    const packages = ["a", "b", "c"].flatMap((name, index) => [
      [
        `node_modules/${name}/index.js`,
        `module.exports = "${name}"${index < 2 ? ` + require("${"bc"[index]}")` : ""};`,
      ],
      [
        `node_modules/${name}/package.json`,
        JSON.stringify({ name, dependencies: index < 2 ? { ["bc"[index]]: "*" } : {} }),
      ],
    ]);
    const hook = `const fs = require("fs"), { copyFileSync } = fs; let count = 0;
      fs.copyFileSync = (from, to) => { if (++count > 2) { fs.writeFileSync(to, "half"); ${fault}; } copyFileSync(from, to); };`;
    const root = compiled('require("a")', { ...Object.fromEntries(packages), "fault.cjs": hook });
    const cut = await attempt(
      process.execPath,
      ["-r", "./fault.cjs", join(pack().packed, "dist/cli.cjs"), "ship", "dist"],
      { cwd: root },
    );
    expect(cut.status).not.toBe(0);
    expect((await ship(root, "dist")).status).toBe(0);
    expect(await outcome(root, "dist/main.js")).toEqual(["abc"]);
    expect(fs.readdirSync(join(root, "dist")).filter((name) => name.endsWith("tmp"))).toEqual([]);
  });

  test("its unchanged copy of a file that is gone is removed, other leftovers are listed, and a new mode is copied", async () => {
    const root = compiled('fromRoot("data")', {
      "data/old/a": "",
      "data/run": "",
      edited: "",
      ".env": "",
    });
    await ship(root, "dist", "--include", ".env", "--include", "edited");
    fs.renameSync(join(root, "data/old"), join(root, "data/new"));
    fs.rmSync(join(root, "edited"));
    write(root, { "dist/edited": "by hand" });
    fs.chmodSync(join(root, "data/run"), 0o755);
    expect(await ship(root, "dist")).toMatchObject(
      said(
        0,
        /Removed:\n.*old\/a.*\nLeft from an earlier run:\n.*\.env: .*\n.*edited: it has changed/,
      ),
    );
    expect(shippedIn(root)).toEqual([".env", ".project-root", "data/new/a", "data/run", "edited"]);
    expect(fs.statSync(join(root, "dist/data/run")).mode & 0o777).toBe(0o755);
  });

  test("a record without a version still tells its own copies", async () => {
    const digestOfOne = "a4ayc_80_OGda4BO_1o_V0etpOqiLx1JwB5S3beHW0s";
    const root = compiled('fromRoot("version")', {
      version: "2",
      "dist/version": "1",
      "dist/earlier": "1",
      "dist/.project-root": "",
      "dist/.from-root-shipped.json": JSON.stringify({
        earlier: digestOfOne,
        version: digestOfOne,
      }),
    });
    expect(await outcome(root, "dist/main.js")).toEqual(["dist/version"]);
    expect(await ship(root, "dist")).toMatchObject(said(0, /dist\/earlier: nothing names it/));
    expect(snapshot(join(root, "dist"))).toMatchObject({ version: "2", earlier: "1" });
  });

  test("output that is run where it was built, or at that place under another root, warns once", async () => {
    const root = sample({
      "src/b/b.js":
        'import { fromRoot } from "from-root"; export const b = () => fromRoot("y", { mkdirs: true });',
    });
    await bundlers.esbuild(root);
    await ship(root, "dist");
    const other = sandbox({ ".git/": "" });
    for (const name of ["dist", "elsewhere"])
      fs.cpSync(join(root, "dist"), join(other, name), { recursive: true });
    for (const top of [root, other])
      expect(await outcome(top, "dist/main.js")).toEqual([
        "dist/src/a/x",
        "dist/y",
        "FROM_ROOT_UNLIKELY_ROOT",
      ]);
    expect(await outcome(other, "elsewhere/main.js")).toEqual(["elsewhere/src/a/x", "elsewhere/y"]);
  });

  test("an import in a comment takes nothing, and a dependency that stays behind is named", async () => {
    const root = project({
      "package.json": '{ "dependencies": { "big": "*" } }',
      "node_modules/big/index.js": "",
      "dist/main.js": '// import x from "big"\nconst text = `require("big")`;',
    });
    expect(await ship(root, "dist")).toMatchObject(
      said(0, /big: it is a dependency that the output does not import/),
    );
    expect(fs.existsSync(join(root, "dist/node_modules"))).toBe(false);
  });
});
