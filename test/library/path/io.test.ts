import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { Path } from "../../../src/library/path/index.ts";
import { project, sandbox, savedAs, snapshot } from "../../support/files.ts";
import { inBothManners } from "./manners.ts";

const TEXT = '{ "name": "é€😀" }';

inBothManners((call, suffix) => {
  test.for([
    ["file", [true, true, false, false]],
    ["dir", [true, false, true, false]],
    ["link", [true, true, false, true]],
    ["dangling", [false, false, false, true]],
    ["loop", [false, false, false, true]],
    ["file/below", [false, false, false, false]],
  ])("asking about %s", async ([name, expected]) => {
    const top = sandbox({
      file: "",
      "dir/": "",
      link: { link: "file" },
      dangling: { link: "none" },
      loop: { link: "loop" },
    });
    expect(
      await Promise.all(
        ["exists", "isFile", "isDirectory", "isSymlink"].map((method) => call(top, name, method)),
      ),
    ).toEqual(expected);
  });

  test("isEmpty, access, stat, lstat, realPath and readLink", async () => {
    const top = sandbox({
      empty: "",
      "none/": "",
      "a/b/link": { link: "../file" },
      "a/file": "abc",
      short: { link: "a/b" },
    });
    expect(
      await Promise.all(["empty", "none", "a", "a/file"].map((name) => call(top, name, "isEmpty"))),
    ).toEqual([true, true, false, false]);
    expect([
      await call(top, "empty", "access"),
      await call(top, "empty", "access", fs.constants.X_OK),
      await call(top, "missing", "access"),
    ]).toEqual([true, false, false]);
    expect({
      size: (await call(top, "a/b/link", "stat")).size,
      isLink: (await call(top, "a/b/link", "lstat")).isSymbolicLink(),
    }).toEqual({ size: 3, isLink: true });
    for (const method of ["realPath", "readLink"])
      expect(await call(top, "short/link", method)).toEqual(new Path(join(top, "a/file")));
    await expect(call(top, "missing", "isEmpty")).rejects.toMatchObject({ code: "ENOENT" });
  });

  test.for(Object.entries(savedAs))(
    "a file saved as %s is read and appended to",
    async ([, save]) => {
      const top = sandbox({ file: save(TEXT) });
      expect({
        text: await call(top, "file", "readText"),
        json: await call(top, "file", "readJson"),
      }).toEqual({ text: TEXT, json: JSON.parse(TEXT) });
      await call(top, "file", "appendText", "é");
      await call(top, "file", "appendText", "!", { atomic: true });
      expect(await call(top, "file", "readText")).toBe(`${TEXT}é!`);
    },
  );

  test.for([
    ["windows-1252", Buffer.from([0x80, 0xe9, 0x93]), "€é“"],
    ["utf-16le", Buffer.from("café", "utf16le"), "café"],
  ])("unmarked %s needs the encoding option", async ([encoding, file, text]) => {
    const top = sandbox({ file });
    await expect(call(top, "file", "readText")).rejects.toThrow(
      new RegExp(`${top}/file.*encoding option`),
    );
    expect(await call(top, "file", "readText", { encoding })).toBe(text);
    expect(await call(top, "file", "readBytes")).toEqual(file);
  });

  test("what cannot be read names the file and the cause", async () => {
    const top = sandbox({
      json: "{,}",
      cut: savedAs["UTF-16LE"]("ab").subarray(0, 5),
      zeros: "a\0b\0",
    });
    await expect(call(top, "json", "readJson")).rejects.toThrow(`${top}/json" is not valid JSON`);
    await expect(call(top, "cut", "readText")).rejects.toThrow("not valid utf-16le");
    expect(await call(top, "zeros", "readText")).toBe("a\0b\0");
    await expect(call(top, "json", "readText", { encoding: "none" })).rejects.toThrow('"encoding"');
  });

  test.for([false, true])("writing (atomic: %s)", async (atomic) => {
    const top = sandbox({ secret: "old", link: { link: "secret" }, dangling: { link: "made" } });
    fs.chmodSync(join(top, "secret"), 0o640);
    await expect(call(top, "a/text", "writeText", "x", { atomic })).rejects.toMatchObject({
      code: "ENOENT",
    });
    expect(await call(top, "a/text", "writeText", "é", { atomic, mkdirs: true })).toEqual(
      new Path(join(top, "a/text")),
    );
    await call(top, "b/log", "appendText", "1", { atomic, mkdirs: true });
    await call(top, "link", "writeJson", { a: [1], left: undefined }, { atomic });
    await call(top, "dangling", "writeBytes", new Uint8Array([65]), { atomic });
    expect(snapshot(top)).toEqual({
      "a/text": "é",
      "b/log": "1",
      secret: '{\n  "a": [\n    1\n  ]\n}\n',
      link: { link: "secret" },
      dangling: { link: "made" },
      made: "A",
    });
    expect(fs.statSync(join(top, "secret")).mode & 0o777).toBe(0o640);
  });

  test("what cannot be written fails before anything is touched", async () => {
    const top = sandbox({ file: "old" });
    const circle = {};
    circle.self = circle;
    const values = [
      undefined,
      1n,
      circle,
      () => {},
      { a: NaN },
      [undefined],
      { a: new Map() },
      new Set(),
      new Date(NaN),
      { a: Symbol() },
    ];
    for (const [method, value, options] of [
      ...values.map((each) => ["writeJson", each]),
      ["writeText", 1],
      ["writeText", "\ud800"],
      ["appendText", null],
      ["writeBytes", "x"],
      ["writeText", "x", { mkdir: true }],
    ]) {
      for (const name of ["file", "new/file"])
        await expect(call(top, name, method, value, { mkdirs: true, ...options })).rejects.toThrow(
          TypeError,
        );
    }
    expect(snapshot(top)).toEqual({ file: "old" });
  });

  test("an atomic write that fails leaves the old content and no litter", async () => {
    const top = sandbox({ file: "old" });
    vi.spyOn(fs, `fsync${suffix}`).mockImplementation(() => {
      throw new Error("disk full");
    });
    await expect(call(top, "file", "writeText", "new", { atomic: true })).rejects.toThrow(
      "disk full",
    );
    expect(snapshot(top)).toEqual({ file: "old" });
  });

  test("mkdir, touch, chmod and symlinkTo", async () => {
    const top = sandbox({ old: "kept" });
    fs.utimesSync(join(top, "old"), 1, 1);
    for (const [name, ...rest] of [
      ["a/b", "mkdir"],
      ["a/b", "mkdir"],
      ["new", "touch"],
      ["old", "touch"],
      ["new", "chmod", 0o600],
      ["a/near", "symlinkTo", "../old"],
      ["far", "symlinkTo", new Path(top)],
    ]) {
      await call(top, name, ...rest);
    }
    expect(snapshot(top)).toEqual({
      "a/b/": "",
      new: "",
      old: "kept",
      "a/near": { link: "../old" },
      far: { link: top },
    });
    expect(fs.statSync(join(top, "old")).mtimeMs).toBeGreaterThan(1000);
    expect(fs.statSync(join(top, "new")).mode & 0o777).toBe(0o600);
    await expect(call(top, "x", "symlinkTo", 1)).rejects.toThrow(TypeError);
  });

  test("remove follows no symlink", async () => {
    const top = sandbox({
      "kept/file": "x",
      link: { link: "kept" },
      "tree/link": { link: "../kept" },
      "empty/": "",
      file: "",
    });
    await expect(call(top, "tree", "remove")).rejects.toMatchObject({ code: "ENOTEMPTY" });
    await expect(call(top, "missing", "remove")).rejects.toMatchObject({ code: "ENOENT" });
    for (const name of ["link/", "tree"]) await call(top, name, "remove", { recursive: true });
    for (const name of ["empty", "file"]) await call(top, name, "remove");
    expect(snapshot(top)).toEqual({ "kept/file": "x" });
  });

  // Not recursive, so that a broken guard does no harm. The guard comes before that option is used.
  test("remove refuses the file system's root", async () => {
    await expect(call("/", "", "remove")).rejects.toThrow("is the file system's root");
  });

  const tree = {
    "b.ts": "",
    ".hidden.ts": "",
    "a/c.ts": "",
    "a/d (1)/e.md": "",
    "a/up": { link: ".." },
    link: { link: "a/d (1)" },
  };
  const names = (top, paths) => paths.map((path) => path.relativeTo(top)).join(", ");

  test.for([
    ["list", undefined, ".hidden.ts, a, b.ts, link"],
    ["glob", "*.ts", ".hidden.ts, b.ts"],
    ["glob", "**/*.{ts,md}", ".hidden.ts, a/c.ts, a/d (1)/e.md, b.ts"],
    ["glob", "./a/d (1)/*", "a/d (1)/e.md"],
    ["glob", "{b.ts,a/c.ts}", "a/c.ts, b.ts"],
    ["glob", "*/", "a, link"],
    ["glob", "a/c.ts", "a/c.ts"],
    ["glob", "missing/*", ""],
  ])("%s %s", async ([method, pattern, expected]) => {
    const top = sandbox(tree);
    expect(names(top, await call(top, "", method, pattern))).toBe(expected);
  });

  test("walk is lazy, and follows symlinks only if asked, never in a circle", async () => {
    const top = sandbox(tree);
    const walked = async (options, visit) => {
      const paths = [];
      for await (const path of await call(top, "", "walk", options)) {
        paths.push(path);
        visit?.(path);
      }
      return names(top, paths);
    };
    const plain = ".hidden.ts, a, a/c.ts, a/d (1), a/d (1)/e.md, a/up, b.ts, link";
    expect(await walked()).toBe(plain);
    expect(await walked({ followSymlinks: true })).toBe(`${plain}, link/e.md`);
    expect(
      await walked({}, (path) => path.name === "a" && path.removeSync({ recursive: true })),
    ).toBe(".hidden.ts, a, b.ts, link");
    await expect(call(top, "missing", "list")).rejects.toMatchObject({ code: "ENOENT" });
  });
});

test("a promise method never throws before it returns", async () => {
  const path = new Path(sandbox());
  const pending = [
    path.copyTo(1),
    path.writeJson(1n),
    path.glob(""),
    path.remove(true),
    path.chmod("x"),
    path.symlinkTo(1),
  ];
  expect((await Promise.allSettled(pending)).map(({ status }) => status)).toEqual(
    pending.map(() => "rejected"),
  );
});

test("an atomic write that is killed leaves the old content or the new", async () => {
  const size = 4_000_000;
  const root = project({
    "m.cjs": `const file = require("from-root/path").Path.fromRoot("file");
      for (let round = 0; ; round++) { file.writeBytesSync(Buffer.alloc(${size}, round), { atomic: true }); console.log(); }`,
  });
  for (const delay of [0, 2, 5, 9, 14]) {
    const child = spawn(process.execPath, [join(root, "m.cjs")]);
    await once(child.stdout, "data");
    setTimeout(() => child.kill("SIGKILL"), delay);
    await once(child, "exit");
    const bytes = fs.readFileSync(join(root, "file"));
    expect(bytes.equals(Buffer.alloc(size, bytes[0]))).toBe(true);
  }
});
