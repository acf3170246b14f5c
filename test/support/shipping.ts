// An app that reads one file of each kind that has to be shipped.
import fs from "node:fs";
import { join } from "node:path";
import { project, sandbox, snapshot, write } from "./files.ts";
import { pack } from "./pack.ts";
import { attempt } from "./run.ts";

export const READ = ["config", "data", "english", "template"];

export const shippable = {
  ".gitignore": ".env\n*.log\nnode_modules\ndist\n",
  ".env": "SECRET=1",
  "package.json": JSON.stringify({ name: "app", type: "module", dependencies: { dep: "1.0.0" } }),
  "config.json": "config",
  "unnamed.txt": "",
  "src/reports/data.csv": "data",
  "src/reports/pages (v2)/[en].html": "english",
  "src/reports/pages (v2)/debug.log": "",
  "src/reports/read.js": `import { existsSync, readFileSync } from "node:fs";
    import { fromHere, fromRoot } from "from-root";
    import { template } from "dep";
    export function read(language) {
      if (existsSync(fromRoot(".env"))) throw new Error("The secrets were shipped.");
      const paths = [fromRoot("config.json"), fromHere("data.csv"), fromHere("pages (v2)", "[" + language + "].html"), template()];
      return paths.map((path) => readFileSync(path, "utf8"));
    }`,
  "src/reports/read.test.js": 'import { fromRoot } from "from-root"; fromRoot("unnamed.txt");',
  "src/main.js":
    'import { read } from "./reports/read.js"; console.log(JSON.stringify(read("en")));',
  "node_modules/dep/package.json": JSON.stringify({
    name: "dep",
    version: "1.0.0",
    type: "module",
    main: "lib/index.js",
    dependencies: { "from-root": "*" },
  }),
  "node_modules/dep/lib/index.js":
    'import { fromHere } from "from-root";\nexport const template = () => fromHere("..", "templates", "page.html");',
  "node_modules/dep/templates/page.html": "template",
};

export const ship = (cwd, ...args) =>
  attempt(join(pack().packed, "dist/cli.cjs"), ["ship", ...args], { cwd });

/** Runs a command that a report has printed, as a user's shell would. */
export function paste(cwd, command, PATH = process.env.PATH) {
  const bin = sandbox({ "from-root": { link: join(pack().packed, "dist/cli.cjs") } });
  return attempt("sh", ["-c", command], { cwd, env: { PATH: `${bin}:${PATH}` } });
}

/** Copies only the output elsewhere, and removes the project. */
export function deploy(root, output) {
  const there = join(sandbox(), "release");
  fs.cpSync(join(root, output), there, { recursive: true, verbatimSymlinks: true });
  fs.rmSync(root, { recursive: true });
  return there;
}

/** Output as a compiler leaves it, with the one module src/main.js. */
export function compiled(calls, files = {}) {
  const code = `const { fromHere, fromPackage, fromRoot, presets } = require("from-root");\nconsole.log(JSON.stringify([${calls}]));`;
  const root = project({
    ".gitignore": "dist\nsecret*\n",
    "src/main.js": code,
    "dist/main.js": code,
    ...files,
  });
  // The build has put the library there, so that it is not copied.
  return write(root, {
    "dist/node_modules/from-root": { link: join(root, "node_modules/from-root") },
  });
}

export const shippedIn = (root) =>
  Object.keys(snapshot(join(root, "dist"))).filter(
    (name) => !/^(main|node_modules|\.from-root-shipped)/.test(name),
  );
