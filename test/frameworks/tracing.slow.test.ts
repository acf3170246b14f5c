// What file tracers copy from a build with the plugin is enough to run it. No platform is contacted.
import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { node24 } from "../hosts/runtimes.ts";
import { project, sandbox, write } from "../support/files.ts";
import { outcome, withTools } from "../support/sample.ts";
import { deploy, READ, shippable } from "../support/shipping.ts";
import { bundlers } from "../tools/plugin/bundlers.ts";
import { apps } from "./apps.ts";
import { build, frameworkProject, serve, tools } from "./tools.ts";

const filesIn = (directory) => fs.readdirSync(directory, { recursive: true });
const UNWANTED = /^(?!.*node_modules).*(\.env|\.log|unnamed\.txt)$/;

test.for([
  ["esbuild", (root) => bundlers.esbuild(root, 'format: "esm", sourcemap: true')],
  [
    "esbuild with external packages",
    (root) => bundlers.esbuild(root, 'format: "esm", packages: "external"'),
  ],
  ["Rollup", bundlers.rollup],
  ["Vite", bundlers.vite],
  [
    "webpack",
    (root) =>
      bundlers.webpack(
        root,
        'experiments: { outputModule: true }, output: { module: true, filename: "main.js" }',
      ),
  ],
])("@vercel/nft on %s", async ([, compile]) => {
  const root = project(shippable);
  await compile(root);
  expect(fs.readFileSync(join(root, "dist/main.js"), "utf8")).not.toContain(root);
  const trace =
    'console.log(JSON.stringify([...(await load("@vercel/nft").nodeFileTrace(["dist/main.js"])).fileList]));';
  const files = JSON.parse((await withTools(root, trace, tools)).stdout);
  expect({
    hasMarker: files.includes(".project-root"),
    unwanted: files.filter((file) => UNWANTED.test(file)),
  }).toEqual({ hasMarker: true, unwanted: [] });
  const there = sandbox();
  for (const file of files) fs.cpSync(join(root, file), join(there, file));
  fs.rmSync(root, { recursive: true });
  expect(await outcome(there, "dist/main.js")).toEqual(READ);
});

test("Astro with the Vercel adapter", async () => {
  const root = frameworkProject({
    ...shippable,
    "src/answers.js": 'export { read as answer } from "./reports/read.js";',
    ...apps.Astro.files,
    "package.json":
      '{ "name": "app", "type": "module", "dependencies": { "@astrojs/vercel": "*" } }',
    "astro.config.mjs": `import vercel from "@astrojs/vercel"; import fromRoot from "from-root/vite";
      export default { output: "server", adapter: vercel(), vite: { plugins: [fromRoot()] } };`,
  });
  await build(root, "astro build");
  const there = deploy(root, ".vercel/output/functions/_render.func");
  expect(filesIn(there).filter((file) => UNWANTED.test(file))).toEqual([]);
  const { handler } = JSON.parse(fs.readFileSync(join(there, ".vc-config.json"), "utf8"));
  write(there, {
    "call.mjs": `const { default: app } = await import("./${handler}");
      console.log(await (await app.fetch(new Request("http://localhost/api?en"))).text());`,
  });
  expect(await outcome(there, "call.mjs", { runtime: node24 })).toEqual(READ);
});

const posts = {
  ".gitignore": "private\nmade\nnode_modules\n.next\n",
  "private/diary.md": "",
  "private/a.txt": "",
  "private/index.json": "{}",
  "web/made/own.md": "own",
  "posts/a.md": "post",
  "posts/a.txt": "text",
  "posts/index.json": "[]",
  "packages/mail/package.json": '{ "name": "mail", "type": "module", "main": "index.js" }',
  "packages/mail/index.js":
    'import { readFileSync } from "node:fs"; import { fromPackage } from "from-root";\nexport const mail = () => readFileSync(fromPackage("mail", "t.html"), "utf8");',
  "packages/mail/t.html": "mail",
  "packages/mail/u.html": "more",
  "node_modules/mail": { link: "../packages/mail" },
  "web/package.json": '{ "name": "web", "type": "module", "dependencies": { "mail": "*" } }',
  "web/next.config.mjs":
    'import withFromRoot from "from-root/next";\nexport default withFromRoot({ output: "standalone" });',
  "web/src/paths.js":
    'import { fromRoot } from "from-root";\nexport const POSTS = fromRoot("posts");',
  "web/src/others.js": `import fs from "node:fs"; import path from "node:path"; import { POSTS } from "./paths.js";
    export const others = (id) => [fs.readFileSync(\`\${POSTS}/\${id}.txt\`, "utf8"), fs.readFileSync(path.resolve(POSTS, "index.json"), "utf8"),
      fs.readFileSync(path.join(POSTS, id.replace(/$/, ".md")), "utf8"), fs.readFileSync(path.join(process.cwd(), "made/own.md"), "utf8")];`,
  "web/src/answers.js": `import fs from "node:fs"; import path from "node:path"; import { fromPackage, fromRoot } from "from-root";
    import { mail } from "mail"; import { others } from "./others.js";
    const dir = fromRoot("posts");
    export const answer = (id) => [fs.readFileSync(path.join(dir, id + ".md"), "utf8"), ...others(id), mail(), fs.readFileSync(fromPackage("mail", "u.html"), "utf8")];`,
};

test.for(["Next with Turbopack", "Next with webpack"])(
  "%s: standalone output has a workspace package's files, and no ignored one",
  async (name) => {
    const { files, build: line } = apps[name];
    const inWeb = {
      "web/private/diary.md": "",
      "web/private/a.txt": "",
      "web/private/key.bin": "",
      "web/private/index.json": "{}",
      "web/app/api/route.js": files["app/api/route.js"],
    };
    const root = frameworkProject({ ...posts, ...inWeb }, ".git/");
    await build(root, `${line} web`);
    const there = deploy(root, "web/.next/standalone");
    expect(filesIn(there).filter((file) => /^(web\/)?private/.test(file))).toEqual([]);
    const server = await serve([process.execPath, [join(there, "web/server.js")]], "/");
    expect({ answer: await server.get("/api?a"), warnings: await server.warnings() }).toEqual({
      answer: ["post", "text", "[]", "post", "own", "mail", "more"],
      warnings: [],
    });
  },
);
