import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { afterEach, expect, test, vi } from "vitest";
import {
  createResolver,
  explainRoot,
  fromHere,
  fromRoot,
  presets,
  setRoot,
  withRoot,
} from "../../../src/index.ts";
import { project, sandbox, thrownBy } from "../../support/files.ts";
import { shown } from "../../support/run.ts";

afterEach(() => setRoot(undefined));

test("withRoot wins over setRoot, and that over the variable, which is read at each call", () => {
  const [own, a, b, c] = [sandbox({ ".git/": "" }), sandbox(), sandbox(), sandbox()];
  const resolver = createResolver({ from: { url: pathToFileURL(join(own, "m.js")).href } });
  expect(resolver.fromRoot()).toBe(own);
  vi.stubEnv("FROM_ROOT_DIR", a);
  expect({ plain: fromRoot(), byResolver: resolver.fromRoot() }).toEqual({
    plain: a,
    byResolver: a,
  });
  setRoot(pathToFileURL(b));
  expect(explainRoot()).toEqual({
    root: b,
    reason: "override",
    caller: import.meta.filename,
    running: import.meta.filename,
    basis: process.env.BOUND ? "build" : "file",
    searched: [],
  });
  expect(withRoot(c, () => [fromRoot(), withRoot(a, () => fromRoot()), fromHere()])).toEqual([
    c,
    a,
    import.meta.dirname,
  ]);
  setRoot(undefined);
  vi.stubEnv("FROM_ROOT_DIR", "");
  expect(resolver.fromRoot()).toBe(own);
});

test("scopes that run at the same time do not see each other", async () => {
  const roots = [sandbox(), sandbox(), sandbox()];
  const scoped = (root, index) =>
    withRoot(root, async () => {
      await sleep(6 - 2 * index);
      return fromRoot();
    });
  expect(await Promise.all(roots.map(scoped))).toEqual(roots);
  expect(explainRoot().reason).not.toBe("override");
});

test("overrides apply to import.meta and the default markers, and not to a path or other markers", () => {
  const own = sandbox({ ".git/": "" });
  setRoot(sandbox());
  const applies = (options) => explainRoot(options).reason === "override";
  expect(
    [
      { from: import.meta },
      { markers: presets.default },
      { markers: [".git", ".project-root"] },
    ].map(applies),
  ).toEqual([true, true, true]);
  expect(
    [
      { from: own },
      { from: import.meta.url },
      { markers: ".git" },
      { markers: presets.package },
    ].map(applies),
  ).toEqual([false, false, false, false]);
});

test("an override never redirects an installed package", async () => {
  const root = project({
    "node_modules/dep/index.js": 'exports.own = require("from-root").fromRoot();',
  });
  const other = sandbox();
  const answer = await shown(root, "m.cjs", 'show([lib.fromRoot(), require("dep").own]);', {
    env: { FROM_ROOT_DIR: other },
  });
  expect(answer).toEqual([other, join(root, "node_modules/dep")]);
});

test.for([
  ["setRoot", (value) => setRoot(value)],
  ["withRoot", (value) => withRoot(value, () => {})],
  ["FROM_ROOT_DIR", (value) => vi.stubEnv("FROM_ROOT_DIR", value) && fromRoot()],
])("%s refuses what is relative, missing or a file", ([name, use]) => {
  const top = sandbox({ file: "" });
  const message = expect.stringContaining(name);
  expect(thrownBy(() => use("relative"))).toMatchObject({ name: "TypeError", message });
  for (const path of ["missing", "file"]) {
    expect(thrownBy(() => use(join(top, path)))).toMatchObject({
      code: "ERR_ROOT_NOT_FOUND",
      message,
    });
  }
});
