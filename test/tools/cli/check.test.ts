import { join } from "node:path";
import { expect, test } from "vitest";
import { check } from "../../../src/tools/analysis/check.ts";
import { sandbox, savedAs } from "../../support/files.ts";
import { pack } from "../../support/pack.ts";
import { attempt, git } from "../../support/run.ts";

const IMPORTS =
  'import { createResolver, fromApp, fromHere, fromPackage, fromRoot, presets, withRoot } from "from-root"; import { Path } from "from-root/path";\n';
const files = {
  ".project-root": "",
  ".gitignore": "out/\n.env\nnode_modules\n",
  "config.json": "",
  "src/data.csv": "",
  "src/pages/en.html": "",
  "src/package.json": '{ "name": "inner" }',
  "node_modules/dep/page.html": "",
  "lib/paths.ts": `${IMPORTS}export const paths = createResolver(); export const { fromHere: inLib } = paths; export { fromHere as here } from "from-root";`,
  "lib/all.ts": 'export * from "from-root"; export * from "./all.js";',
  "lib/own.ts": "export function fromRoot(name) { return name; }",
  "lib/c.cjs": 'module.exports = require("from-root").createResolver();',
};

/** What check makes of one module: its findings' kinds, and then its unread calls. */
function verdicts(code, more = {}) {
  const { findings, unread, unparsed } = check(sandbox({ ...files, "src/m.ts": code, ...more }));
  return [
    ...findings.map(({ fault }) => fault.kind),
    ...unread.map(() => "unread"),
    ...unparsed.map(() => "unparsed"),
  ].join(" ");
}

test.for([
  ['fromHere("data.csv"); fromRoot(`config.json`); fromHere("..", "src\\\\data.csv");', ""],
  ['fromHere("date.csv")', "missing"],
  ['fromRoot("Config.json"); fromRoot("SRC/data.csv")', "case case"],
  ['fromHere("pages", lang + ".html"); fromHere("page", lang)', "missing"],
  ["fromHere(name); fromHere(`pages/${lang}`); fromHere(...all)", "unread unread"],
  [
    'fromRoot("new", { mkdirs: true }); const options = { mkdirs: "parent" }; fromRoot("new", "a", { ...options })',
    "",
  ],
  ['fromRoot("out", "a"); fromRoot("out"); fromRoot(".env")', ""],
  ['// from-root-ignore\nfromHere("none");\nfromHere("none");', "missing"],
  [
    'fromRoot("/config.json"); fromRoot("a", { mkdir: true }); fromRoot("..", { confine: true }); fromHere(1)',
    "throws throws throws throws",
  ],
  ['fromRoot("a", { markers: "none" }); fromPackage("none", "a")', "throws throws"],
  [
    'fromRoot("data.csv", { markers: presets.package }); fromRoot("config.json", { markers: ["package.json"] })',
    "missing",
  ],
  [
    'fromRoot("none", { from: process.cwd() }); fromRoot("none", { markers }); fromRoot("none", options)',
    "unread unread unread",
  ],
  ['withRoot(scratch, () => fromRoot("none")); fromApp("none")', "unread unread"],
  [
    'fromPackage("dep", "page.html"); fromPackage("inner", "data.csv"); fromPackage("dep", "pages.html")',
    "missing",
  ],
  [
    'Path.fromRoot("none"); Path.fromHere("data.csv"); Path.fromRoot("new").writeText("")',
    "missing",
  ],
  [
    'const own = createResolver({ markers: presets.package }); own.fromRoot("data.csv"); own.fromHere("none")',
    "missing",
  ],
  ['createResolver({ from: somewhere }).fromHere("none")', "unread"],
  [
    'function f(fromHere) { return fromHere("none"); } { const fromRoot = (a) => a; fromRoot("none"); }',
    "unread",
  ],
  [
    'class A { fromRoot() {} } new A().fromRoot("none"); ({ fromHere() {} }).fromHere("none"); "fromHere(\'none\')"',
    "",
  ],
])("%s", ([code, expected]) => {
  expect(verdicts(IMPORTS + code)).toBe(expected);
});

test.for([
  [
    'import { paths, inLib } from "../lib/paths.js"; paths.fromHere("own.ts"); inLib("own.ts"); inLib("data.csv")',
    "missing",
  ],
  ['import { here } from "../lib/paths"; here("data.csv"); here("none")', "missing"],
  ['import * as all from "../lib/all.js"; all.fromHere("none")', "missing"],
  ['import fromRoot from "from-root/vite"; fromRoot()', ""],
  ['import { fromRoot } from "../lib/own.js"; fromRoot("none")', ""],
  [
    'const { fromHere: h } = require("from-root"); h("none"); require("../lib/c.cjs").fromHere("own.ts")',
    "missing",
  ],
  ['(await import("from-root")).fromHere.call(null, "none")', "missing"],
])("%s", ([code, expected]) => {
  expect(verdicts(code)).toBe(expected);
});

test.for(Object.entries(savedAs))("a source saved as %s has the same places", ([, save]) => {
  const { findings } = check(
    sandbox({ ...files, "src/m.ts": save(`${IMPORTS}\n  fromHere("é");\n`) }),
  );
  expect(findings).toMatchObject([
    { line: 3, column: 3, fault: { path: expect.stringMatching(/é$/) } },
  ]);
});

test("components are read, build output is not, and a broken file does not stop the rest", () => {
  const call = `${IMPORTS}fromHere("none");`;
  const more = {
    "a.vue": `<script setup>${call}</script>`,
    "b.astro": `---\n${call}\n---`,
    "dist/m.js": call,
    "broken.js": "fromHere(",
  };
  expect(verdicts(call, more)).toBe("missing missing missing unparsed");
});

test("the command prints the place, the path and the nearest name, and exits 1", async () => {
  const cwd = sandbox({
    ...files,
    "src/m.ts": `${IMPORTS}fromHere("date.csv");\n  fromRoot("Config.json");\nfromHere("\\x1b[2J" + a);`,
    "bad.js": "fromHere(",
  });
  await git(cwd, "init");
  const cli = (...args) =>
    attempt(join(pack().packed, "dist/cli.cjs"), ["check", ...args], { cwd });
  expect(await cli()).toMatchObject({
    status: 1,
    stdout: [
      'src/m.ts:2:1: "src/date.csv" does not exist. The nearest name is "src/data.csv".',
      'src/m.ts:3:3: "Config.json" is spelt "config.json" on disk, and would be missing on Linux.',
      "bad.js: not checked, since it cannot be read: Unexpected token (1:9)",
      "3 calls, 2 problems, 1 unread.\n",
    ].join("\n"),
  });
  expect(JSON.parse((await cli("--json")).stdout).findings[0]).toEqual({
    file: join(cwd, "src/m.ts"),
    line: 2,
    column: 1,
    kind: "missing",
    path: join(cwd, "src/date.csv"),
    nearest: join(cwd, "src/data.csv"),
  });
});
