import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { project, write } from "../../support/files.ts";
import { node, prelude, shown } from "../../support/run.ts";

const NOT_FOUND = "ERR_CALLER_NOT_FOUND";
const lock = (value) =>
  `Object.defineProperty(Error, "prepareStackTrace", { value: ${value}, writable: false, configurable: false });`;

// Each way of reading the stack has to pass the same tests.
describe.concurrent.for([
  ["call sites", [], ""],
  ["stack text, under frozen intrinsics", ["--frozen-intrinsics"], ""],
  ["stack text, with the hook locked", [], lock("undefined")],
  ["a locked hook that throws", [], lock("() => { throw new Error('hook'); }")],
])("%s", ([, flags, setup]) => {
  const names = [
    "my app (v2)",
    "a (b",
    "100% #1?",
    "项目 é",
    "a@b:c",
    "x (/y",
    "line\nbreak",
    "a:1:2)",
  ];
  test.for(names)(
    "in the directory %j, from CommonJS and ESM, with and without maps",
    async (name) => {
      const calls = `function named() { return lib.fromHere("x"); }
      const odd = { "a (/b)"() { return lib.fromHere("x"); } };
      show([lib.fromRoot("x"), lib.fromHere("x"), named(), odd["a (/b)"]()]);`;
      const map = JSON.stringify({ version: 3, sources: ["../src/m.ts"], mappings: "AAAA" });
      const root = project({ "src/m.ts": "", "dist/m.map": map }, name);
      const comment = "\n//# sourceMappingURL=m.map";
      const modules = {
        "plain.cjs": "",
        "plain.mjs": "",
        "mapped.cjs": comment,
        "mapped.mjs": comment,
      };
      for (const [file, end] of Object.entries(modules))
        write(root, { [`dist/${file}`]: prelude(file) + calls + end });
      const imports = Object.keys(modules).map((file) => `await import("./dist/${file}");`);
      write(root, { "main.mjs": setup + imports.join("") });

      const { stdout } = await node([...flags, join(root, "main.mjs")]);
      const answers = (directory) => [
        join(root, "x"),
        ...Array(3).fill(join(root, directory, "x")),
      ];
      expect(
        stdout
          .trim()
          .split("\n")
          .map((line) => JSON.parse(line)),
      ).toEqual(["dist", "dist", "src", "src"].map(answers));
    },
  );

  test("thisFile, callerFile, and code that is evaluated", async () => {
    const helper = `${prelude("cjs")}
      exports.own = () => lib.thisFile();
      exports.caller = () => lib.callerFile();
      exports.evaluated = eval("() => lib.thisFile()");
      exports.nested = eval("eval('() => lib.thisFile()')");
      exports.constructed = new Function("lib", "return () => lib.thisFile()")(lib);`;
    const root = project({ "lib (1)/helper.cjs": helper }, "a (b");
    const source = `${setup} const helper = require("./lib (1)/helper.cjs");
      show([helper.caller(), helper.own(), helper.evaluated(), helper.nested(), helper.constructed()]);`;
    expect(await shown(root, "main.cjs", source, { flags })).toEqual([
      join(root, "main.cjs"),
      ...Array(4).fill(join(root, "lib (1)/helper.cjs")),
    ]);
  });

  test("a call that no file makes is refused", async () => {
    const source = `${setup}
      const emitter = new (await import("node:events")).EventEmitter().on("go", lib.fromHere);
      async function awaits() { try { return await Promise.resolve("x").then(lib.fromHere); } catch (error) { return error.code; } }
      const vm = await import("node:vm");
      show([
        await awaits(),
        await Promise.resolve("x").then(lib.fromRoot).catch((error) => error.code),
        code(() => emitter.emit("go", "x")),
        code(() => [0].map(lib.thisFile)),
        code(() => vm.runInNewContext("thisFile()", { thisFile: lib.thisFile })),
        code(function () { return [0].map(() => lib.callerFile()); }),
      ]);`;
    expect(await shown(project(), "main.mjs", source, { flags })).toEqual(Array(6).fill(NOT_FOUND));
  });
});

test("frozen intrinsics use error-stack-parser, and nothing else does", async () => {
  const source = `lib.fromHere(); show(Object.keys(require.cache).some((file) => file.includes("error-stack-parser")));`;
  expect(await shown(project(), "m.cjs", source, { flags: ["--frozen-intrinsics"] })).toBe(true);
  expect(await shown(project(), "m.cjs", source)).toBe(false);
});

test.concurrent.for([
  "Error.stackTraceLimit = 0",
  "Error.stackTraceLimit = undefined",
  "delete Error.stackTraceLimit",
  "delete Error.prepareStackTrace",
  "Error.prepareStackTrace = () => ({})",
  "Error.prepareStackTrace = () => { throw new Error('hook') }",
  "Object.defineProperty(Error, 'prepareStackTrace', { get: () => () => 42, set() { throw new Error('set') } })",
  "Error.stackTraceLimit = 0; Object.freeze(Error)",
  "delete Error.prepareStackTrace; Object.preventExtensions(Error)",
])("after `%s` it answers and leaves Error as it was", async (setup) => {
  const root = project();
  const source = `${setup}; const before = Object.getOwnPropertyDescriptors(Error); const answer = lib.fromHere("x");
    show([answer, require("util").isDeepStrictEqual(before, Object.getOwnPropertyDescriptors(Error))]);`;
  expect(await shown(root, "a/m.cjs", source)).toEqual([join(root, "a/x"), true]);
});

test("a call from inside a stack hook", async () => {
  const root = project();
  const source = `Error.prepareStackTrace = () => lib.fromRoot(); show(new Error().stack);`;
  expect(await shown(root, "a/m.cjs", source)).toBe(root);
});

test("a module imported with a query", async () => {
  const root = project({ "a/m.mjs": `${prelude(".mjs")} show(lib.thisFile());` });
  expect(await shown(root, "main.mjs", `await import("./a/m.mjs?v=1/2#x");`)).toBe(
    join(root, "a/m.mjs"),
  );
});

test("an eval with a source name of its own belongs to that file", async () => {
  const root = project();
  const named = JSON.stringify(
    `lib.fromHere()\n//# sourceURL=${pathToFileURL(join(root, "other/m.js"))}`,
  );
  expect(await shown(root, "m.cjs", `show(eval(${named}));`)).toBe(join(root, "other"));
});

const print = 'console.log("=" + lib.fromHere("x") + "=" + lib.fromRoot("x"))';
const required = `const lib = require("from-root"); ${print}`;
test.concurrent.for([
  ["-e", ["-e", required], ""],
  ["-e as ESM", ["--input-type=module", "-e", `import * as lib from "from-root"; ${print}`], ""],
  ["stdin", [], required],
  ["the REPL", ["-i"], `${required}\n`],
])("%s stands in the working directory", async ([, args, input]) => {
  const root = write(project(), { "deep/": "" });
  const { stdout } = await node(args, { cwd: join(root, "deep"), input });
  expect(stdout).toContain(`=${join(root, "deep/x")}=${join(root, "x")}\n`);
});

test("a worker's evaluated code does not stand in the working directory", async () => {
  const worker = JSON.stringify(`${prelude("cjs")} show(code(() => lib.fromHere()));`);
  const root = project();
  expect(
    await shown(
      root,
      "m.cjs",
      `new (require("worker_threads").Worker)(${worker}, { eval: true });`,
      { cwd: root },
    ),
  ).toBe(NOT_FOUND);
});
