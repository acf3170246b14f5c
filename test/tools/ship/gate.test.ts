// What may leave in a release, and what the report says of it.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  holdsSecrets,
  holdsPlainSettings,
  looksLikeKey,
} from "../../../src/tools/ship/policy/secrets.ts";
import { project, sandbox, savedAs, write } from "../../support/files.ts";
import { pack } from "../../support/pack.ts";
import { attempt, commitAll, git } from "../../support/run.ts";
import { esbuild } from "../../support/sample.ts";

const cli = join(pack().packed, "dist/cli.cjs");
const KEY = `-----BEGIN PRIVATE KEY-----\n${"MIIE".repeat(16)}\n-----END PRIVATE KEY-----\n`;
const HEAD = 'const fs = require("fs"), { fromRoot } = require("from-root");\n';
const LISTS_CONFIG = 'fs.readdirSync(fromRoot("config"));';

async function committed(code, files) {
  const root = project({
    ".gitignore": "node_modules\ndist\n",
    "package.json": "{}",
    "m.js": HEAD + code,
    ...files,
  });
  await commitAll(root);
  return root;
}

/** A project with one ignored settings file. */
const withSettings = (name, manifest, code) =>
  committed(code, {
    ".gitignore": "node_modules\n.env*\n",
    "package.json": JSON.stringify(manifest),
    Dockerfile: "ENV DOTENV_CONFIG_PATH=/app/.env.prod",
    [name]: "A=1",
  });

async function shipped(cwd, flags = [], { output = ".", env } = {}) {
  const release = join(sandbox(), "release");
  const result = await attempt(cli, ["ship", output, "--to", release, ...flags], { cwd, env });
  expect(result.status, result.stdout + result.stderr).toBe(0);
  return { said: result.stdout, has: (name) => fs.existsSync(join(release, name)) };
}

test.for([
  "server.key.bak",
  "server.key~",
  "server.key.2024-01-31",
  "id_rsa.old",
  "id_rsa_backup",
  "#tls.p12#",
  "credentials copy.json",
  "credentials (1).json",
  "Copy of secrets.yml",
  "terraform.tfstate.backup",
  ".npmrc.bak",
  ".env~",
  ".netrc.orig",
  "prod.env.1",
  "server.key.gz",
  "id_rsa.tar.xz",
  ".env.zip",
  "release.jks.base64",
])("%s is a copy of a secret", (name) => {
  const file = join(sandbox({ [name]: "x" }), name);
  expect(holdsSecrets(file) || looksLikeKey(file)).toBe(true);
});

test.for([
  ["notes.dat", KEY, true],
  ["deploy.yml", `key: |\n  ${KEY.replaceAll("\n", "\n  ")}`, true],
  ["a.js", `exports.key = ${JSON.stringify(KEY)};`, true],
  ...Object.entries(savedAs).map(([name, save]) => [`${name}.conf`, save(KEY), true]),
  ["a.js", 'if (text.startsWith("-----BEGIN PRIVATE KEY-----")) parse(text);', false],
  ["README.md", "-----BEGIN PRIVATE KEY-----\nYOUR_KEY_HERE\n", false],
  ["data.json.bak", "{}", false],
  ["data.json.gz", "x", false],
])("whether %s is a key goes by what it holds", ([name, text, isKey]) => {
  expect(looksLikeKey(join(sandbox({ [name]: text }), name))).toBe(isKey);
});

test.for([
  ["nodeLinker: node-modules", false],
  ["//example.com/:_authToken=${TOKEN}", false],
  ["npmAuthToken: abc", true],
  ["registry=https://me:pass@example.com", true],
  ["registry=https://example.com/abc123/team/", true],
  ["//example.com/abc123/:always-auth=true", true],
  ['npmRegistryServer: "https://example.com?key=abc"', true],
  ["registry=https://example.com/${TOKEN}/", false],
  ["registry=https://example.com/", false],
])("whether %j logs in", ([text, does]) => {
  expect(holdsPlainSettings(join(sandbox({ rc: text }), "rc"))).toBe(!does);
});

test.for([
  ...[".env_prod", "env.production", "app.env.local", "env", "prod-env.json", "env.sh"].map(
    (name) => [name, true],
  ),
  ...[
    "env.js",
    "env.d.ts",
    "env.js.map",
    ".env.example",
    "env.template",
    "envoy.yaml",
    "env.html",
  ].map((name) => [name, false]),
])("whether %s is a settings file", ([name, isOne]) => {
  expect(holdsSecrets(join(sandbox({ [name]: "A=1" }), name))).toBe(isOne);
});

test("a directory and a script may be called env", () => {
  const root = sandbox({ "env/": "", "check-env": "#!/bin/sh" });
  expect(["env", "check-env"].filter((name) => holdsSecrets(join(root, name)))).toEqual([]);
});

describe.concurrent("ship", () => {
  test("takes a key from a named directory only if it is committed, and names both", async () => {
    const root = await committed(LISTS_CONFIG, {
      "config/dev.key": KEY,
      "old/server.key.bak": KEY,
    });
    write(root, { "config/prod.key": KEY, "config/new.json": "{}" });
    const { said, has } = await shipped(root, ["--include", "config/new.json"]);
    expect(
      ["config/dev.key", "config/prod.key", "old/server.key.bak", "config/new.json"].filter(has),
    ).toEqual(["config/dev.key", "config/new.json"]);
    expect(said).toContain("config/prod.key: it may hold secrets");
    expect(said).toContain("config/dev.key: it looks like a secret key");
    const listed = await attempt(cli, ["list", "--named"], { cwd: root });
    expect(listed.stdout).toBe(".project-root\nconfig/dev.key\nconfig/new.json\n");
  });

  test.for(["*.psd", "ROOT/config/a.psd"])(
    "says where it overrules --exclude %s",
    async (pattern) => {
      const root = await committed(LISTS_CONFIG, { "config/a.psd": "", "art/b.psd": "" });
      const { said, has } = await shipped(root, [
        "--exclude",
        pattern.replace("ROOT", root),
        "--exclude",
        `${root}/art`,
      ]);
      expect(["config/a.psd", "art/b.psd"].filter(has)).toEqual(["config/a.psd"]);
      expect(said).toContain("config/a.psd: --exclude matches it, but the code needs it.");
    },
  );

  test.for(["--skip-worktree", "--assume-unchanged"])(
    "takes a file with %s for ignored once it has changed",
    async (flag) => {
      const root = await committed(LISTS_CONFIG, { "settings.json": "{}", "config/db.json": "{}" });
      await git(root, "update-index", flag, "settings.json", "config/db.json");
      expect(["settings.json", "config/db.json"].every((await shipped(root)).has)).toBe(true);
      write(root, { "settings.json": "[]", "config/db.json": "[]" });
      const { said, has } = await shipped(root);
      expect(["settings.json", "config/db.json"].filter(has)).toEqual([]);
      expect(said).toContain("settings.json: git was told to overlook");
    },
  );

  test("names what a workspace package has written into its output, and does not call that left out", async () => {
    const root = await committed("", {
      "package.json": '{ "workspaces": ["a", "b"], "dependencies": { "a": "*", "b": "*" } }',
      "a/package.json": '{ "name": "a", "main": "dist/index.js" }',
      "b/package.json": '{ "name": "b", "main": "dist/index.js", "files": ["dist"] }',
      "node_modules/a": { link: "../a" },
      "node_modules/b": { link: "../b" },
      "a/dist/index.js": `${HEAD}fs.readFileSync(fromRoot(process.argv[2]));`,
      "b/dist/index.js": "",
      "b/dist/memory.jsonl": "{}",
    });
    const { said, has } = await shipped(join(root, "a"), [], { output: "dist" });
    expect(has("b/dist/memory.jsonl")).toBe(true);
    expect(said).not.toMatch(/b.dist: git ignores/);
    expect(said).toContain("../b/dist/memory.jsonl: no source accounts for it");
  });

  test("names what is committed but not on disk, with the command that fetches it", async () => {
    const pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n";
    const root = await committed("", {
      "gone.txt": "",
      "far/a.txt": "",
      "model.bin": pointer,
      "theme/": "",
    });
    await git(root, "update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},theme`);
    await git(root, "update-index", "--skip-worktree", "far/a.txt");
    for (const name of ["gone.txt", "far"]) fs.rmSync(join(root, name), { recursive: true });
    const { said } = await shipped(root);
    expect(said).toMatch(/theme: .*git submodule update --init/);
    expect(said).toMatch(/far: .*git sparse-checkout disable/);
    expect(said).toMatch(/gone.txt: .*git restore/);
    expect(said).toMatch(/model.bin: .*git lfs pull/);
    expect(said).not.toContain("theme (");
  });

  test("does not read our own code in a bundle as the user's", async () => {
    const root = await committed("", {
      "src/main.js": 'import "from-root/chdir";',
      "test/big.txt": "",
    });
    await esbuild(root, "src/main.js --minify --outdir=dist");
    const { said, has } = await shipped(root, [], { output: "dist" });
    expect(said).not.toContain("not read");
    expect(has("test/big.txt")).toBe(false);
  });

  test.for([
    "--report-directory=./reports",
    "--report-directory ./reports",
    "--new-flag ./reports",
  ])("takes no value of %s for the script", async (flag) => {
    const manifest = JSON.stringify({ scripts: { start: `node ${flag} m.js` } });
    expect((await shipped(await committed("", { "package.json": manifest }))).has("m.js")).toBe(
      true,
    );
  });

  test.for([
    ["a start script", { scripts: { start: "node --env-file=.env m.js" } }, "", ".env"],
    ["a shell", { scripts: { start: ". ./.env && node m.js" } }, "", ".env"],
    ["Node", {}, 'process.loadEnvFile(".env.prod");', ".env.prod"],
    ["a call", {}, 'load(fromRoot(".env.prod"));', ".env.prod"],
  ])("names the settings that %s loads", async ([, manifest, code, name]) => {
    const { said, has } = await shipped(await withSettings(name, manifest, code));
    expect(has(name)).toBe(false);
    expect(said).toContain(`${name}: it may hold secrets, but the program loads it. Provide`);
  });

  test.for([
    ["Node's default", {}, "process.loadEnvFile();", ".env"],
    ["dotenv's default", {}, 'try { require("dotenv/config"); } catch {}', ".env"],
    ["a library's list", {}, 'try { require("dotenv-flow").config(); } catch {}', ".env.local"],
    ["a tool of the start script", { scripts: { start: "dotenvx run -- node m.js" } }, "", ".env"],
    [
      "a Dockerfile's variable",
      { scripts: { start: "node -r dotenv/config m.js" } },
      "",
      ".env.prod",
    ],
  ])("names the settings that %s may load", async ([, manifest, code, name]) => {
    const { said, has } = await shipped(await withSettings(name, manifest, code));
    expect(has(name)).toBe(false);
    expect(said).toContain(`${name}: it may hold secrets, and the program may load it. Provide`);
  });

  test("works in a hook of a linked worktree", async () => {
    const main = await committed("", {
      "app/package.json": "{}",
      "app/.project-root": "",
      "app/a.txt": "",
    });
    const tree = join(sandbox(), "tree");
    await git(main, "worktree", "add", tree);
    const GIT_DIR = join(main, ".git/worktrees/tree");
    const env = { GIT_DIR, GIT_INDEX_FILE: join(GIT_DIR, "index") };
    expect((await shipped(join(tree, "app"), [], { env })).has("a.txt")).toBe(true);
  });

  test("takes what an install needs, unless that logs in", async () => {
    const files = {
      ".pnpmfile.cjs": "",
      ".yarnrc.yml": "yarnPath: .yarn/y.cjs",
      ".yarn/y.cjs": "",
      ".npmrc": "_authToken=abc",
    };
    const root = await committed("", { ...files, "dist/m.js": "" });
    const { has } = await shipped(root, ["--no-packages"], { output: "dist" });
    expect(Object.keys(files).filter(has)).toEqual([".pnpmfile.cjs", ".yarnrc.yml", ".yarn/y.cjs"]);
  });

  test("passes over an excluded name that is not UTF-8", async () => {
    const root = await committed("", { "old/": "" });
    fs.writeFileSync(Buffer.concat([Buffer.from(`${root}/old/`), Buffer.from([0xe9])]), "");
    expect((await shipped(root, ["--exclude", "old"])).has("m.js")).toBe(true);
  });

  test("never offers to include what the program writes", async () => {
    const code = `fs.readFileSync(fromRoot("local.json")); open(fromRoot("dev.sqlite"));
      fs.readFileSync(fromRoot("state.json")); fs.writeFileSync("state.json", "");`;
    const files = { "local.json": "", "dev.sqlite": "", "state.json": "" };
    const root = await committed(code, {
      ...files,
      ".gitignore": `node_modules\n${Object.keys(files).join("\n")}`,
    });
    expect((await shipped(root)).said.match(/--include \S+\.\w+/g)).toEqual([
      "--include local.json",
    ]);
  });
});
