import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { project, savedAs, write } from "../../support/files.ts";
import { attempt, node, run, shown, tool } from "../../support/run.ts";

// Two calls, on lines 2 and 3.
const CODE = `const lib = require("from-root"), answers = [];
answers.push(lib.thisFile());
answers.push(lib.thisFile());
console.log(JSON.stringify(answers));
`;
const comment = (url) => `//# sourceMappingURL=${url}\n`;
const mapOf = (sources, more = {}) =>
  JSON.stringify({
    version: 3,
    sources,
    mappings: sources.length > 1 ? ";AAAA;ACAA" : ";AAAA;AAAA",
    ...more,
  });
const A = "src/a.ts";
const B = "src/b c/100%.ts";
const SELF = "dist/m.js";
const both = mapOf([`../${A}`, `../${B}`]);

/** Runs dist/m.js in a project with these files, and gives its answers from the root, and the warnings. */
async function answers(files, prepare = () => {}) {
  const root = project({ [A]: "", [B]: "" }, "my app (v2)");
  write(root, {
    [SELF]: CODE + comment("m.js.map"),
    ...(typeof files === "function" ? files(root) : files),
  });
  prepare(root);
  const { stdout, stderr } = await node([join(root, SELF)]);
  return [
    ...JSON.parse(stdout).map((file) => file.replace(`${root}/`, "")),
    stderr.match(/FROM_ROOT_BROKEN_SOURCE_MAP.*/g) ?? [],
  ];
}
const withMap = (map) => ({ "dist/m.js.map": map });

describe.concurrent("names of sources", () => {
  test.for([
    ["relative", () => both],
    ["percent-encoded", () => mapOf([`../${A}`, encodeURI(`../${B}`)])],
    ["with a query", () => mapOf([`../${A}?x=1/2`, `../${B}?vue&type=script`])],
    ["with backslashes", () => mapOf(["..\\src\\a.ts", "..\\src\\b c\\100%.ts"])],
    ["absolute", (root) => mapOf([join(root, A), join(root, B)])],
    ["file: URLs", (root) => mapOf([A, B].map((file) => pathToFileURL(join(root, file))))],
    [
      "file: URLs that are not encoded",
      (root) => mapOf([A, B].map((file) => `file://${join(root, file)}`)),
    ],
    ["under a relative sourceRoot", () => mapOf([A, B], { sourceRoot: ".." })],
    ["under an absolute sourceRoot", (root) => mapOf([A, B], { sourceRoot: `${root}/` })],
    [
      "under a URL as sourceRoot",
      (root) => mapOf([A, encodeURI(B)], { sourceRoot: pathToFileURL(root) }),
    ],
    ["webpack://", () => mapOf([`webpack:///./${A}?`, `webpack://@my/app/./${B}?abcd`])],
    ["webpack:// as sourceRoot", () => mapOf([A, B], { sourceRoot: "webpack://app/" })],
    [
      "with a layer or a base",
      () => mapOf([`webpack-internal:///(rsc)/./${A}`, `turbopack:///[project]/${B}`]),
    ],
    [
      "in an indexed map",
      () =>
        JSON.stringify({
          version: 3,
          sections: [
            { offset: { line: 0, column: 0 }, map: JSON.parse(mapOf([`../${A}`])) },
            {
              offset: { line: 2, column: 17 },
              map: { version: 3, sources: ["none", `../${B}`], mappings: "ACAA,CDAA" },
            },
            { offset: { line: 2, column: 18 }, map: JSON.parse(mapOf([`../${A}`])) },
          ],
        }),
    ],
  ])("%s", async ([, map]) => {
    expect(await answers((root) => withMap(map(root)))).toEqual([A, B, []]);
  });

  test("a bundle is not its own source", async () => {
    expect(await answers({ "m.js": "", ...withMap(mapOf(["webpack:///./m.js"])) })).toEqual([
      "m.js",
      "m.js",
      [],
    ]);
  });
});

describe.concurrent("forms of maps and comments", () => {
  test.for([
    [
      "base64",
      { [SELF]: CODE + comment(`data:application/json;charset=utf-8;base64,${btoa(both)}`) },
    ],
    [
      "percent-encoded",
      { [SELF]: CODE + comment(`data:application/json,${encodeURIComponent(both)}`) },
    ],
    ["a block comment", { [SELF]: `${CODE}/*# sourceMappingURL=m.js.map */`, ...withMap(both) }],
    [
      "comments after it",
      { [SELF]: `${CODE}${comment("m.js.map")}//# debugId=1\n\n`, ...withMap(both) },
    ],
    [
      "an earlier comment",
      { [SELF]: CODE + comment("old.map") + comment("m.js.map"), ...withMap(both) },
    ],
    [
      "a map elsewhere",
      { [SELF]: CODE + comment("../my%20maps/it's.map"), "my maps/it's.map": both },
    ],
    ["a guard against script inclusion", withMap(`)]}'\n${both}`)],
    ...Object.entries(savedAs).map(([name, save]) => [
      `a map saved as ${name}`,
      withMap(save(`${both}\n`)),
    ]),
    ...["BOM", "CRLF"].map((name) => [
      `code saved as ${name}`,
      { [SELF]: savedAs[name](CODE + comment("m.js.map")), ...withMap(both) },
    ]),
  ])("%s", async ([, files]) => {
    expect(await answers(files)).toEqual([A, B, []]);
  });
});

describe.concurrent("what counts as no map", () => {
  test.for([
    ["a missing map", {}],
    ["sources that were not shipped", withMap(mapOf(["../gone.ts", null]))],
    ["a position that is not mapped", withMap(mapOf([`../${A}`, `../${B}`], { mappings: "AAAA" }))],
    [
      "the comment's words in a string",
      { [SELF]: `${CODE}void "${comment("m.js.map").trim()}";`, ...withMap(both) },
    ],
    [
      "a comment with code after it",
      { [SELF]: `${CODE}${comment("m.js.map")}void 0;`, ...withMap(both) },
    ],
    ["a device", { [SELF]: CODE + comment("/dev/zero") }],
  ])("%s, silently", async ([, files]) => {
    expect(await answers(files)).toEqual([SELF, SELF, []]);
  });

  test("a pipe, without hanging", async () => {
    expect(
      await answers({}, (root) => execFileSync("mkfifo", [join(root, "dist/m.js.map")])),
    ).toEqual([SELF, SELF, []]);
  });

  test.for([
    ["truncated", withMap(both.slice(0, 30)), "JSON"],
    ["empty", withMap(""), "JSON"],
    ["not JSON", withMap("<html>"), "JSON"],
    ["null", withMap("null"), "version 3"],
    ["without mappings", withMap('{"version":3,"sources":[]}'), "lacks"],
    [
      "with malformed mappings",
      withMap(mapOf([`../${A}`, `../${B}`], { mappings: ";AAAA;A!" })),
      "malformed",
    ],
    ["its own source", withMap(mapOf(["m.js"])), "circle"],
    [
      "in a longer circle",
      { ...withMap(mapOf(["n.js"])), "dist/n.js": comment("n.map"), "dist/n.map": mapOf(["m.js"]) },
      "circle",
    ],
  ])("a map that is %s, with one warning", async ([, files, cause]) => {
    expect(await answers(files)).toEqual([SELF, SELF, [expect.stringContaining(cause)]]);
  });

  test("a map over the size limit", async () => {
    const grow = (root) => fs.truncateSync(join(root, "dist/m.js.map"), 256 * 2 ** 20 + 1);
    expect(await answers(withMap(both), grow)).toEqual([
      SELF,
      SELF,
      [expect.stringContaining("limit of 256 MB")],
    ]);
  });

  test("an http: map, which is not fetched", async () => {
    let requests = 0;
    const server = createServer((_, response) => response.end(both, () => requests++));
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    const result = await answers({
      [SELF]: CODE + comment(`http://127.0.0.1:${server.address().port}/m.js.map`),
    }).finally(() => server.close());
    expect({ result, requests }).toEqual({ result: [SELF, SELF, []], requests: 0 });
  });
});

test("browser globals, as under jsdom, start no request", async () => {
  const browser = `globalThis.window = {}; globalThis.XMLHttpRequest = function () { process.exit(3); };`;
  expect(await answers({ [SELF]: browser + CODE + comment("m.js.map"), ...withMap(both) })).toEqual(
    [A, B, []],
  );
});

test("a chain ends at the last file that exists", async () => {
  const chain = { ...withMap(mapOf(["../lib/x.js"])), "lib/x.js": comment("x.map") };
  expect(
    await answers({ ...chain, "lib/x.map": mapOf([`../${B}`, "gone.ts"], { mappings: "AAAA" }) }),
  ).toEqual([B, B, []]);
  expect(await answers({ ...chain, "lib/x.map": mapOf(["gone.ts"]) })).toEqual([
    "lib/x.js",
    "lib/x.js",
    [],
  ]);
});

test("a map never leads out of an installed package", async () => {
  const inner = "node_modules/dep/dist/m.js";
  const files = {
    [SELF]: `require("dep/dist/m.js")`,
    [inner]: CODE + comment("m.map"),
    "node_modules/dep/dist/m.map": mapOf([`webpack:///./${A}`, "../own.ts"]),
    "node_modules/dep/own.ts": "",
  };
  expect(await answers(files)).toEqual([inner, "node_modules/dep/own.ts", []]);
});

test("sourceMaps: false and `from` take the file as it is", async () => {
  const root = project({ [A]: "", "dist/m.map": mapOf([`../${A}`]) });
  const source = `const mapped = lib.createResolver(), plain = lib.createResolver({ sourceMaps: false });
    show([lib.fromHere({ sourceMaps: false }), lib.fromHere({ from: import.meta }), plain.fromHere(), mapped.fromHere({ sourceMaps: false }),
      lib.fromHere(), mapped.fromHere(), plain.fromHere({ sourceMaps: true })]);\n${comment("m.map")}`;
  expect(await shown(root, "dist/m.mjs", source)).toEqual([
    ...Array(4).fill(join(root, "dist")),
    ...Array(3).fill(join(root, "src")),
  ]);
});

test("a map is read once, until clearCache", async () => {
  const root = project({
    [A]: "",
    [B]: "",
    "dist/m.map": mapOf([`../${A}`, `../${B}`], { mappings: ";;AAAA;ACAA;AAAA" }),
  });
  const source = `const first = lib.thisFile(); require("fs").rmSync(__dirname + "/m.map");
    const second = lib.thisFile(); lib.clearCache();
    show([first, second, lib.thisFile()]);\n${comment("m.map")}`;
  expect(await shown(root, SELF, source)).toEqual([A, B, SELF].map((file) => join(root, file)));
});

test("a minified bundle whose columns Vitest has shifted is refused, and the fix works", async () => {
  const module = `import { fromHere } from "from-root"; export const here = [fromHere(), "${"x".repeat(80)}"];`;
  const root = project({
    "src/a/m.js": module,
    "src/b/m.js": module,
    "src/all.js": 'export { here as a } from "./a/m.js"; export { here as b } from "./b/m.js";',
    "m.test.js":
      'import { b } from "./lib/all.mjs"; test("b", () => expect(b[0]).toMatch(/src.b$/));',
  });
  await run(
    tool("esbuild"),
    "src/all.js --bundle --format=esm --packages=external --minify --sourcemap --outfile=lib/all.mjs".split(
      " ",
    ),
    { cwd: root },
  );
  const vitest = () => attempt(tool("vitest"), ["run", "--globals"], { cwd: root });
  expect((await vitest()).stderr).toContain("List it under test.server.deps.external");
  write(root, {
    "vitest.config.mjs":
      "export default { test: { server: { deps: { external: [/all.mjs/] } } } };",
  });
  expect((await vitest()).status).toBe(0);
});
