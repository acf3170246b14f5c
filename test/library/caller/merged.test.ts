// A minifier may make one call of two, and its map then leads to one of them.
import { expect, test } from "vitest";
import { outcome, sample, sources, UNCERTAIN, withTools } from "../../support/sample.ts";

test("a call that was merged with another file's warns", async () => {
  const root = sample({
    // The file stays in the map only if something of it is left.
    "src/b/b.js": `${sources()["src/b/b.js"]}globalThis.b = process.pid;\n`,
    "src/main.js": `import { a } from "./a/a.js";\nimport { b } from "./b/b.js";\n
      const name = process.argv[2] ?? "b";
      console.log(JSON.stringify([name === "a" ? a() : name === "b" ? b() : name]));\n`,
  });
  await withTools(
    root,
    `const minifier = { renderChunk: (code) => load("terser").minify(code, { module: true, sourceMap: true }) };
    const bundle = await load("rollup").rollup({ input: "src/main.js", external: ["from-root"], plugins: [minifier] });
    await bundle.write({ file: "dist/main.mjs", sourcemap: true });`,
  );
  expect(await outcome(root, "dist/main.mjs")).toEqual([expect.stringMatching(/^src/), UNCERTAIN]);
});
