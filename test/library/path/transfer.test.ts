import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { Path } from "../../../src/library/path/index.ts";
import { sandbox, snapshot, thrownBy, write } from "../../support/files.ts";
import { inBothManners, otherDevice } from "./manners.ts";

const tree = (name) => ({
  [`${name}/file`]: "new",
  [`${name}/sub/link`]: { link: "../file" },
  [`${name}/empty/`]: "",
});
const file = (name) => ({ [name]: "new" });
const OLDS = {
  nothing: {},
  "a file": { to: "old" },
  "a directory": { "to/old": "old" },
  "a dangling symlink": { to: { link: "none" } },
};

/** Makes the nth call that changes something fail. */
function failAt(nth, suffix) {
  let calls = 0;
  for (const name of ["rename", "copyFile", "symlink", "chmod", "utimes", "mkdir"].map(
    (each) => each + suffix,
  )) {
    const real = fs[name];
    vi.spyOn(fs, name).mockImplementation((...args) => {
      if (++calls === nth) throw new Error("injected");
      return real(...args);
    });
  }
}

inBothManners((call, suffix) => {
  describe.for(["copyTo", "moveTo"])("%s", (method) => {
    const left = (make) => (method === "copyTo" ? make("from") : {});

    describe.for([
      ["file", file],
      ["directory", tree],
    ])("a %s", ([, make]) => {
      // A file replaces only an empty directory.
      const olds = make === file ? { ...OLDS, "a directory": { "to/": "" } } : OLDS;

      test("goes to the exact destination, whose parents are made", async () => {
        const top = sandbox(make("from"));
        fs.chmodSync(join(top, "from"), 0o750);
        const to = new Path(join(top, "a/b/to"));
        expect(await call(top, "from", method, to.url)).toEqual(to);
        expect(snapshot(top)).toEqual({ ...left(make), ...make("a/b/to") });
        expect(to.statSync().mode & 0o777).toBe(0o750);
      });

      test.for(Object.entries(olds).slice(1))(
        "replaces %s only with overwrite",
        async ([, old]) => {
          const top = sandbox({ ...make("from"), ...old });
          await expect(call(top, "from", method, join(top, "to"))).rejects.toMatchObject({
            code: "EEXIST",
          });
          expect(snapshot(top)).toEqual({ ...make("from"), ...old });
          await call(top, "from", method, join(top, "to"), { overwrite: true });
          expect(snapshot(top)).toEqual({ ...left(make), ...make("to") });
        },
      );

      test.for(
        Object.keys(olds).flatMap((old) => [
          [old, "one file system"],
          [old, "two"],
        ]),
      )("over %s, on %s, loses nothing wherever it fails", async ([old, devices], { skip }) => {
        const here = sandbox(make("from"));
        const there = write(devices === "two" ? otherDevice(skip) : sandbox(), olds[old]);
        for (let nth = 1; ; nth++) {
          failAt(nth, suffix);
          const error = await call(here, "from", method, join(there, "to"), {
            overwrite: old !== "nothing",
          }).then(
            () => {},
            (error) => error,
          );
          vi.restoreAllMocks();
          if (!error) {
            expect(nth).toBeGreaterThan(2);
            break;
          }
          expect({
            message: error.message,
            source: snapshot(here),
            destination: snapshot(there),
          }).toEqual({ message: "injected", source: make("from"), destination: olds[old] });
        }
        expect({ source: snapshot(here), destination: snapshot(there) }).toEqual({
          source: left(make),
          destination: make("to"),
        });
      });
    });

    test.for([
      ["a/b", "a/b"],
      ["a/b", "a/b/new/deep"],
      ["a/b", "a"],
      ["a/b", "link"],
      ["link", "a/b"],
      ["a/b", "link/new"],
      ["link/file", "a"],
      ["link/file", "link"],
      ["link/file", "a/b/file"],
      ["a/b/file", "hard"],
    ])("refuses %s to %s", async ([from, to]) => {
      const top = sandbox({ "a/b/file": "x", link: { link: "a/b" } });
      fs.linkSync(join(top, "a/b/file"), join(top, "hard"));
      const before = snapshot(top);
      await expect(
        call(top, from, method, join(top, to), { overwrite: true }),
      ).rejects.toMatchObject({ code: "EINVAL" });
      expect(snapshot(top)).toEqual(before);
    });

    test("a missing source creates nothing", async () => {
      const top = sandbox();
      await expect(call(top, "from", method, join(top, "a/to"))).rejects.toMatchObject({
        code: "ENOENT",
      });
      expect(snapshot(top)).toEqual({});
    });
  });

  test("a symlink is copied as its target and moved as itself", async () => {
    const top = sandbox({ file: "x", link: { link: "file" } });
    await call(top, "link", "copyTo", join(top, "copy"));
    await call(top, "link", "moveTo", join(top, "moved"));
    expect(snapshot(top)).toEqual({ file: "x", copy: "x", moved: { link: "file" } });
  });

  test("a pipe is refused, not read", async () => {
    const top = sandbox({ "from/": "" });
    execFileSync("mkfifo", [join(top, "from/pipe")]);
    await expect(call(top, "from", "copyTo", join(top, "to"))).rejects.toThrow("pipe");
    expect(fs.readdirSync(top)).toEqual(["from"]);
  });

  test("a move across file systems keeps the time", async ({ skip }) => {
    const top = sandbox({ from: "x" });
    fs.utimesSync(join(top, "from"), 1000, 2000);
    expect(
      (await call(top, "from", "moveTo", join(otherDevice(skip), "to"))).statSync().mtimeMs,
    ).toBe(2_000_000);
  });
});

test("of two moves to one name, one fails and keeps its source", async () => {
  const top = new Path(sandbox({ a: "a", b: "b" }));
  await Promise.allSettled(["a", "b"].map((name) => top.join(name).moveTo(top.join("to"))));
  expect([
    { to: "a", b: "b" },
    { to: "b", a: "a" },
  ]).toContainEqual(snapshot(`${top}`));
});

test("if the old destination cannot even be put back, the error says where it is", () => {
  const top = sandbox({ "from/new": "new", "to/old": "old" });
  const { renameSync } = fs;
  vi.spyOn(fs, "renameSync")
    .mockImplementationOnce(renameSync)
    .mockImplementation(() => {
      throw new Error("injected");
    });
  const { message } = thrownBy(() =>
    new Path(join(top, "from")).moveToSync(join(top, "to"), { overwrite: true }),
  );
  expect(snapshot(/whole at "(.*)"/.exec(message)[1])).toEqual({ old: "old" });
});
