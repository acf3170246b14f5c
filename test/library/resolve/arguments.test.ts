import fs from "node:fs";
import { join, posix } from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createResolver, fromHere, fromRoot, PathEscapeError } from "../../../src/index.ts";
import { project, sandbox, snapshot, thrownBy } from "../../support/files.ts";
import { shown } from "../../support/run.ts";

const root = sandbox({ ".git/": "", "a/m.js": "" });
const resolver = createResolver({ from: root });

test.for([
  [[], ""],
  [["", "."], ""],
  [["a", "b.txt"], "a/b.txt"],
  [["a\\b", "c//d/"], "a/b/c/d"],
  [["a/../b", "./c"], "b/c"],
  [["..", "x"], "../x"],
  [["..data", "a:b", "..."], "..data/a:b/..."],
  [["ignored", join(root, "a"), "b"], "a/b"],
  [[root], ""],
])("segments %j", ([segments, expected]) => {
  expect(resolver.fromRoot(...segments)).toBe(join(root, expected));
});

test("any relative segments join as node:path would join them", () => {
  const segment = fc
    .string({ unit: fc.constantFrom("a", ".", "/", "\\", " ", "\n") })
    .filter((text) => !/^[\\/]/.test(text));
  const agrees = (segments) =>
    resolver.fromRoot(...segments) ===
    posix.resolve(root, ...segments.map((each) => each.replaceAll("\\", "/")));
  fc.assert(fc.property(fc.array(segment, { maxLength: 3 }), agrees), { seed: 2, numRuns: 2000 });
});

test("a result can be passed back in, even with a backslash in the root's name", () => {
  const odd = createResolver({ from: join(sandbox({ "a\\b/.git/": "" }), "a\\b") });
  expect(odd.fromRoot(odd.fromRoot("x"))).toBe(odd.fromRoot("x"));
});

test.for(["/config.json", "\\config.json", "C:\\config.json", `${root}-secrets/x`, `${root}/../x`])(
  "the absolute segment %s is refused",
  (segment) => {
    expect(thrownBy(() => resolver.fromRoot("a", segment))).toMatchObject({
      name: "PathEscapeError",
      code: "ERR_PATH_ESCAPE",
    });
  },
);

test("that error shows both fixes", () => {
  expect(() => resolver.fromRoot("/config.json")).toThrow(/write "config.json".*use it as it is/);
  expect(() => fromHere("/config.json")).toThrow(PathEscapeError);
});

test.for([
  [["out", undefined], "Segment 2"],
  [[1], "Segment 1"],
  [[null], "Segment 1"],
  [["a\0b"], "NUL"],
  [[["a"]], "Array"],
  [["a", new URL("file:///a")], "URL"],
  [["a", Promise.resolve("b")], "Promise"],
  [[{}, "a"], "Segment 1"],
  [[{ mkdir: true }], '"mkdir"'],
  [[{ constructor: true }], '"constructor"'],
  [[{ mkdirs: "yes" }], '"mkdirs"'],
  [[{ confine: 1 }], '"confine"'],
  [[{ sourceMaps: null }], '"sourceMaps"'],
  [[{ outerFrames: "true" }], '"outerFrames"'],
  [[{ from: "src" }], '"from"'],
  [[{ from: new URL("https://example.com/m.js") }], '"from"'],
  [[{ stopAt: "." }], '"stopAt"'],
  [[{ fallback: "out" }], '"fallback"'],
  ...[[], "", "/abs", "../up", 1, { path: "x" }, { path: "x", type: "file", kind: 1 }].map(
    (markers) => [[{ markers }], '"markers"'],
  ),
  [[{ markers: async () => false }], "Promise"],
])("%j is a TypeError that names %s", ([args, name]) => {
  expect(thrownBy(() => fromRoot(...args))).toMatchObject({
    name: "TypeError",
    message: expect.stringContaining(name),
  });
});

test("`from` takes a file or a directory, in each form", () => {
  const [file, directory] = [join(root, "a/m.js"), join(root, "a")];
  const forms = [
    file,
    directory,
    pathToFileURL(file),
    pathToFileURL(directory).href,
    join(root, "a/missing.js"),
  ];
  expect(forms.map((from) => fromHere({ from }))).toEqual(forms.map(() => directory));
  expect(fromHere({ from: import.meta, mkdirs: undefined })).toBe(import.meta.dirname);
});

test("fromHere needs no root", () => {
  const from = sandbox();
  expect(fromHere("x", { from })).toBe(join(from, "x"));
});

test("mkdirs makes the path or its parent, and a call's options win over its resolver's", () => {
  const from = sandbox();
  const making = createResolver({ from, mkdirs: true });
  making.fromHere("out", "run-1");
  making.fromHere("out", "run-1");
  making.fromHere("logs", "app.log", { mkdirs: "parent" });
  making.fromHere("none", { mkdirs: false });
  expect(snapshot(from)).toEqual({ "out/run-1/": "", "logs/": "" });
});

test("a file in the way of mkdirs gives Node's error and stays", () => {
  const from = sandbox({ out: "kept" });
  expect(thrownBy(() => fromHere("out", { from, mkdirs: true })).code).toBe("EEXIST");
  expect(thrownBy(() => fromHere("out", "a", { from, mkdirs: true })).code).toBe("ENOTDIR");
  expect(snapshot(from)).toEqual({ out: "kept" });
});

test("processes may race in mkdirs", async () => {
  const app = project();
  const source =
    'for (let n = 0; n < 200; n++) lib.fromRoot("out", `${n}`, "a/b/c", { mkdirs: true }); show(0);';
  await Promise.all([1, 2, 3, 4].map((number) => shown(app, `m${number}.cjs`, source)));
  expect(fs.readdirSync(join(app, "out"))).toHaveLength(200);
});
