// Over generated projects, each call in a mirror names the same path as in the project, with the same content.
import { join, posix } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { project } from "../../support/files.ts";
import { run, tool } from "../../support/run.ts";
import { esbuild, outcome } from "../../support/sample.ts";
import { deploy, ship } from "../../support/shipping.ts";
import { bundlers } from "../plugin/bundlers.ts";

const compile = (flags) => (home, sources) =>
  run(tool("esbuild"), [...sources, "--outdir=dist", "--outbase=src", "--format=cjs", ...flags], {
    cwd: home,
  });
const bundle = (flags) => (home) => esbuild(home, `src/main.js --outdir=dist ${flags}`);

const BUILDS = {
  compiled: compile([]),
  "compiled with maps": compile(["--sourcemap"]),
  bundled: bundle("--packages=external"),
  "bundled with a map": bundle("--sourcemap"),
  "minified with a map": bundle("--sourcemap --minify"),
  "with the plugin": (home) => bundlers.esbuild(home),
};

/** Each gives a call for a path. */
const FORMS = [
  (by, path) => `${by}("${path}")`,
  (by, path) => `${by}(...${JSON.stringify(path.split("/"))})`,
  (by, path) => `((name) => ${by}(name))("${path}")`,
  (by, path) => `${by}(["${path}"][0], { mkdirs: "parent" })`,
  (by, path) => `${by}("${posix.dirname(path)}", atob("${btoa(posix.basename(path))}"))`,
  (by, path) => `join(${by}(), "${path}")`,
];

const call = fc.record({
  directory: fc.constantFrom("a", "b", "a/deep", "public", "."),
  by: fc.constantFrom("fromHere", "fromRoot"),
  path: fc.constantFrom(
    "d.txt",
    "config.json",
    "public/d.txt",
    "data/é [1].txt",
    "../shared/d.txt",
  ),
  form: fc.nat(FORMS.length - 1),
  exists: fc.constantFrom(true, true, true, false),
});

test.for(Object.entries(BUILDS))("%s", async ([, build]) => {
  const property = fc.asyncProperty(
    fc.constantFrom(".", "apps/api"),
    fc.array(call, { minLength: 2, maxLength: 6 }),
    async (home, calls) => {
      const files = {
        ".gitignore": "dist\nnode_modules\n",
        [`${home}/package.json`]: '{ "name": "api", "dependencies": { "from-root": "*" } }',
      };
      const sources = calls.map(({ directory, by, path: given, form, exists }, index) => {
        const path = by === "fromRoot" ? given.replace("../", "") : given;
        const file = posix.join(by === "fromRoot" ? "." : `${home}/src/${directory}`, path);
        if (exists) files[file] = `content of ${file}`;
        const source = posix.join("src", directory, `m${index}.js`);
        files[`${home}/${source}`] =
          `import fs from "node:fs";\nimport { join } from "node:path";\nimport { ${by} } from "from-root";\n
        export function read() {\n  const path = ${FORMS[form](by, path)};\n  return [path, fs.existsSync(path) && fs.readFileSync(path, "utf8")];\n}\n`;
        return source;
      });
      files[`${home}/src/main.js`] =
        sources
          .map((source, index) =>
            `import * as m${index} from "../${source}";\n`.replace("../src", "."),
          )
          .join("") +
        `console.log(JSON.stringify([${sources.map((_, index) => `m${index}.read()`)}]));`;
      const root = project(files);
      await build(join(root, home), ["src/main.js", ...sources]);
      const { status, stdout } = await ship(
        join(root, home),
        "dist",
        "--to",
        join(root, "release"),
      );
      expect(status, stdout).toBe(0);
      const inProject = await outcome(root, `${home}/dist/main.js`);
      expect(await outcome(deploy(root, "release"), `${home}/dist/main.js`)).toEqual(inProject);
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 22),
    numRuns: Number(process.env.RUNS ?? 4),
    endOnFailure: true,
  });
});
