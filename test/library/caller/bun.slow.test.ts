import { join } from "node:path";
import { expect, test } from "vitest";
import { bun } from "../../hosts/runtimes.ts";
import { project } from "../../support/files.ts";
import { run, shown, tool } from "../../support/run.ts";

const LOST = "ERR_CALLER_NOT_FOUND";
const files = {
  "lib/tail.ts": `import { callerFile, fromHere } from "from-root";
    export const fixed = () => fromHere("x");
    export const passing = (name: string) => fromHere(name);
    export default function (name: string) { return fromHere(name); }
    export const store = { path(name: string) { return fromHere(name); }, get file() { return fromHere("x"); } };
    export class Store { path() { return fromHere("x"); } named(name: string): string { return fromHere(name); } arrow = (name) => fromHere(name); }
    export function who() { return callerFile(); }`,
  "lib/barrel.ts": `export { fromHere, fromHere as here } from "from-root";`,
  "lib/alias.ts": `import { fromHere } from "from-root"; export const beside = fromHere;`,
};
const imports = `import byDefault, { fixed, passing, store, Store, who } from "./lib/tail.ts";
  import * as tail from "./lib/tail.ts";
  import { here } from "./lib/barrel.ts";
  import { beside } from "./lib/alias.ts";
  import { fromHere, fromHere as renamed } from "from-root";\n`;

/** Each call stands outside tail position, so that only the functions it calls can lose a frame. */
const script = (calls, setup = "") =>
  `${imports}${setup}\nshow([${calls.map((call) => `code(() => [${call}].pop())`).join(",\n")}]);`;
const inBun = (root, source, flags = []) =>
  shown(root, "main.ts", source, { runtime: bun, flags, cwd: root });
const PRELOAD = ["--preload", "from-root/bun"];

const lost = [
  "fixed()",
  'passing("x")',
  'passing("x" + "")',
  'byDefault("x")',
  'tail.passing("x")',
  'store.path("x")',
  "store.file",
  "new Store().path()",
  'new Store().named("x")',
  '((local) => [local.arrow("x")].pop())(new Store())',
  '["x"].map((name) => passing(name))[0]',
];

test("a call that has lost its frame is refused", async () => {
  expect(await inBun(project(files), script(lost))).toEqual(lost.map(() => LOST));
});

test.for([
  "String(passing);",
  '["x"].slice(1).map(passing);',
  "const all = [passing, { passing }], other = passing;",
  "export default passing;",
  "if (passing) { globalThis.kept = process.pid ? passing : null; }",
  "[1].map((passing) => passing + 1);",
  "function unrelated(passing: string): string { return passing; }",
  "for (const passing of [1]) { String(passing); }",
])("so is one whose name has another use: %s", async (other) => {
  expect(await inBun(project(files), script(['passing("x")'], other))).toEqual([LOST]);
});

test("so is one through a function of the same file, and the message names the fixes", async () => {
  const source = `const local = (name) => lib.fromHere(name);\ntry { local("x"); } catch (error) { show(error.message); }`;
  expect(await inBun(project(), source)).toMatch(/from-root\/bun.*BUN_JSC_useTailCalls=0/);
});

test("with the preload each of them is right", async () => {
  const root = project(files);
  expect(await inBun(root, script([...lost, "who()"]), PRELOAD)).toEqual([
    ...lost.map(() => join(root, "lib/x")),
    join(root, "main.ts"),
  ]);
});

const setup = `const alias = fromHere, name = "x", get = () => fromHere, object = { path: fromHere }, keys = { here: "fromHere" };
  const bound = fromHere.bind(null, "x");
  function use(passing) { return [passing("x")].pop(); }`;
const sound = [
  'fromHere("x")',
  'renamed("x")',
  'alias("x")',
  'here("x")',
  'beside("x")',
  "lib.fromHere(name)",
  '(0, lib.fromHere)("x")',
  'lib["fromHere"]("x")',
  'object.path("x")',
  'get()("x")',
  '(name ? fromHere : fixed)("x")',
  '(!name ? fixed : fromHere)("x")',
  'fromHere.call(null, "x")',
  'fromHere.apply(null, ["x"])',
  'Reflect.apply(fromHere, null, ["x"])',
  'fromHere(...["x"])',
  'fromHere?.("x")',
  "bound()",
  'lib[keys.here]("x")',
  'lib[String("fromHere")]("x")',
  "use(fromHere)",
  '((passing) => [passing("x")].pop())(fromHere)',
  '(({ fixed }) => [fixed("x")].pop())({ fixed: fromHere })',
  '(function (passing = fromHere) { name; return [passing("x")].pop(); })()',
  '[fromHere].map(passing => [passing("x")].pop())[0]',
  '(() => { const [passing] = [fromHere]; return [passing("x")].pop(); })()',
  '(() => { for (const passing of [fromHere]) return [passing("x")].pop(); })()',
  'fromHere("a,b)", "..", "x",)',
  'fromHere(\n"x" /* , y */, {})',
  'fromHere("\\x78")',
  "fromHere(`${name}`)",
  'fromHere(String("x"))',
];

test.for([
  ["alone", []],
  ["with the preload", PRELOAD],
])("a sound call is never refused: %s", async ([, flags]) => {
  const root = project(files);
  expect(await inBun(root, script(sound, setup), flags)).toEqual(sound.map(() => join(root, "x")));
});

test.for([[[]], [["--keep-names"]]])("nor when minified %j", async ([flags]) => {
  const root = project({ ...files, "dist/x": "" });
  await inBun(root, script(sound, setup));
  await run(
    tool("esbuild"),
    [
      "main.ts",
      "--bundle",
      "--platform=node",
      "--format=esm",
      "--minify",
      "--outfile=dist/m.mjs",
      ...flags,
    ],
    { cwd: root },
  );
  const { stdout } = await run(bun, [join(root, "dist/m.mjs")]);
  expect(JSON.parse(stdout)).toEqual(sound.map(() => join(root, "dist/x")));
});

test("under the preload, a re-exported function answers from the module that calls it", async () => {
  const root = project({
    ...files,
    "other/m.ts": `import { fromHere } from "../lib/barrel.ts"; export const viaBarrel = () => fromHere("x");
      const use = (passed) => passed("x"); export const asValue = () => use(fromHere);`,
    "other/c.cjs": `"use strict"; const { fromHere } = require("from-root"); exports.required = () => fromHere("x");`,
  });
  const setup =
    'import { asValue, viaBarrel } from "./other/m.ts"; import { required } from "./other/c.cjs";';
  expect(
    await inBun(root, script(["viaBarrel()", "asValue()", "required()"], setup), PRELOAD),
  ).toEqual(Array(3).fill(join(root, "other/x")));
});

test("the preload binds every entry, and keeps one state and one Path class", async () => {
  const root = project({
    "inner/.project-root": "",
    "inner/m.ts": `import { Path } from "from-root/path"; import { listFilesSync } from "from-root/project"; import { fromRoot } from "from-root";
      export const path = () => Path.fromHere(); export const list = () => listFilesSync(); export const root = () => fromRoot();`,
  });
  const source = `import { Path } from "from-root/path"; import * as inner from "./inner/m.ts";
    show([inner.path(), inner.path() instanceof Path, inner.list(), lib.withRoot(import.meta.dir, inner.root)]);`;
  expect(await inBun(root, source, PRELOAD)).toEqual([
    join(root, "inner"),
    true,
    [".project-root", "m.ts"],
    root,
  ]);
});

test("bun -e stands in the working directory", async () => {
  const root = project();
  expect(
    (await run(bun, ["-e", 'console.log(require("from-root").fromHere())'], { cwd: root })).stdout,
  ).toBe(`${root}\n`);
});

test.for([
  ["alone", []],
  ["with the preload", PRELOAD],
])("callerFile outside tail position is right: %s", async ([, flags]) => {
  const root = project({
    "lib/m.ts": `import { callerFile } from "from-root"; import * as all from "from-root";
      export function named() { return [callerFile()]; }
      export function member() { return [all.callerFile()]; }`,
    "lib/m.cjs": `const { callerFile } = require("from-root");
      exports.required = function () { return [callerFile()]; };`,
  });
  const source = `import { named, member } from "./lib/m.ts"; import { required } from "./lib/m.cjs";
    show([...named(), ...member(), ...required()]);`;
  expect(await inBun(root, source, flags)).toEqual(Array(3).fill(join(root, "main.ts")));
});

test("under the preload, sound calls in a bundle that imports the library keep their sources", async () => {
  const module = `import { fromHere } from "from-root"; import { Path } from "from-root/path";
    export const here = [fromHere("x"), Path.fromHere("x")];`;
  const root = project({
    "a/m.ts": module,
    "b/m.ts": module,
    "main.ts": `import { here as a } from "./a/m.ts"; import { here as b } from "./b/m.ts"; console.log(JSON.stringify([...a, ...b]));`,
  });
  await run(
    tool("esbuild"),
    "main.ts --bundle --format=esm --packages=external --sourcemap --outfile=dist/m.mjs".split(" "),
    { cwd: root },
  );
  const { stdout } = await run(bun, [...PRELOAD, join(root, "dist/m.mjs")], { cwd: root });
  expect(JSON.parse(stdout)).toEqual(["a", "a", "b", "b"].map((name) => join(root, name, "x")));
});
