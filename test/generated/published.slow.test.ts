// What a workspace package ships is compared with what npm would publish.
import { join } from "node:path";
import packlist from "npm-packlist";
import { expect, test } from "vitest";
import { project, snapshot } from "../support/files.ts";
import { ship } from "../support/shipping.ts";
import { draws, titled } from "./draw.ts";

const FILES = [
  ..."index.js index.d.ts index.js.map deep/a.js deep/a.test.js deep/.hidden"
    .split(" ")
    .map((name) => `dist/${name}`),
  ..."README.md LICENCE CHANGELOG.md src/a.ts data/a.json data/deep/b.json bin/run.js x.orig".split(
    " ",
  ),
];

const SETTINGS = {
  files: [
    undefined,
    ["dist"],
    ["dist/"],
    ["./dist/*"],
    ["dist/**/*.{js,d.ts}"],
    ["dist", "!**/*.map", "!dist/deep/*.test.js"],
    ["*.json", "/dist/index.js"],
    ["data/*/", "dist/[a-i]*.js"],
    [],
  ],
  npmignore: [undefined, "src\n*.map\n", "*\n!dist/**\n", "data/*\n!data/deep\n"],
  inner: [undefined, "deep\n"],
  bin: [undefined, "bin/run.js"],
};

test.concurrent.for(titled(draws(SETTINGS, Number(process.env.RUNS ?? 16))))(
  "%s",
  async ([, draw]) => {
    const { files, npmignore, inner, bin } = draw;
    const manifest = { name: "lib", main: "dist/index.js", files, bin: bin && { run: bin } };
    const own = {
      "package.json": JSON.stringify(manifest),
      ...Object.fromEntries(FILES.map((name) => [name, ""])),
      ...(npmignore && { ".npmignore": npmignore }),
      ...(inner && { "data/.npmignore": inner }),
    };
    const root = project({
      ".gitignore": "dist\nnode_modules\n",
      "package.json": '{ "dependencies": { "lib": "*" } }',
      "dist/main.js": 'require("lib");',
      "node_modules/lib": { link: "../lib" },
      ...Object.fromEntries(Object.entries(own).map(([name, text]) => [`lib/${name}`, text])),
    });
    const tree = {
      path: join(root, "lib"),
      package: manifest,
      isProjectRoot: true,
      edgesOut: new Map(),
    };
    expect((await ship(root, "dist", "--to", "release")).stdout).toContain(
      "from the workspace: lib",
    );
    const shipped = Object.keys(snapshot(join(root, "release/lib")));
    expect(shipped.sort()).toEqual((await packlist(tree)).sort());
  },
);
