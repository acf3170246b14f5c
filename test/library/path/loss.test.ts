// Nothing is lost by a mistake.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { withRoot } from "../../../src/index.ts";
import { Path } from "../../../src/library/path/index.ts";
import { project, sandbox, snapshot, write } from "../../support/files.ts";
import { shown } from "../../support/run.ts";
import { inBothManners, otherDevice } from "./manners.ts";

inBothManners((call) => {
  describe.for(["copy", "move"])("%s", (verb) => {
    test.for([
      ["backup", {}, "EEXIST"],
      ["backup", { overwrite: true }, "EISDIR"],
      ["empty/", { overwrite: true }, "EISDIR"],
      ["new/", {}, "EISDIR"],
    ])("a file does not replace %s with %j", async ([to, options, code]) => {
      const files = { file: "new", "backup/kept": "old", "empty/": "" };
      const top = sandbox(files);
      await expect(call(top, "file", `${verb}To`, join(top, to), options)).rejects.toMatchObject({
        code,
        message: expect.stringContaining(`use ${verb}Into`),
      });
      expect(snapshot(top)).toEqual(files);
    });

    test("Into puts it inside, and replaces only with overwrite", async () => {
      const top = sandbox({ file: "new", "backup/file": "old", "backup/kept": "old" });
      await expect(call(top, "file", `${verb}Into`, join(top, "backup/"))).rejects.toMatchObject({
        code: "EEXIST",
      });
      expect(
        await call(top, "file", `${verb}Into`, join(top, "backup/"), { overwrite: true }),
      ).toEqual(new Path(top, "backup/file"));
      expect(snapshot(join(top, "backup"))).toEqual({ file: "new", kept: "old" });
    });

    test("a pipe is not replaced, and a symlink is, without its target", async () => {
      const top = sandbox({ file: "new", "target/kept": "", link: { link: "target" } });
      execFileSync("mkfifo", [join(top, "pipe")]);
      await expect(
        call(top, "file", `${verb}To`, join(top, "pipe"), { overwrite: true }),
      ).rejects.toMatchObject({ code: "EINVAL" });
      expect(fs.statSync(join(top, "pipe")).isFIFO()).toBe(true);
      fs.rmSync(join(top, "pipe"));
      await call(top, "file", `${verb}To`, join(top, "link"), { overwrite: true });
      expect(snapshot(top)).toMatchObject({ link: "new", "target/kept": "" });
    });
  });

  test("the home directory and what holds it stay", async () => {
    const files = { "users/me/kept": "", "new/a": "", alias: { link: "users" } };
    const top = sandbox(files);
    // The account's real home is no place to try this.
    vi.spyOn(os, "userInfo").mockReturnValue({ homedir: join(top, "users/me") });
    vi.stubEnv("HOME", sandbox());
    for (const path of ["users/me", "users", "alias/me"]) {
      await expect(
        call(top, path, "remove", { recursive: true, force: true }),
      ).rejects.toMatchObject({ code: "EPERM" });
      await expect(
        call(top, "new", "copyTo", join(top, path), { overwrite: true }),
      ).rejects.toMatchObject({ code: "EPERM" });
    }
    expect(snapshot(top)).toEqual(files);
  });
});

test.concurrent.for([
  ["set by the program", "", true, "removed"],
  ["in the temporary directory", "tmp/home", false, "removed"],
  ["in the project", "app/home", false, "removed"],
  ["anywhere else", "users/me", false, "EPERM"],
])("a HOME that is %s", async ([, place, isSetLater, expected]) => {
  const root = project();
  const top = write(join(root, ".."), { "tmp/home/": "", "app/home/": "", "users/me/": "" });
  const source = `const { Path } = require("from-root/path");
    if (${isSetLater}) process.env.HOME += "/users/me";
    show(code(() => Path.home().removeSync({ recursive: true }) ?? "removed"));`;
  const env = { HOME: join(top, place), TMPDIR: join(top, "tmp") };
  expect(await shown(root, "m.cjs", source, { env })).toBe(expected);
});

test("the running program's project stays, whoever launched it", async () => {
  const root = project({ "node_modules/runner/index.js": "require(process.argv[2]);" });
  const source = `const { Path } = require("from-root/path"), other = new Path(${JSON.stringify(sandbox({ a: "" }))});
    show([() => Path.fromRoot("").removeSync({ recursive: true }), () => Path.fromRoot("..").removeSync({ recursive: true }),
      () => other.moveToSync(Path.fromRoot(), { overwrite: true }), () => lib.withRoot(other, () => new Path(__dirname, "..").removeSync({ recursive: true }))].map(code));`;
  for (const flags of [[], [join(root, "node_modules/runner")]])
    expect(await shown(root, "src/m.cjs", source, { flags })).toEqual(Array(4).fill("EPERM"));
});

test("a replacement that has succeeded does not throw if the old tree will not go, and says where that is", () => {
  const top = new Path(sandbox({ "new/a": "", "old/b": "" }));
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  vi.spyOn(fs, "rmSync").mockImplementation(() => {
    throw new Error("injected");
  });
  top.join("new").moveToSync(top.join("old"), { overwrite: true });
  const [[message, { code }]] = warn.mock.calls;
  expect({
    code,
    destination: snapshot(`${top}/old`),
    leftOver: snapshot(/left at "(.*?)"/.exec(message)[1]),
  }).toEqual({ code: "FROM_ROOT_LEFTOVER", destination: { a: "" }, leftOver: { b: "" } });
});

test("a scratch root can be removed", async () => {
  const scratch = sandbox({ ".project-root": "" });
  await withRoot(scratch, () => Path.fromRoot("").remove({ recursive: true }));
  expect(fs.existsSync(scratch)).toBe(false);
});

describe.skipIf(process.getuid?.() !== 0)("with several users", () => {
  const [USER, OTHER, GROUP] = [1234, 2345, 3456];
  const owned = (path) =>
    ((stats) => [stats.uid, stats.gid, stats.mode & 0o7777])(fs.lstatSync(path));
  function give(path, uid, gid, mode) {
    fs.chownSync(path, uid, gid);
    fs.chmodSync(path, mode);
  }
  /** A project whose directory work/ is USER's, and a function that runs a call on it as that user. */
  function asUser(files) {
    const root = project();
    const work = write(join(root, "work"), files);
    fs.chmodSync(join(root, ".."), 0o755);
    execFileSync("chown", ["-R", `${USER}:${USER}`, work]);
    const drop = `process.setgroups([${GROUP}]); process.setgid(${USER}); process.setuid(${USER}); const work = require("from-root/path").Path.fromRoot("work");`;
    return [work, (call) => shown(root, "m.cjs", `${drop} show(code(() => (${call}, "done")));`)];
  }
  const REPLACE = 'work.join("new").moveToSync(work.join("old"), { overwrite: true })';

  test("an old tree with a read-only directory is replaced whole", async () => {
    const [work, run] = asUser({ "new/a": "", "old/locked/deep/b": "" });
    fs.chmodSync(join(work, "old/locked"), 0o500);
    expect({ result: await run(REPLACE), files: snapshot(work) }).toEqual({
      result: "done",
      files: { "old/a": "" },
    });
  });

  test("or, if that is another user's, all is left as it was", async () => {
    const files = { "new/a": "", "old/first": "", "old/locked/b": "" };
    const [work, run] = asUser(files);
    give(join(work, "old/locked"), OTHER, OTHER, 0o755);
    expect({ result: await run(REPLACE), files: snapshot(work) }).toEqual({
      result: "EACCES",
      files,
    });
  });

  test("an atomic write keeps the group, and drops setuid where it cannot keep the owner", async () => {
    const [work, run] = asUser({ file: "" });
    give(join(work, "file"), OTHER, GROUP, 0o6775);
    await run('work.join("file").writeTextSync("new", { atomic: true })');
    expect(owned(join(work, "file"))).toEqual([USER, GROUP, 0o2775]);
  });

  test("a glob does not enter an unreadable directory that cannot match", async () => {
    const [work, run] = asUser({ "src/a.ts": "", "pgdata/b.ts": "" });
    give(join(work, "pgdata"), OTHER, OTHER, 0o700);
    expect({
      someDirectories: await run('work.globSync("{src,test}/**/*.ts")'),
      allDirectories: await run('work.globSync("**/*.ts")'),
    }).toEqual({ someDirectories: "done", allDirectories: "EACCES" });
  });

  test("root keeps owners in an atomic write and a move across devices; a copy drops setuid", async ({
    skip,
  }) => {
    const top = new Path(sandbox({ "tree/file": "", "tree/link": { link: "file" } }));
    give(`${top}/tree/file`, OTHER, GROUP, 0o6755);
    fs.lchownSync(`${top}/tree/link`, OTHER, GROUP);
    await top.join("tree/file").writeText("new", { atomic: true });
    expect(owned(`${await top.join("tree/file").copyTo(top.join("copy"))}`)).toEqual([0, 0, 0o755]);
    const moved = await top.join("tree").moveInto(otherDevice(skip));
    expect({ file: owned(`${moved}/file`), link: owned(`${moved}/link`) }).toEqual({
      file: [OTHER, GROUP, 0o6755],
      link: [OTHER, GROUP, 0o777],
    });
  });
});
