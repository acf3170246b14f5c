import fs from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createResolver, fromApp, fromHere, fromPackage, fromRoot } from "../../../src/index.ts";
import { Path } from "../../../src/library/path/index.ts";
import { sandbox, snapshot, thrownBy } from "../../support/files.ts";
import { SEED } from "../../generated/draw.ts";

const layout = () =>
  sandbox({
    "app/a/": "",
    "app/in": { link: "a" },
    "app/soon": { link: "a/new" },
    "app/out": { link: "../app-secrets" },
    "app/dangling": { link: "../nowhere" },
    "app/chain": { link: "dangling" },
    "app/back": { link: "out/../new" },
    "app/a/up": { link: ".." },
    "app-secrets/key": "secret",
    linked: { link: "app" },
  });

test.for([
  "../x",
  "/etc/passwd",
  "..\\x",
  "../app-secrets",
  "a/../../x",
  "out",
  "out/new/x",
  "dangling",
  "dangling/x",
  "chain",
  "back",
  "a/up/out/x",
])("%s is refused and creates nothing", (segment) => {
  const top = layout();
  const before = snapshot(top);
  expect(
    thrownBy(() => fromHere(segment, { from: join(top, "app"), confine: true, mkdirs: true })).code,
  ).toBe("ERR_PATH_ESCAPE");
  expect(snapshot(top)).toEqual(before);
});

test.for(["a/../b", "..data", "", "in/x", "soon", "a/up/a", "../app/a"])(
  "%j passes, also under a symlinked base",
  (segment) => {
    const top = layout();
    expect(fromHere(segment, { from: join(top, "app"), confine: true })).toBe(
      join(top, "app", segment),
    );
    expect(fromHere("in/x", { from: join(top, "linked"), confine: true })).toBe(
      join(top, "linked/in/x"),
    );
  },
);

test("a loop of symlinks is an error, not a hang", () => {
  const from = sandbox({ a: { link: "missing/../a" } });
  expect(thrownBy(() => fromHere("a", { from, confine: true })).code).toBe("ELOOP");
});

test("nothing that passes can be used to write outside", () => {
  const top = layout();
  const outside = () => Object.entries(snapshot(top)).filter(([name]) => !name.startsWith("app/"));
  const before = outside();
  const part = fc.constantFrom(
    "..",
    ".",
    "",
    "a",
    "in",
    "soon",
    "out",
    "dangling",
    "chain",
    "back",
    "up",
    "app",
    "app-secrets",
    "key",
    "x",
  );
  const segment = fc
    .tuple(fc.array(part, { maxLength: 5 }), fc.constantFrom("/", "\\"))
    .map(([parts, separator]) => parts.join(separator));
  let written = 0;
  const staysInside = (segments) => {
    try {
      fs.writeFileSync(
        fromHere(...segments, { from: join(top, "app"), confine: true, mkdirs: "parent" }),
        "written",
      );
      written++;
    } catch (error) {
      expect(error.code).toMatch(/^(ERR_PATH_ESCAPE|EISDIR|ENOTDIR|EEXIST|ENOENT)$/);
    }
    expect(outside()).toEqual(before);
  };
  fc.assert(fc.property(fc.array(segment, { maxLength: 2 }), staysInside), {
    seed: 3,
    numRuns: 500,
  });
  expect(written).toBeGreaterThan(20);
});

const uploads = () =>
  sandbox({
    ".project-root": "",
    "package.json": '{ "name": "app" }',
    ".env": "secret",
    "uploads/a/b.txt": "",
    "uploads/in": { link: "a" },
    "uploads/env": { link: "../.env" },
    "uploads/top": { link: ".." },
    "uploads/a/up": { link: ".." },
    "uploads/dangling": { link: "../new" },
    "uploads-old/": "",
    linked: { link: "uploads" },
  });

test.for(
  Object.entries({
    fromRoot,
    fromHere,
    fromApp,
    fromPackage: (...args) => fromPackage("app", ...args),
    "a resolver's fromRoot": (...args) =>
      createResolver(args.at(-1)).fromRoot(...args.slice(0, -1)),
    "a resolver's fromHere": (...args) =>
      createResolver(args.at(-1)).fromHere(...args.slice(0, -1)),
    "Path.fromRoot": (...args) => Path.fromRoot(...args),
    "Path.fromHere": (...args) => Path.fromHere(...args),
  }),
)("%s keeps a name inside the directory before it", ([, call]) => {
  const from = uploads();
  const options = { from, confine: true };
  for (const name of [
    "../.env",
    "..",
    "..\\.env",
    join(from, ".env"),
    "env",
    "top/.env",
    "../uploads-old",
  ])
    expect(thrownBy(() => call("uploads", name, options)).code, name).toBe("ERR_PATH_ESCAPE");
  expect(String(call("uploads", "in/b.txt", options))).toBe(join(from, "uploads/in/b.txt"));
});

test("what passes really lies in the directory that the segments before the last one name", () => {
  const from = uploads();
  /** The kernel's answer, for a path that may not exist yet. */
  const realOf = (path) => {
    const stats = fs.lstatSync(path, { throwIfNoEntry: false });
    if (fs.existsSync(path)) return fs.realpathSync(path);
    if (stats) return realOf(join(realOf(dirname(path)), fs.readlinkSync(path)));
    return join(realOf(dirname(path)), path.slice(dirname(path).length));
  };
  const part = fc.constantFrom(
    ..."..,.,,a,in,top,up,dangling,uploads,uploads-old,linked,new".split(","),
  );
  const segment = fc
    .tuple(fc.constantFrom("", "", "", `${from}/`), fc.array(part, { minLength: 1, maxLength: 3 }))
    .map(([start, parts]) => start + parts.join("/"));
  let passed = 0;
  const staysInside = (first, others) => {
    const segments = [first, ...others];
    try {
      const path = fromRoot(...segments, { from, confine: true });
      const directory = fromRoot(...segments.slice(0, -1), { from });
      expect(`${realOf(path)}/`.startsWith(`${realOf(directory)}/`)).toBe(true);
      expect(
        `${realOf(path)}/`.startsWith(
          `${from}/${first === "uploads" || first === "linked" ? "uploads/" : ""}`,
        ),
      ).toBe(true);
      passed++;
    } catch (error) {
      if (error.code !== "ERR_PATH_ESCAPE") throw error;
    }
  };
  const first = fc.constantFrom("uploads", "linked", "new");
  const others = fc.array(segment, { minLength: 1, maxLength: 2 });
  fc.assert(fc.property(first, others, staysInside), {
    seed: SEED,
    numRuns: Number(process.env.RUNS ?? 500),
  });
  expect(passed).toBeGreaterThan(20);
});
