// Each framework's smallest server app, which answers /api?name with what src/answers.js exports as `name`.
import { join } from "node:path";
import { node24 } from "../hosts/runtimes.ts";
import { command } from "./tools.ts";

const answer = (from) => `import { answer } from "${from}/src/answers.js";\n`;
const ASKED = 'answer(request.url.split("?")[1].replace("=", ""))';
const script =
  (file, runtime = process.execPath) =>
  (root) => [runtime, [join(root, file)]];

const next = (flag) => ({
  files: {
    "app/api/route.js": `${answer("../..")}export const dynamic = "force-dynamic";\nexport const GET = (request) => Response.json(${ASKED});`,
  },
  dev: (root) => command(root, `next dev -H 127.0.0.1${flag}`),
  build: `next build${flag}`,
  start: (root) => command(root, "next start -H 127.0.0.1", root),
});

const listen = (load) => `import { createServer } from "node:http";
  createServer(async (request, response) => response.end(JSON.stringify((${load}).${ASKED})))
    .listen(process.env.PORT, "127.0.0.1");`;

export const astroConfig = (vite = "{}", imports = "") =>
  `import node from "@astrojs/node"; ${imports}
  export default { output: "server", adapter: node({ mode: "standalone" }), vite: ${vite} };`;

export const svelteKit = (endpoint) => ({
  "src/app.html": "<head>%sveltekit.head%</head><body><div>%sveltekit.body%</div></body>",
  "src/routes/api/+server.js": endpoint,
});

export const svelteKitConfig = (plugin = "", imports = "") =>
  `import adapter from "@sveltejs/adapter-node"; import { sveltekit } from "@sveltejs/kit/vite"; ${imports}
  export default { plugins: [sveltekit({ adapter: adapter() }), ${plugin}] };`;

export const reactRouterConfig = (plugin = "", imports = "") =>
  `import { reactRouter } from "@react-router/dev/vite"; ${imports}
  export default { plugins: [reactRouter(), ${plugin}] };`;

export const apps = {
  "Next with Turbopack": next(""),
  "Next with webpack": next(" --webpack"),
  Nitro: {
    files: {
      "routes/api.js": `${answer("..")}export default defineEventHandler(({ node: { req: request } }) => JSON.stringify(${ASKED}));`,
    },
    dev: (root) => command(root, "nitro dev --host 127.0.0.1 --port $PORT"),
    build: "nitro build",
    start: script(".output/server/index.mjs"),
  },
  Astro: {
    files: {
      "astro.config.mjs": astroConfig(),
      "src/pages/api.js": `${answer("../..")}export const GET = ({ request }) => Response.json(${ASKED});`,
    },
    dev: (root) => command(root, "astro dev --host 127.0.0.1 --port $PORT"),
    build: "astro build",
    start: script("dist/server/entry.mjs", node24),
  },
  SvelteKit: {
    files: {
      ...svelteKit(
        `${answer("../../..")}export const GET = ({ request }) => Response.json(${ASKED});`,
      ),
      "vite.config.js": svelteKitConfig(),
    },
    dev: (root) => command(root, "vite24 dev --host 127.0.0.1 --port $PORT"),
    build: "vite24 build",
    start: script("build/index.js", node24),
  },
  "React Router": {
    files: {
      "package.json": JSON.stringify({
        name: "app",
        type: "module",
        dependencies: { "@react-router/node": "*", isbot: "*" },
      }),
      "vite.config.js": reactRouterConfig(),
      "app/root.jsx": "export default function App() {\n  return null;\n}",
      "app/routes.js": 'export default [{ path: "api", file: "api.js" }];',
      "app/api.js": `${answer("..")}export const loader = ({ request }) => Response.json(${ASKED});`,
    },
    dev: (root) => command(root, "react-router dev --host 127.0.0.1 --port $PORT"),
    build: "react-router build",
    start: (root) => command(root, "react-router-serve", join(root, "build/server/index.js")),
  },
  "Vite SSR": {
    files: {
      "server.js": `import * as answers from "./src/answers.js"; ${listen("answers")}`,
      "dev.js": `import { createServer as vite } from "vite";
        const server = await vite({ server: { middlewareMode: true, ws: false } });
        ${listen('await server.ssrLoadModule("/src/answers.js")')}`,
    },
    dev: script("dev.js"),
    build: "vite build --ssr server.js",
    start: script("dist/server.js"),
  },
};

const inScript = 'import { fromHere } from "from-root";\nconst inScript: string = fromHere("x");';

/** Vue and Svelte files that call the library in their scripts and templates. */
export const components = {
  "src/a/A.vue": `<script setup lang="ts">\n${inScript}\n</script>\n<template>{{ inScript }}|{{ fromHere("y") }}</template>`,
  "src/b/B.svelte": `<script lang="ts">\n${inScript}\n</script>\n{inScript}|{fromHere("y")}`,
  "src/main.js": `import { createSSRApp } from "vue"; import { renderToString } from "vue/server-renderer"; import { render } from "svelte/server";
      import A from "./a/A.vue"; import B from "./b/B.svelte";
      const html = (await renderToString(createSSRApp(A))) + "|" + render(B).body;
      console.log(JSON.stringify(html.replace(/<!--.*?-->/g, "").split("|")));`,
};
