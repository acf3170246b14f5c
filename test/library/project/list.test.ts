import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { withRoot } from "../../../src/index.ts";
import {
  formatTree,
  listFiles,
  listFilesSync,
  toTree,
} from "../../../src/library/project/index.ts";
import { sandbox, savedAs } from "../../support/files.ts";

describe.for([
  ["", listFiles],
  ["Sync", async (options) => listFilesSync(options)],
])("listFiles%s", ([suffix, list]) => {
  test("starts at the caller's root, and takes other ignore files and patterns", async () => {
    const root = sandbox({
      ".git/config": "",
      ".gitignore": "a",
      ".cursorignore": "b\n!a",
      a: "",
      b: "",
      "d/c": "",
    });
    execFileSync("mkfifo", [join(root, "pipe")]);
    expect(await withRoot(root, () => list())).toEqual([".cursorignore", ".gitignore", "b", "d/c"]);
    expect(await list({ root, exclude: [".*"], ignoreFiles: [] })).toEqual(["a", "b", "d/c"]);
    expect(
      await list({ root, exclude: [".*", "/d/"], ignoreFiles: [".gitignore", ".cursorignore"] }),
    ).toEqual(["a"]);
  });

  test.for(Object.entries(savedAs))("an ignore file saved as %s", async ([, save]) => {
    expect(
      await list({ root: sandbox({ ".gitignore": save("é\n.*\nb\n"), é: "", b: "", c: "" }) }),
    ).toEqual(["c"]);
  });

  test("what cannot be read right is an error that names it", async () => {
    await expect(
      list({ root: sandbox({ ".gitignore": savedAs["UTF-16LE"]("*.log").subarray(0, 5) }) }),
    ).rejects.toThrow(/\.gitignore.*not valid utf-16le/);
    const root = sandbox();
    fs.mkdirSync(Buffer.concat([Buffer.from(`${root}/caf`), Buffer.from([0xe9])]));
    await expect(list({ root })).rejects.toThrow(/caf.*not valid UTF-8/);
    await expect(list({ root: join(root, "missing") })).rejects.toMatchObject({ code: "ENOENT" });
  });

  test("a directory that vanishes is skipped, and an ignored one is not read", async () => {
    const root = sandbox({
      ".gitignore": "ignored\n.*",
      "ignored/x": "",
      "gone/x": "",
      "kept/x": "",
    });
    const real = fs[`readdir${suffix}`];
    const spy = vi.spyOn(fs, `readdir${suffix}`).mockImplementation((path, ...rest) => {
      if (path.endsWith("/gone/")) fs.renameSync(path, join(sandbox(), "moved"));
      return real(path, ...rest);
    });
    expect(await list({ root })).toEqual(["kept/x"]);
    expect(spy.mock.calls.map(([path]) => path.replace(root, "")).sort()).toEqual([
      "/",
      "/gone/",
      "/kept/",
    ]);
  });

  test("an unreadable directory is an error that names it", async () => {
    const root = fs.mkdtempSync("/tmp/from-root-locked-");
    fs.chmodSync(root, 0o755);
    fs.mkdirSync(join(root, "locked"), { mode: 0 });
    const isRoot = process.geteuid() === 0;
    if (isRoot) process.seteuid(65534); // permissions do not bind root
    const error = await list({ root }).catch((error) => error);
    if (isRoot) process.seteuid(0);
    fs.rmdirSync(join(root, "locked"));
    fs.rmdirSync(root);
    expect(error).toMatchObject({
      code: "EACCES",
      message: expect.stringContaining(join(root, "locked")),
    });
  });

  test.for([
    { root: "." },
    { exclude: "a" },
    { exclude: [1] },
    { ignoreFiles: ["a/b"] },
    { ignore: [] },
  ])("%j is a TypeError", async (options) => {
    await expect(list(options)).rejects.toThrow(new RegExp(`"${Object.keys(options)}"`));
  });
});

test("toTree is right for any name", () => {
  const tree = toTree(["__proto__/polluted", "constructor", "a/b/c", "a/toString"]);
  expect(JSON.stringify(tree)).toBe(
    '{"__proto__":{"polluted":null},"constructor":null,"a":{"b":{"c":null},"toString":null}}',
  );
  expect({}.polluted).toBeUndefined();
});

test.for([[["a", "a/b"]], [["a/b", "a"]], [["/a"]], [["a//b"]], [[""]], ["a"]])(
  "toTree refuses %j",
  ([files]) => {
    expect(() => toTree(files)).toThrow(TypeError);
  },
);

test.for([
  [{}, ".\n├── z\n│   ├── y\n│   │   └── x\n│   └── w\n├── 10\n├── 9\n└── a\\n\\u001b"],
  [{ name: "app", depth: 1 }, "app\n├── z\n├── 10\n├── 9\n└── a\\n\\u001b"],
  [{ directoriesOnly: true }, ".\n└── z\n    └── y"],
  [{ depth: 0 }, "."],
])("formatTree with %j", ([options, expected]) => {
  expect(formatTree(["a\n\x1b", "9", "10", "z/w", "z/y/x"], options)).toBe(expected);
});
