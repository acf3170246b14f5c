// Markers that do not mean what they seem to.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { explainRoot, fromRoot, presets } from "../../../src/index.ts";
import { install, sandbox, savedAs, thrownBy } from "../../support/files.ts";
import { node } from "../../support/run.ts";
import { warningsIn } from "../../support/sample.ts";

const manifest = JSON.stringify;
const above = { "package.json": manifest({ name: "top", workspaces: ["web"] }) };

test.for([
  [
    ".git with only hooks, in a repository",
    undefined,
    { ".git/HEAD": "", "web/.git/hooks/": "" },
    "",
  ],
  [".git with only hooks, in none", undefined, { "web/.git/hooks/": "" }, "web"],
  ["an empty .git", undefined, { ".git/HEAD": "", "web/.git/": "" }, "web"],
  [
    "a nested repository",
    undefined,
    { ".git/HEAD": "", "web/.git/HEAD": "", "web/.git/hooks/": "" },
    "web",
  ],
  ...Object.entries(savedAs).map(([name, save]) => [
    `a package.json that only sets type, saved as ${name}`,
    presets.package,
    { ...above, "web/package.json": save('{\n"type": "commonjs"\n}') },
    "",
  ]),
  [
    "the same with none above",
    presets.package,
    { "web/package.json": '{ "type": "module" }' },
    "web",
  ],
  [
    "the same in a longer list",
    [...presets.package, "other"],
    { ...above, "web/package.json": '{ "type": "module" }' },
    "",
  ],
  [
    "the same under the heuristic",
    presets.heuristic,
    { ...above, "web/package.json": '{ "type": "module" }' },
    "",
  ],
  [
    "the same when asked for by name",
    "package.json",
    { ...above, "web/package.json": '{ "type": "module" }' },
    "web",
  ],
  [
    "a package without a name",
    presets.package,
    { ...above, "web/package.json": manifest({ type: "module", dependencies: {} }) },
    "web",
  ],
  ...Object.entries({
    "package.json": manifest({ workspaces: { nohoist: ["**"] } }),
    "deno.json": manifest({ workspace: [] }),
    "pnpm-workspace.yaml": "# packages:\nonlyBuiltDependencies:\n  - esbuild\n",
  }).flatMap(([name, text]) => [
    [`${name} without members`, presets.workspace, { ...above, [`web/${name}`]: text }, ""],
    [
      `${name} without members, and none above`,
      presets.workspace,
      { [`web/${name}`]: text },
      "web",
    ],
  ]),
  [
    "an inner workspace with members",
    presets.workspace,
    {
      ...above,
      "web/pnpm-workspace.yaml": Buffer.from("packages: # caf\xe9\r\n  - 'a/*'\r\n", "latin1"),
    },
    "web",
  ],
  [
    "the same with CR for line ends",
    presets.workspace,
    { ...above, "web/pnpm-workspace.yaml": "packages:\r  - 'a/*'\r" },
    "web",
  ],
])("%s", ([, markers, files, root]) => {
  const top = sandbox({ ...files, "web/src/": "" });
  expect(fromRoot({ from: join(top, "web/src"), markers })).toBe(join(top, root));
});

describe.skipIf(process.getuid?.() !== 0)("files of other users", () => {
  function layout(mode, owners, marker = { ".project-root": "" }) {
    const top = sandbox({ ...marker, "app/": "" });
    fs.chmodSync(top, mode);
    for (const [path, owner] of Object.entries(owners))
      fs.lchownSync(join(top, path), owner, owner);
    return top;
  }

  test.for([
    ["a file", { ".project-root": "" }, undefined],
    ["a directory", { ".git/": "" }, undefined],
    ["a symlink to one of ours", { ".project-root": { link: "app" } }, undefined],
    ["a manifest", { "package.json": '{ "workspaces": ["a"] }' }, presets.workspace],
  ])("in a shared directory, %s is passed over, and the error says why", ([, marker, markers]) => {
    const top = layout(0o1777, { [Object.keys(marker)[0]]: 1234 }, marker);
    expect(thrownBy(() => fromRoot({ from: join(top, "app"), markers })).message).toMatch(
      /passed over: it belongs to another user \(1234\)/,
    );
  });

  test.for([
    ["our own marker in a shared directory", 0o1777, {}],
    ["another user's project", 0o755, { "": 1234, ".project-root": 1234 }],
    ["the same, open to all", 0o777, { "": 1234, ".project-root": 1234 }],
    ["a marker of the code's owner", 0o1777, { app: 1234, ".project-root": 1234 }],
  ])("%s counts", ([, mode, owners]) => {
    const top = layout(mode, owners);
    expect(explainRoot({ from: join(top, "app") }).root).toBe(top);
  });
});

test.concurrent.for([
  ["an app below a dotfiles repository", { ".git/": "", "app/package.json": "{}" }, 1],
  ["a script among the dotfiles", { ".git/": "" }, 0],
  [
    "a home directory that was marked on purpose",
    { ".project-root": "", "app/package.json": "{}" },
    0,
  ],
])("%s has the home directory for its root", async ([, files, count]) => {
  const script =
    'const { fromRoot } = require("from-root"); fromRoot("a"); console.log(fromRoot());';
  const home = install(sandbox({ ...files, "app/m.cjs": script }));
  const { stdout, stderr } = await node([join(home, "app/m.cjs")], { env: { HOME: home } });
  expect({ stdout, warnings: warningsIn(stderr) }).toEqual({
    stdout: `${home}\n`,
    warnings: Array(count).fill("FROM_ROOT_UNLIKELY_ROOT"),
  });
  expect(stderr.includes("from-root init")).toBe(count > 0);
  expect((await node([join(home, "app/m.cjs")], { env: { HOME: sandbox() } })).stderr).toBe("");
});

test.for([".next", ".output/server"])("with no root, the advice for code in %s works", (output) => {
  const top = sandbox({ "package.json": "{}", [`${output}/package.json`]: "{}" });
  const from = join(top, output);
  const { message } = thrownBy(() => fromRoot({ from }));
  expect(message).toMatch(/from-root init.*from-root ship/s);
  fs.writeFileSync(/makes "(.*?)"/.exec(message)[1], "");
  expect(fromRoot({ from })).toBe(top);
});
