import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sandbox, snapshot } from "../../support/files.ts";
import { pack } from "../../support/pack.ts";
import { attempt, git } from "../../support/run.ts";

const bin = join(pack().packed, "dist/cli.cjs");
const cli = (cwd, args, env) => attempt(bin, args, { cwd, env });
const printed = (text) => ({ status: 0, stdout: `${text}\n`, stderr: "" });
const repository = (more) =>
  sandbox({
    ".git/": "",
    "pkg/package.json": "{}",
    "pkg/src/m.js": "",
    "other/.project-root": "",
    ...more,
  });

describe.concurrent("finding the root", () => {
  test.for([
    [[], "", ""],
    [["--from", "../../other"], "", "other"],
    [["--marker", "none", "--marker", "package.json"], "", "pkg"],
    [["--preset", "package"], "", "pkg"],
    [[], "../../other", "other"],
    [["--from", "m.js"], "../../other", ""],
    [["--preset", "package"], "../../other", "pkg"],
    [["path", "a", "b c"], "", "a/b c"],
    [["path", "--", "-x"], "", "-x"],
  ])("%j with FROM_ROOT_DIR=%j", async ([args, FROM_ROOT_DIR, expected]) => {
    const top = repository();
    expect(await cli(join(top, "pkg/src"), args, { FROM_ROOT_DIR })).toEqual(
      printed(join(top, expected)),
    );
  });

  test.for([[[]], [["path", "a"]], [["tree"]], [["explain", "--json"]]])(
    "%j exits 1 without a root",
    async ([args]) => {
      expect(await cli(sandbox(), args)).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^from-root: No project root found(?!.*\n +at )/s),
      });
    },
  );

  test.for([
    ["nonsense", "Unknown command"],
    ["--nonsense", "--nonsense"],
    ["--from", "--from"],
    ["--from missing", "--from"],
    ["--preset toString", "--preset"],
    ["--marker /abs", "marker"],
    ["--json", "--json"],
    ["explain extra", "extra"],
    ["path /etc/passwd", "absolute"],
    ["path a --mkdirs --mkdirs-parent", "not both"],
    ["tree --depth x", "--depth"],
    ["tree . --from .", "not both"],
  ])("`%s` exits 2", async ([args, cause]) => {
    const result = await cli(repository(), args.split(" "));
    expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
    expect(result.stderr).not.toMatch(/\n +at /);
  });
});

test("path makes directories", async () => {
  const top = sandbox({ ".project-root": "" });
  await cli(top, ["path", "a/b", "--mkdirs"]);
  await cli(top, ["path", "c/d", "--mkdirs-parent"]);
  expect(snapshot(top)).toEqual({ ".project-root": "", "a/b/": "", "c/": "" });
  expect(await cli(top, ["path", ".project-root", "--mkdirs"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("EEXIST"),
  });
});

test("explain", async () => {
  const top = repository();
  const cwd = join(top, "pkg");
  expect(JSON.parse((await cli(cwd, ["explain", "--json"])).stdout)).toEqual({
    root: top,
    reason: "marker",
    marker: ".git",
    caller: cwd,
    running: cwd,
    basis: "given",
    searched: [cwd, top],
  });
  const [search, order] = (await cli(cwd, ["explain"])).stdout.split("\n\n");
  expect(order).toMatch(/fromApp.*pm2.*LAMBDA_TASK_ROOT.*install.*main thread.*working directory/s);
  expect(search).toBe(
    `Start:    ${cwd}\nSearched: ${cwd}\n          ${top}\nRoot:     ${top}\nBecause:  it is the nearest directory that matches .git`,
  );
});

test("init creates a marker and leaves an existing one alone", async () => {
  const top = sandbox({ "a/": "", "b/.project-root": "kept" });
  const results = [
    await cli(top, ["init"]),
    await cli(top, ["init", "a"]),
    await cli(top, ["init", "b"]),
    await cli(top, ["init", "missing"]),
  ];
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0, 1]);
  expect(snapshot(top)).toEqual({
    ".project-root": "",
    "a/.project-root": "",
    "b/.project-root": "kept",
  });
});

test("tree", async () => {
  const cwd = join(
    sandbox({
      "app/.project-root": "",
      "app/.gitignore": "*.log\n.*",
      "app/a/b/c": "",
      "app/x.log": "",
      "app/z": "",
    }),
    "app/a",
  );
  expect(await cli(cwd, ["tree"])).toEqual(printed("app\n├── a\n│   └── b\n│       └── c\n└── z"));
  expect(await cli(cwd, ["tree", "--dirs", "--depth", "1"])).toEqual(printed("app\n└── a"));
  expect(await cli(cwd, ["tree", "b"])).toEqual(printed("b\n└── c"));
  expect(JSON.parse((await cli(cwd, ["tree", "--all", "--json", "--depth", "1"])).stdout)).toEqual({
    ".gitignore": null,
    ".project-root": null,
    a: {},
    "x.log": null,
    z: null,
  });
});

test("--help and --version", async () => {
  for (const help of ["--help", "help"])
    expect((await cli(sandbox(), [help])).stdout).toMatch(/^Usage: from-root/);
  expect(await cli(sandbox(), ["--version"])).toEqual(
    printed(JSON.parse(fs.readFileSync(join(pack().packed, "package.json"))).version),
  );
});

test("names stay text, while the root is printed exactly for a program", async () => {
  const name = "a\x1b[2J\x9b$(b)";
  const cwd = join(sandbox({ [`${name}/.project-root`]: "", [`${name}/${name}`]: "" }), name);
  expect(await cli(cwd, [])).toEqual(printed(cwd));
  for (const args of [
    ["explain"],
    ["explain", "--json"],
    ["tree"],
    ["tree", "--json"],
    ["init"],
    [name],
    [`--${name}`],
    ["path", name, "--mkdirs"],
  ]) {
    const { stdout, stderr } = await cli(cwd, args);
    expect(stdout + stderr).toContain("a\\u001b[2J\\u009b$(b)");
    expect(stdout + stderr).not.toContain("\x1b");
  }
});

test("a closed pipe ends it quietly", async () => {
  const cwd = sandbox(
    Object.fromEntries(Array.from({ length: 1000 }, (_, number) => ["x".repeat(200) + number, ""])),
  );
  expect(
    await attempt("bash", ["-o", "pipefail", "-c", '"$0" tree . | head -c 0', bin], { cwd }),
  ).toEqual({ status: 0, stdout: "", stderr: "" });
});

describe.concurrent("list and tree", () => {
  const files = {
    ".project-root": "",
    ".gitignore": "dist\n.*",
    "dist/m.js": "",
    "src/a b": "",
    "z.md": "",
  };

  test.for([
    ["list", "src/a b\nz.md\n"],
    ["list -0 --exclude *.md", "src/a b\0"],
    ["list dist --all", "m.js\n"],
    ["tree src --exclude a*", "src\n"],
  ])("%s", async ([args, stdout]) => {
    expect(await cli(sandbox(files), args.split(" "))).toEqual({ status: 0, stdout, stderr: "" });
  });

  test("in a repository, an ignored directory mentions --all, and list --git asks git", async () => {
    const cwd = sandbox(files);
    await git(cwd, "init");
    expect((await cli(cwd, ["tree", "dist"])).stderr).toContain("--all shows it");
    await git(cwd, "add", "-f", "dist");
    expect(await cli(cwd, ["list", "--git"])).toEqual(printed("dist/m.js\nsrc/a b\nz.md"));
  });

  test.for([
    ["tree nope", 1, 'no such directory: "nope"'],
    ["list z.md", 1, "is not a directory"],
    ["list --git", 1, "not a git repository"],
    ["tere", 2, 'Did you mean "tree"?'],
    ["tree --dept 1", 2, 'Did you mean "--depth"?'],
    ["--marker none", 1, "--marker or --preset"],
    ["--marker /abs", 2, "--marker: each marker"],
  ])("`%s` exits %i and says: %s", async ([args, status, advice]) => {
    const result = await cli(sandbox(files), args.split(" "));
    expect(result).toMatchObject({ status, stderr: expect.stringContaining(advice) });
    expect(result.stderr).not.toMatch(/fallback|The option/);
  });

  test.for([
    ["", "\x1b[1;34msrc\x1b[0m"],
    ["1", "src/"],
  ])("on a terminal with NO_COLOR=%j, a directory stands out", async ([NO_COLOR, directory]) => {
    const { stdout } = await attempt("script", ["-qec", '"$BIN" tree', "/dev/null"], {
      cwd: sandbox(files),
      env: { BIN: bin, NO_COLOR, TERM: "xterm" },
    });
    expect(stdout).toContain(`├── ${directory}\r\n│   └── a b\r\n`);
  });
});

test.concurrent.for(["init", "migrate", "check", "ship", "path", "explain", "list", "tree"])(
  "%s --help prints that command's part alone, with an example",
  async (name) => {
    const { stdout } = await cli(sandbox(), [name, "--help"]);
    expect(stdout.match(/from-root \w+/g)).toEqual(Array(2).fill(`from-root ${name}`));
  },
);
