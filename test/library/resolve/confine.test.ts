import fs from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fromHere } from "../../../src/index.ts";
import { sandbox, snapshot, thrownBy } from "../../support/files.ts";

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
