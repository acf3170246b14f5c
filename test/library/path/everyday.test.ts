import fs from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { createResolver, explainRoot, fromRoot, withRoot } from "../../../src/index.ts";
import { Path } from "../../../src/library/path/index.ts";
import { listFilesSync } from "../../../src/library/project/index.ts";
import { sandbox, snapshot } from "../../support/files.ts";
import { inBothManners } from "./manners.ts";

const modeOf = (path) => fs.statSync(`${path}`).mode & 0o777;
const tree = { "from/a": "", "from/skip/b": "", "from/sub/skip": "", "from/sub/c": "" };

inBothManners((call, suffix) => {
  test("remove with force takes a path that may be absent", async () => {
    const top = sandbox({ file: "", "full/a": "" });
    for (const name of ["file", "file", "none/deep"])
      await call(top, name, "remove", { force: true });
    await expect(call(top, "full", "remove", { force: true })).rejects.toMatchObject({
      code: "ENOTEMPTY",
    });
    expect(snapshot(top)).toEqual({ "full/a": "" });
  });

  test("a filter prunes a walk, a glob and a copy", async () => {
    const top = sandbox(tree);
    const asked = new Set();
    const filter = (path) => asked.add(path.relativeTo(top)) && path.name !== "skip";
    const walked = [];
    for await (const path of await call(top, "from", "walk", { filter })) walked.push(path.name);
    const globbed = (await call(top, "from", "glob", "**", { filter })).map(({ name }) => name);
    await call(top, "from", "copyTo", join(top, "to"), { filter });
    expect({ walked, globbed, copied: snapshot(join(top, "to")) }).toEqual({
      walked: ["a", "sub", "c"],
      globbed: ["a", "sub", "c"],
      copied: { a: "", "sub/c": "" },
    });
    expect([...asked]).toEqual(["from/a", "from/skip", "from/sub", "from/sub/c", "from/sub/skip"]);
    await expect(
      call(top, "from", "copyTo", join(top, "x"), { filter: async () => false }),
    ).rejects.toThrow("Promise");
    await expect(call(top, "from", "moveTo", join(top, "x"), { filter })).rejects.toThrow(
      'Unknown option "filter"',
    );
  });

  test("temp makes a new private directory", async () => {
    const TMPDIR = sandbox();
    vi.stubEnv("TMPDIR", TMPDIR);
    const [a, b] = [await Path[`temp${suffix}`]("job-"), await Path[`temp${suffix}`]("")];
    expect({
      parentOfA: `${a.parent}`,
      parentOfB: `${b.parent}`,
      prefix: a.name.slice(0, 4),
      mode: modeOf(a),
    }).toEqual({ parentOfA: TMPDIR, parentOfB: TMPDIR, prefix: "job-", mode: 0o700 });
    await expect((async () => Path[`temp${suffix}`]("../x"))()).rejects.toThrow(TypeError);
  });

  test("options of mkdir and stat are honoured", async () => {
    const top = sandbox();
    const made = await call(top, "a/b", "mkdir", { mode: 0o700 });
    expect({ mode: modeOf(made), parentMode: modeOf(made.parent) }).toEqual({
      mode: 0o700,
      parentMode: modeOf(await call(top, "c", "mkdir", { recursive: true })),
    });
    expect(modeOf(await call(top, "bare", "mkdir", 0o700))).toBe(0o700);
    expect(typeof (await call(top, "a", "stat", { bigint: true })).size).toBe("bigint");
  });

  test.for([
    [0, null],
    [1, null],
    [255],
    [-2],
    [Buffer.from("a")],
    ["text", 1, []],
    [{ id: 1 }],
    [{ throwIfNoEntry: false }],
  ])("a method that needs no argument serves as a callback that gets %j", async (args) => {
    const top = sandbox();
    const usual = modeOf(await call(top, "usual", "mkdir"));
    expect(modeOf(await call(top, "made", "mkdir", ...args))).toBe(usual);
    await call(top, "made/a", "touch", ...args);
    for (const method of ["stat", "lstat"])
      expect((await call(top, "made/a", method, ...args)).size).toBe(0);
    expect(await call(top, "made", "list", ...args)).toEqual([new Path(top, "made/a")]);
  });
});

test("segments are joined wherever a Path is made, and a method still serves as a callback", () => {
  expect([new Path("/a", "b", "c"), Path.cwd("b"), Path.home("b")]).toEqual([
    new Path("/a/b/c"),
    Path.cwd().join("b"),
    Path.home().join("b"),
  ]);
  expect(() => Path.cwd("b", undefined)).toThrow(TypeError);
  expect(Array.from({ length: 1 }, Path.cwd)).toEqual([Path.cwd()]);
  expect(Array.from(new Set(["/a"]), Path.expand)).toEqual([new Path("/a")]);
  expect(["/a"].map(Path.expand)).toEqual([new Path("/a")]);
});

test("every path option of every entry takes a Path", () => {
  const top = new Path(sandbox({ a: "" }));
  expect(listFilesSync({ root: top })).toEqual(["a"]);
  expect(explainRoot({ from: top, stopAt: top, fallback: top.parent })).toMatchObject({
    root: `${top.parent}`,
    searched: [`${top}`],
  });
  expect({
    asOverride: withRoot(top, () => fromRoot()),
    asFrom: createResolver({ from: top }).fromHere(),
  }).toEqual({ asOverride: `${top}`, asFrom: `${top}` });
});
