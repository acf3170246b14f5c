import fs from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import {
  clearCache,
  explainRoot,
  fromRoot,
  presets,
  RootNotFoundError,
} from "../../../src/index.ts";
import { sandbox, savedAs, thrownBy, write } from "../../support/files.ts";

/** The root from `start` in a new tree, relative to that tree. */
function rootIn(files, start, options = {}) {
  const top = sandbox({ ...files, [`${start}/`]: "" });
  return explainRoot({ from: join(top, start), ...options }).root?.replace(top, ".");
}

test.for([
  [{ ".git/": "" }, "a/b", "."],
  [{ ".git/": "", "a/.git": "gitdir: ../.git/modules/a" }, "a/b", "./a"],
  [{ ".git/": "", "a/.project-root": "" }, "a", "./a"],
  [{ ".project-root/": "", "a/package.json": "{}" }, "a/b", "."],
  [{ ".project-root": Buffer.from([0xff, 0xfe, 0, 1]) }, "a", "."],
  [{}, "a", undefined],
  [{ ".git/": "" }, "node_modules/dep/lib", "./node_modules/dep"],
  [{ ".git/": "" }, "node_modules/@s/dep/lib", "./node_modules/@s/dep"],
  [{ ".git/": "" }, "node_modules/a/node_modules/b/lib", "./node_modules/a/node_modules/b"],
  [
    { ".git/": "" },
    "node_modules/.pnpm/b@1/node_modules/b",
    "./node_modules/.pnpm/b@1/node_modules/b",
  ],
  [{ ".git/": "" }, "node_modules/a/node_modules/.cache", "./node_modules/a"],
  [{ ".git/": "" }, "node_modules/.vite-temp", "."],
  [{ ".git/": "" }, "node_modules/@s", "."],
  [{ ".git/": "" }, "my_node_modules/a", "."],
  [
    { ".git/": "" },
    "deno/npm/registry.example/@s/dep/1.2.3/lib",
    "./deno/npm/registry.example/@s/dep/1.2.3",
  ],
  [{ ".git/": "" }, ".bun/install/cache/dep@1.2.3@@@1/lib", "./.bun/install/cache/dep@1.2.3@@@1"],
])("default markers: %j from %s", ([files, start, root]) => {
  expect(rootIn(files, start)).toBe(root);
});

test.for([
  ["a name", "app.ini", { "app.ini": "", "a/.git/": "" }, "."],
  ["the nearest of a list", ["x", "y"], { x: "", "a/y": "" }, "./a"],
  ["a nested path", "conf/app.ini", { "conf/app.ini": "", "a/conf": "a file" }, "."],
  ["a nested path with a backslash", "conf\\app.ini", { "conf/app.ini": "" }, "."],
  ["a file only", { path: "m", type: "file" }, { m: "", "a/m/": "" }, "."],
  ["a directory only", { path: "m", type: "directory" }, { "m/": "", "a/m": "" }, "."],
  ["a function", (directory) => directory.endsWith("/a"), {}, "./a"],
  ["package", presets.package, { "package.json": "{}", "a/deno.json": "{}" }, "./a"],
  ...[".here", "package.json", ".hg/", ".svn/", ".jj/", ".git/", ".vscode/", ".idea/"].map(
    (name) => [`heuristic: ${name}`, presets.heuristic, { [name]: "" }, "."],
  ),
  ...Object.entries({
    "package.json": '{ "workspaces": { "packages": ["a/*"] } }',
    "deno.json": '{ "workspace": ["./a"] }',
    "deno.jsonc": '{ // "x"\n "url": "http://a/*", /* y */ "workspace": ["./a",], }',
    "pnpm-workspace.yaml": "",
    "lerna.json": "{}",
    "nx.json": "{}",
    "rush.json": "{}",
  }).map(([name, text]) => [
    `workspace: ${name}`,
    presets.workspace,
    { [name]: text, "a/package.json": '{ "name": "workspaces" }' },
    ".",
  ]),
  ...Object.entries(savedAs).map(([name, save]) => [
    `workspace: saved as ${name}`,
    presets.workspace,
    { "package.json": save('{\n"workspaces": []\n}') },
    ".",
  ]),
])("markers: %s", ([, markers, files, root]) => {
  expect(rootIn(files, "a/b", { markers })).toBe(root);
});

test("a broken package.json is named, not walked past", () => {
  const files = { "nx.json": "", "a/package.json": '{ "workspaces": ' };
  expect(() => rootIn(files, "a", { markers: presets.workspace })).toThrow(
    /a\/package\.json.*not valid JSON/,
  );
});

test("an editor's directory in the home directory is no marker", () => {
  const home = sandbox({ ".vscode/": "", "scripts/": "" });
  vi.stubEnv("HOME", home);
  expect(
    explainRoot({ from: join(home, "scripts"), markers: presets.heuristic }).root,
  ).toBeUndefined();
});

test("other markers do not leave an installed package either", () => {
  expect(rootIn({ m: "" }, "node_modules/dep/lib", { markers: "m" })).toBeUndefined();
});

test("the file system's root is looked in", () => {
  expect(fromRoot("x", { from: sandbox(), markers: (directory) => directory === "/" })).toBe("/x");
});

test("stopAt is the last directory looked in, also by way of a symlink; then comes the fallback", () => {
  const top = sandbox({ ".git/": "", "a/b/": "", link: { link: "a" } });
  const from = join(top, "a/b");
  expect(fromRoot({ from, stopAt: top, fallback: "/elsewhere" })).toBe(top);
  for (const stopAt of [join(top, "a"), join(top, "link")]) {
    expect(explainRoot({ from, stopAt, fallback: "/elsewhere" })).toEqual({
      root: "/elsewhere",
      reason: "fallback",
      caller: from,
      running: from,
      basis: "given",
      searched: [from, join(top, "a")],
    });
  }
});

test("explainRoot gives its reasons, in a copy", () => {
  const top = sandbox({ ".git/": "", "a/m.js": "", "node_modules/dep/": "" });
  const from = join(top, "a/m.js");
  explainRoot({ from }).searched.pop();
  expect(explainRoot({ from })).toEqual({
    root: top,
    reason: "marker",
    marker: ".git",
    caller: from,
    running: from,
    basis: "given",
    searched: [join(top, "a"), top],
  });
  expect(explainRoot({ from: join(top, "node_modules/dep") }).reason).toBe("package");
  expect(explainRoot({ from, markers: "no-such-marker" })).toMatchObject({
    root: undefined,
    reason: undefined,
  });
});

test("a hit is remembered until clearCache, and a miss is not", () => {
  const top = sandbox({ "a/": "" });
  const from = join(top, "a");
  expect(() => fromRoot({ from })).toThrow(RootNotFoundError);
  write(top, { ".git/": "" });
  expect(fromRoot({ from })).toBe(top);
  write(from, { ".git/": "" });
  expect(fromRoot({ from })).toBe(top);
  clearCache();
  expect(fromRoot({ from })).toBe(from);
});

test.for([".project_root", ".projectroot", ".project-root.txt"])(
  "the error names the search, the fix and %s",
  (nearMiss) => {
    const top = sandbox({ "app/package.json": "{}", "app/src/": "", [nearMiss]: "" });
    const { code, name, message } = thrownBy(() => fromRoot({ from: join(top, "app/src") }));
    expect({ code, name }).toEqual({ code: "ERR_ROOT_NOT_FOUND", name: "RootNotFoundError" });
    for (const part of [
      ".project-root or .git",
      ...["app/src", "app/.project-root", nearMiss].map((path) => `"${join(top, path)}"`),
    ]) {
      expect(message).toContain(part);
    }
  },
);

test("a marker that cannot be examined is an error, not a miss", () => {
  const top = sandbox({ ".git/": "", "a/": "" });
  fs.symlinkSync(".git", join(top, "a/.git"));
  expect(thrownBy(() => fromRoot({ from: join(top, "a") })).code).toBe("ELOOP");
});

test.for([
  ["rush.json", "{}", "."],
  ["nx.json", "{}", "."],
  ["deno.json", '{ "workspace": ["a"] }', "."],
  ["pnpm-workspace.yaml", "packages:\n  - a", "."],
  ["deno.json", "{,", "a"],
])("with %s holding %j, the error puts the marker into %s", ([name, text, place]) => {
  const top = sandbox({ [name]: text, "a/package.json": "{}", "a/pnpm-lock.yaml": "" });
  const { message } = thrownBy(() => fromRoot({ from: join(top, "a/m.js") }));
  expect(message).toContain(`makes "${join(top, place, ".project-root")}"`);
});
