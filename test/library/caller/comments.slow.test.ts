// Rollup and webpack name no module, but keep comments that look as if they did.
import { describe, expect, test } from "vitest";
import { write } from "../../support/files.ts";
import {
  esbuild,
  EXTERNAL,
  failure,
  outcome,
  REFUSED,
  sample,
  UNCERTAIN,
  webpack,
  withTools,
} from "../../support/sample.ts";
import { ship } from "../../support/shipping.ts";
import { bundlers } from "../../tools/plugin/bundlers.ts";

const IMPORT = 'import { fromHere } from "from-root";\n';
const HEADER = `// src/a/a.js\n${IMPORT}`;
const main = (b) =>
  `import { a } from "./a/a.js";\n${b}\nconsole.log(JSON.stringify([globalThis.b ?? b(), a()].slice(0, process.pid && 1)));\n`;
const NAMED = 'import { b } from "./b/b.js";';

/** Module a has a header, and module b, which follows it in the bundle, has none. */
const PROGRAMS = {
  "a call whose argument no text shows": {
    "src/a/a.js": `${HEADER}export const a = () => fromHere(decodeURI("x"));\n`,
    "src/b/b.js": `${IMPORT}export const b = () => fromHere(decodeURI("x"));\n`,
    "src/main.js": main(NAMED),
  },
  "a call like one that was dropped": {
    "src/a/a.js": `${HEADER}export const a = () => fromHere("x");\nexport const idle = () => fromHere("x");\n`,
    "src/main.js": main(NAMED),
  },
  "a function of the same name": {
    "src/a/a.js": `${HEADER}export const a = () => fromHere("x");\nexport const idle = () => fromHere("x");\n`,
    "src/b/b.js": `${IMPORT}export const a = () => fromHere("x");\n`,
    "src/main.js": main('import { a as b } from "./b/b.js";'),
  },
  "a module that declares nothing": {
    "src/a/a.js": "// src/a/a.js\nexport const a = () => process.pid;\n",
    "src/b/b.js": `${IMPORT}globalThis.b = fromHere(decodeURI("x"));\n`,
    "src/main.js": main('import "./b/b.js";'),
  },
};

const rollup = (root) =>
  withTools(
    root,
    `const bundle = await load("rollup").rollup({ input: "src/main.js", external: ["from-root"] });
    await bundle.write({ dir: "dist", format: "cjs" });`,
  );

const UNMINIFIED = "optimization: { minimize: false }";
const KEEPING_COMMENTS = {
  Rollup: rollup,
  webpack: (root) => webpack(root, `${UNMINIFIED}, ${EXTERNAL}`),
  "webpack, with the library inside": (root) => webpack(root, UNMINIFIED),
};

describe.concurrent.for(Object.entries(PROGRAMS))("after another's header, %s", ([, files]) => {
  test.for(Object.entries(KEEPING_COMMENTS))("is refused under %s", async ([, build]) => {
    const root = sample(files);
    await build(root);
    expect(await failure(root, "dist/main.js")).toBe(REFUSED);
  });

  test("is right and quiet under esbuild, beside a copy that is not in the bundle", async () => {
    const root = sample(files);
    write(root, { "scripts/copy.js": files["src/b/b.js"] ?? files["src/a/a.js"] });
    await esbuild(root, "src/main.js --packages=external --outdir=dist");
    expect(await outcome(root, "dist/main.js")).toEqual(["src/b/x"]);
  });
});

test("a module of another package of the workspace is not taken for the one with the header", async () => {
  const files = PROGRAMS["a call whose argument no text shows"];
  const root = sample({
    "app/package.json": "{}",
    "app/src/a/a.js": files["src/a/a.js"],
    "app/src/a/x": "a",
    "app/src/main.js": main('import { b } from "../../src/b/b.js";'),
  });
  await rollup(`${root}/app`);
  expect(await failure(root, "app/dist/main.js")).toBe(REFUSED);
});

test("a function that was edited after the build is still its module's", async () => {
  const root = sample();
  await esbuild(root, "src/main.js --packages=external --outdir=dist");
  write(root, { "src/a/a.js": `${IMPORT}let renamed = () => fromHere("y");\n` });
  expect(await outcome(root, "dist/main.js")).toEqual(["src/a/x", "src/b/x"]);
});

test("ship does not take one header for all the modules of a bundle", async () => {
  const root = sample({
    "src/b/b.js": `// src/b/b.js\n${IMPORT}export const b = () => fromHere("x");\n`,
  });
  await rollup(root);
  expect(await ship(root, "dist", "--to", "release")).toMatchObject({ status: 1 });
});

describe.concurrent("in a lean build, a call that is not rewritten", () => {
  const files = {
    "src/paths.js": 'export { fromHere as here } from "from-root";',
    "src/a/a.js": `${HEADER}export const a = () => fromHere("x");\n`,
    "src/b/b.js": 'import { here } from "../paths.js";\nexport const b = () => here("x");\n',
    "src/main.js": main(NAMED),
  };
  const lean = (name) => `(await import("from-root/${name}")).default({ lean: true })`;

  test.for([
    ["webpack", (root) => bundlers.webpack(root, `plugins: [${lean("webpack")}], ${UNMINIFIED}`)],
    [
      "Rollup",
      (root) =>
        withTools(
          root,
          `const plugins = [load("@rollup/plugin-node-resolve")(), ${lean("rollup")}];
          await (await load("rollup").rollup({ input: "src/main.js", plugins })).write({ dir: "dist", format: "cjs" });`,
        ),
    ],
  ])("warns under %s", async ([, build]) => {
    const root = sample(files);
    await build(root);
    expect(await outcome(root, "dist/main.js")).toEqual(["dist/x", UNCERTAIN]);
  });

  test("is right and quiet under Vite, which names its modules", async () => {
    const root = sample(files);
    await withTools(
      root,
      `await load("vite").build({ logLevel: "error", plugins: [${lean("vite")}], ssr: { noExternal: true },
      build: { ssr: "src/main.js", rolldownOptions: { output: { entryFileNames: "main.js" } } } });`,
    );
    expect(await outcome(root, "dist/main.js")).toEqual(["src/b/x"]);
  });
});
