// Nuxt and TanStack Start bundle twice, by way of a directory in node_modules. No platform is contacted.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { node24 } from "../hosts/runtimes.ts";
import { write } from "../support/files.ts";
import { commitAll } from "../support/run.ts";
import { deploy, ship } from "../support/shipping.ts";
import { build, frameworkProject, onNitro, serve } from "./tools.ts";

const COMMON = {
  ".gitignore": "node_modules\n.output\n.vercel\n.nuxt\n.tanstack\n.env\ndist\n",
  ".env": "SECRET=1",
  "config.json": "config",
  "src/mail/t.html": "mail",
  "src/mail/read.ts": `import { readFileSync } from "node:fs";
    import { fromHere, fromRoot } from "from-root";
    export const read = () => [readFileSync(fromRoot("config.json"), "utf8"), readFileSync(fromHere("t.html"), "utf8")];`,
};
const manifest = (dependencies) => JSON.stringify({ name: "app", type: "module", dependencies });

const APPS = {
  "TanStack Start": {
    build: "vite24 build",
    files: {
      "package.json": manifest({ "from-root": "*", react: "*", "react-dom": "*" }),
      "vite.config.ts": `import { tanstackStart } from "@tanstack/react-start/plugin/vite";
        import react from "@vitejs/plugin-react";
        import fromRoot from "from-root/vite";
        import { nitro } from "nitro/vite";
        export default { plugins: [tanstackStart(), nitro(), react(), fromRoot()] };`,
      "src/router.tsx": `import { createRouter } from "@tanstack/react-router";
        import { routeTree } from "./routeTree.gen";
        export const getRouter = () => createRouter({ routeTree });`,
      "src/routes/__root.tsx": `import { createRootRoute, Outlet } from "@tanstack/react-router";
        export const Route = createRootRoute({ component: Outlet });`,
      "src/routes/api.ts": `import { createFileRoute } from "@tanstack/react-router";
        import { read } from "../mail/read";
        export const Route = createFileRoute("/api")({ server: { handlers: { GET: () => Response.json(read()) } } });`,
    },
  },
  Nuxt: {
    build: "nuxt build",
    files: {
      "package.json": manifest({ "from-root": "*" }),
      "nuxt.config.ts": `import forRollup from "from-root/rollup";
        import forVite from "from-root/vite";
        export default { vite: { plugins: [forVite()] }, nitro: { rollupConfig: { plugins: [forRollup()] } } };`,
      "app/app.vue": "<template><p>Hello</p></template>",
      "server/routes/api.ts": `import { read } from "../../src/mail/read";
        export default defineEventHandler(() => read());`,
    },
  },
};

/** Serves a function's handler, as Vercel's launcher does. */
const LAUNCHER = `import fs from "node:fs";
  import { createServer } from "node:http";
  const { handler } = JSON.parse(fs.readFileSync(new URL(".vc-config.json", import.meta.url), "utf8"));
  const { default: app } = await import("./" + handler);
  const viaFetch = async ({ url }, response) =>
    response.end(await (await app.fetch(new Request("http://localhost" + url))).text());
  createServer(app.fetch ? viaFetch : app).listen(process.env.PORT, "127.0.0.1");`;

async function expectToRead(file) {
  const server = await serve([node24, [file]], "/");
  expect({ answer: await server.get("/api"), warnings: await server.warnings() }).toEqual({
    answer: ["config", "mail"],
    warnings: [],
  });
}

describe.for(Object.entries(APPS))("%s", ([, app]) => {
  async function built(env) {
    const root = frameworkProject({ ...COMMON, ...app.files }, undefined, onNitro, "my app é");
    await commitAll(root);
    await build(root, app.build, env);
    return root;
  }

  test("ships as a release", async () => {
    const root = await built();
    const { status, stdout } = await ship(root, ".output", "--to", "release");
    expect(status, stdout).toBe(0);
    await expectToRead(join(deploy(root, "release"), ".output/server/index.mjs"));
  });

  test("ships in place, as Vercel's function", async () => {
    const root = await built({ NITRO_PRESET: "vercel" });
    const functions = ".vercel/output/functions";
    const name = fs.readdirSync(join(root, functions)).find((each) => /^__\w+\.func$/.test(each));
    const { status, stdout } = await ship(root, join(functions, name));
    expect(status, name + stdout).toBe(0);
    const there = write(deploy(root, join(functions, name)), { "launcher.mjs": LAUNCHER });
    expect(fs.existsSync(join(there, ".env"))).toBe(false);
    await expectToRead(join(there, "launcher.mjs"));
  });
});
