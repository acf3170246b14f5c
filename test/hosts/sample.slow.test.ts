// A sample of Path, the listing and the overrides in the runtimes that the quick tests do not use.
import fs from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { project, sandbox, savedAs, write } from "../support/files.ts";
import { pack } from "../support/pack.ts";
import { node, run } from "../support/run.ts";
import { deploy } from "../support/shipping.ts";
import {
  bun,
  deno,
  node24,
  node26,
  onDriveZ,
  pnpm,
  shareOfWine,
  stopWine,
  windowsNode,
} from "./runtimes.ts";

afterAll(stopWine);

const script = `
import { sep } from "node:path";
import { fromApp, fromRoot, withRoot } from "from-root";
import { Path } from "from-root/path";
import { listFiles, listFilesSync } from "from-root/project";

const code = async (call) => { try { await call(); } catch (error) { return error.code; } };
const work = Path.fromRoot("work");
const file = await work.join("a\\\\b/é.json").writeJson({ n: 1 }, { mkdirs: true, atomic: true });
file.writeJsonSync({ n: 2 }, { atomic: true });
await file.withSuffix(".log").appendText("x");
const copy = await work.join("a").copyTo(work.join("copy"));
work.join("a").moveToSync(work.join("c/moved"));
await work.join("c/moved").copyTo(copy, { overwrite: true });
const moved = work.join("c/moved/b/é.json").moveToSync(work.join("one.json"));

console.log(JSON.stringify({
  native: \`\${moved}\` === [fromRoot(), "work", "one.json"].join(sep) && moved.equals(moved.url),
  json: await Path.fromId(moved.id).readJson(),
  parts: moved.parts.slice(-2),
  glob: (await work.glob("**/*.json")).map((path) => path.projectPath),
  walk: [...copy.walkSync()].map((path) => path.name),
  matches: moved.matches("work/*.json"),
  texts: [Path.fromHere("wide.txt").readTextSync(), await Path.fromHere("old.txt").readText({ encoding: "windows-1252" })],
  refusals: [
    await code(() => Path.fromHere("old.txt").readText()),
    await code(() => moved.copyTo(copy)),
    await code(() => copy.moveTo(copy.join("inside"))),
    await code(() => [fromRoot("..\\\\x", { confine: true })].pop()),
    await code(() => [fromRoot("/x")].pop()),
    await code(() => [fromRoot("D:\\\\x")].pop()),
  ],
  again: fromRoot(fromRoot("a", "new", { confine: true })) === fromRoot("a/new") && fromApp() === fromRoot(),
  scoped: await withRoot(\`\${work}\`, async () => (await work.exists()) && fromRoot() === \`\${work}\`),
  listed: [await listFiles({ root: \`\${work}\`, exclude: ["*.log"] }), listFilesSync({ exclude: ["work/", "*.txt"] }), await listFiles({ exclude: ["*", "!m.mjs"] })],
  removed: (await work.remove({ recursive: true }), work.existsSync()),
}));`;

test.for([
  ["Node 24", (file) => run(node24, [file])],
  ["Node 26", (file) => run(node26, [file])],
  ["Bun", (file) => run(bun, [file])],
  ["Deno", (file) => run(deno, ["run", "-A", file], { env: { DENO_DIR: sandbox() } })],
  ["Windows Node", (file) => windowsNode([onDriveZ(file)])],
])("%s", async ([, host]) => {
  const files = {
    "m.mjs": script,
    "package.json": "{}",
    ".gitignore": "node_modules/\r\n.*",
    "wide.txt": savedAs["UTF-16BE"]("é"),
    "old.txt": Buffer.from([0x80]),
  };
  expect(JSON.parse((await host(join(project(files, "my app (v2)"), "m.mjs"))).stdout)).toEqual({
    native: true,
    json: { n: 2 },
    parts: ["work", "one.json"],
    glob: ["work/copy/b/é.json", "work/one.json"],
    walk: ["b", "é.json", "é.log"],
    matches: true,
    texts: ["é", "€"],
    refusals: [
      "ERR_ENCODING_INVALID_ENCODED_DATA",
      "EEXIST",
      "EINVAL",
      ...Array(3).fill("ERR_PATH_ESCAPE"),
    ],
    again: true,
    scoped: true,
    listed: [["copy/b/é.json", "one.json"], ["m.mjs", "package.json"], ["m.mjs"]],
    removed: false,
  });
});

test("code that is typed into Deno's REPL stands in the working directory", async () => {
  const root = project({ "package.json": "{}", "deep/": "" });
  const input = `import { fromHere, fromRoot } from "${root}/node_modules/from-root/dist/index.mjs";
    console.log(["", fromHere("x"), fromRoot("x"), eval('fromHere("y")'), ""].join("="));\n`;
  const options = { cwd: join(root, "deep"), input, env: { DENO_DIR: sandbox() } };
  const { stdout } = await run(deno, ["repl", "-A"], options);
  expect(stdout).toContain(`=${root}/deep/x=${root}/x=${root}/deep/y=\n`);
});

test("under pnpm, a package finds its own root and the application's", async () => {
  const manifest = {
    name: "dep",
    version: "1.0.0",
    bin: "index.js",
    peerDependencies: { "from-root": "*" },
  };
  const source =
    '#!/usr/bin/env node\nconst lib = require("from-root"); console.log(JSON.stringify([lib.fromRoot() === __dirname && lib.fromPackage("dep") === __dirname && lib.fromPackage("from-root").includes(".pnpm"), lib.fromApp()]));';
  const dep = sandbox({ "package.json": JSON.stringify(manifest), "index.js": source });
  const app = sandbox({ ".git/": "", "package.json": "{}", "src/main.js": 'require("dep")' });
  await run(pnpm, ["add", "--offline", "--store-dir", sandbox(), pack().tarball, `file:${dep}`], {
    cwd: app,
  });
  const results = [
    await node([join(app, "src/main.js")]),
    await run(join(app, "node_modules/.bin/dep"), [], { cwd: join(app, "src") }),
  ];
  expect(results.map(({ stdout }) => JSON.parse(stdout))).toEqual([
    [true, app],
    [true, app],
  ]);
});

test("on Windows, a map's source on another host is not looked at", async () => {
  const code =
    'console.log(JSON.stringify([require("from-root").thisFile(), require("fs").existsSync("//host/share/m.js")]));';
  await windowsNode(["-v"]);
  write(shareOfWine(), { "m.js": code });
  for (const name of [
    "//host/share/m.js",
    "\\\\host\\share\\m.js",
    "file://host/share/m.js",
    "webpack://app///host/share/m.js",
  ]) {
    const map = JSON.stringify({
      version: 3,
      sources: [name],
      sourcesContent: [code],
      mappings: "AAAA",
    });
    const file = onDriveZ(
      join(project({ "m.js": `${code}\n//# sourceMappingURL=m.map`, "m.map": map }), "m.js"),
    );
    expect(JSON.parse((await windowsNode([file])).stdout)).toEqual([file, true]);
  }
});

test("on Windows, check and ship", async () => {
  const code =
    'const { fromHere, fromRoot } = require("from-root"), { readFileSync: read } = require("fs");\nconsole.log(read(fromRoot("a")) + read(fromHere("b")));';
  const root = project({
    a: "1",
    "src/deep/b": "2",
    "src/deep/m.js": code,
    "dist/deep/m.js": code,
  });
  const command = (...args) =>
    windowsNode([onDriveZ(join(root, "node_modules/from-root/dist/cli.cjs")), ...args], {
      cwd: root,
    });
  expect((await command("check")).stdout).toBe("2 calls, 0 problems, 0 unread.\n");
  await command("ship", "dist", "--to", "release");
  expect(fs.readdirSync(join(root, "release"), { recursive: true })).toEqual(
    expect.arrayContaining(["a", "src/deep/b", "dist/deep/m.js"]),
  );
  await command("ship", "dist");
  expect((await windowsNode([onDriveZ(join(deploy(root, "dist"), "deep/m.js"))])).stdout).toBe(
    "12\n",
  );
});

test("on Windows, trace in both modes, with words that the shell would change", async () => {
  const root = project(
    {
      "package.json": "{}",
      "a.txt": "",
      "m.js":
        'console.log(JSON.stringify(process.argv.slice(2)));\nrequire("fs").existsSync("a.txt");',
    },
    "my app (v2)",
  );
  const words = ['say "hi"', "100%", "%PATH%", "C:\\my dir\\", "a&b", ""];
  const traced = async (...flags) => {
    const script = `const [cli, ...args] = JSON.parse(process.env.WORDS);
      const run = require("child_process").spawnSync(process.execPath, [cli, ...args.map((each) => each === "NODE" ? process.execPath : each)], { stdio: "inherit" });
      console.log("status", run.status);`;
    const cli = onDriveZ(join(root, "node_modules/from-root/dist/cli.cjs"));
    const WORDS = JSON.stringify([cli, "trace", ...flags, "NODE", "m.js", ...words]);
    write(root, { "outer.js": script });
    return (await windowsNode(["outer.js"], { cwd: root, env: { WORDS } })).stdout;
  };
  for (const [flags, did] of [
    [[], "read a.txt"],
    [["--elsewhere"], "looked for a.txt (missing)"],
  ]) {
    const output = await traced(...flags);
    expect(output).toContain(JSON.stringify(words));
    expect(output).toContain(`m.js:2   ${did}   Write fromRoot("a.txt").`);
    expect(output).toContain("status 1");
  }
});

test("on Windows, trace starts a batch file with its words as they are", async () => {
  const words = ['say "hi"', "C:\\my dir\\", "a&b"];
  const root = project({
    "go.cmd": '@"%NODE%" m.js %*\r\n',
    "m.js": "console.log(JSON.stringify(process.argv.slice(2)));",
    "outer.js": `require("child_process").spawnSync(process.execPath, ["node_modules/from-root/dist/cli.cjs", "trace", "go.cmd", ...${JSON.stringify(words)}],
      { stdio: "inherit", env: { ...process.env, NODE: process.execPath } });`,
  });
  expect((await windowsNode(["outer.js"], { cwd: root })).stdout).toContain(JSON.stringify(words));
});

test("on Windows, the shell reads a printed command back as the same words", async () => {
  const words = ['say "hi"', "%PATH%", "C:\\my dir\\", "a&b"];
  const root = project({
    "m.js": "console.log(JSON.stringify(process.argv.slice(2)));",
    "outer.js": `const fs = require("fs"), { execSync, spawnSync } = require("child_process");
      const traced = ["node_modules/from-root/dist/cli.cjs", "trace", process.execPath, "m.js", ...${JSON.stringify(words)}];
      spawnSync(process.execPath, traced, { stdio: ["ignore", "ignore", fs.openSync("report.txt", "w")] });
      execSync(fs.readFileSync("report.txt", "utf8").split("--elsewhere ")[1].trim(), { stdio: "inherit" });`,
  });
  expect((await windowsNode(["outer.js"], { cwd: root })).stdout).toContain(JSON.stringify(words));
});
