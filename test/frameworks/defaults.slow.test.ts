// Frameworks as they come, without the plugin. The answer is right and quiet, or the user is told.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { write } from "../support/files.ts";
import { node } from "../support/run.ts";
import { outcome, sources, UNCERTAIN } from "../support/sample.ts";
import { apps, components } from "./apps.ts";
import { build, frameworkProject, serve } from "./tools.ts";

const answers = (version) => `import { a } from "./a/a.js";
import { b } from "./b/b.js";
import { config } from "./config.js";

export function answer(name) {
  if (name === "version") return ${version};
  return name === "a" ? a() : name === "b" ? b() : config();
}`;
const files = {
  ...sources(),
  "src/config.js":
    'import { fromRoot } from "from-root";\n\nexport function config() {\n  return fromRoot("config.json");\n}\n',
  "src/answers.js": answers(1),
};

/** What fromHere gives in each production build. */
const BUILT = {
  // The minifier makes one call of the two.
  "Next with Turbopack": [/^src\/[ab]\/x$/, [UNCERTAIN]],
  // It makes no maps, so the call throws.
  "Next with webpack": [/^No answer.*source is not known/s, []],
  Nitro: [/^src\/a\/x$/, []],
  Astro: [/^src\/a\/x$/, []],
  SvelteKit: [/^src\/a\/x$/, []],
  "React Router": [/^src\/a\/x$/, []],
  "Vite SSR": [/^src\/a\/x$/, []],
};

describe.for(Object.entries(apps))("%s", ([name, app]) => {
  test("in development all is right, also a first call after another module was edited", async () => {
    const root = frameworkProject({ ...files, ...app.files });
    const server = await serve(app.dev(root), root);
    expect(await server.get("/api?version")).toBe(1);
    write(root, {
      "src/a/a.js": `console.log("one");\nconsole.log("two");\n\n\n\n\n${files["src/a/a.js"]}`,
      "src/answers.js": answers(2),
    });
    await server.get("/api?version", (version) => version === 2);
    const given = [
      await server.get("/api?b"),
      await server.get("/api?a"),
      await server.get("/api?root"),
    ];
    expect(given).toEqual(["src/b/x", "src/a/x", "config.json"].map((path) => join(root, path)));
    expect(await server.warnings()).toEqual([]);
  });

  test("in production the root is right and quiet, and fromHere is right or says so", async () => {
    const root = frameworkProject({ ...files, ...app.files });
    await build(root, app.build);
    const server = await serve(app.start(root), "/");
    expect({ answer: await server.get("/api?root"), warnings: await server.warnings() }).toEqual({
      answer: join(root, "config.json"),
      warnings: [],
    });
    const [path, warnings] = BUILT[name];
    const answer = await server.get("/api?a").catch((error) => error.message);
    expect(answer.replace(`${root}/`, "")).toMatch(path);
    expect(await server.warnings()).toEqual(warnings);
  });
});

test("calls in Vue and Svelte files are right and quiet, with maps and minified", async () => {
  const root = frameworkProject({
    ...components,
    "vite.config.js": `import vue from "@vitejs/plugin-vue"; import { svelte } from "@sveltejs/vite-plugin-svelte";
      export default { plugins: [vue(), svelte()] };`,
  });
  await build(root, "vite build --ssr src/main.js --sourcemap --minify");
  expect(await outcome(root, "dist/main.js")).toEqual(["src/a/x", "src/a/y", "src/b/x", "src/b/y"]);
});

test("a call in an Astro file is right and quiet, with maps", async () => {
  const root = frameworkProject({
    "astro.config.mjs": "export default { vite: { build: { sourcemap: true } } };",
    "src/pages/index.astro":
      '---\nimport { fromHere } from "from-root";\nconst path = fromHere("x");\n---\n<p>{path}</p>',
  });
  expect(await build(root, "astro build")).not.toContain("FROM_ROOT");
  const { stdout } = await node(["-p", 'require("fs").readFileSync("dist/index.html", "utf8")'], {
    cwd: root,
  });
  expect(stdout).toContain(`<p>${root}/src/pages/x</p>`);
});
