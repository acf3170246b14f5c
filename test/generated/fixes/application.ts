// A small application that depends on its working directory, and the ways in which it is built, started and deployed.
import fs from "node:fs";
import { dirname, join, relative } from "node:path";
import { install, project, sandbox, write } from "../../support/files.ts";
import { node, run, tool } from "../../support/run.ts";

export const SETTINGS = {
  holder: ["single", "member", "nameless"],
  format: ["commonjs", "module"],
  /** tsc copies the package.json that the source imports. */
  build: [false, "tsc", "bundle"],
  /** The entry script is a host's, which loads the program. */
  host: [false, false, "outside", "installed"],
  /** What the Dockerfile copies. */
  image: [false, "all", "code and data", "code, data and package.json"],
  /** The relative path that the program is given, and writes through. */
  argument: ["page.html", "pages", "./pages/a.html", "--in=page.html"],
};

/** The ways to write the path of `name` in the directory `data`. */
const WAYS = {
  plain: (name) => `"data/${name}"`,
  resolved: (name) => `path.resolve("data/${name}")`,
  joined: (name) => `path.join(process.cwd(), "data", "${name}")`,
  chosen: (name) => `path.resolve(process.cwd(), process.env.UNSET ? "data/none" : "data/${name}")`,
  constant: (name) => `path.join(DATA, "${name}")`,
};
export const READ = { way: Object.keys(WAYS) };

const homeOf = ({ holder }) => (holder === "single" ? "." : "apps/web");
const sourceOf = ({ build }) => (build === "tsc" ? "src/main.ts" : "src/main.js");
const scriptOf = ({ build }) =>
  ({ false: "src/main.js", tsc: "dist/src/main.js", bundle: "dist/main.js" })[build];

/** Each path has a line of its own. `code` is what a fix would replace there. */
export function linesOf({ format, build }, reads) {
  const isModule = format === "module" || build === "tsc";
  const load = (name, from) =>
    isModule ? `import * as ${name} from "${from}";` : `const ${name} = require("${from}");`;
  const json = format === "module" ? ' with { type: "json" }' : "";
  const manifest =
    build === "tsc" ? `import manifest from "../package.json"${json}; void manifest;` : "";
  const line = (code, around) => ({ code, text: around(code) });
  return [
    { text: `${load("fs", "node:fs")} ${load("path", "node:path")} ${manifest}` },
    ...(reads.some(({ way }) => way === "constant")
      ? [line('path.join(process.cwd(), "data")', (code) => `const DATA = ${code};`)]
      : []),
    ...reads.map(({ way }, index) =>
      line(WAYS[way](`${index}.txt`), (code) => `console.log(fs.readFileSync(${code}, "utf8"));`),
    ),
  ];
}

export const importOf = ({ format, build }, names) =>
  format === "module" || build === "tsc"
    ? `import { ${names} } from "from-root";`
    : `const { ${names} } = require("from-root");`;

const HOST = "import(process.env.FUNCTION);";
const REWRITE = `import("node:fs").then((fs) => import("node:path").then((path) => {
  const given = path.resolve("out", process.argv[2].replace("--in=", ""));
  const file = given.endsWith(".html") ? given : path.join(given, "a.html");
  for (const each of [file, file.replace("/out/", "/")]) {
    fs.mkdirSync(path.dirname(each), { recursive: true });
    fs.writeFileSync(each, "rewritten");
  }
}));`;

function dockerfileOf(settings) {
  const { image, build, host } = settings;
  const home = homeOf(settings);
  const code = build ? "dist" : "src";
  const copy = (name) => `COPY ${join(home, name)} ./${name}`;
  const copies =
    image === "all"
      ? ["COPY . .", `WORKDIR ${home}`]
      : [
          copy(code),
          copy("data"),
          ...(image.endsWith("package.json") ? [copy("package.json")] : []),
        ];
  const command = host ? '["npx", "host"]' : `["node", "${scriptOf(settings)}"]`;
  return ["FROM node:24", "WORKDIR /app", ...copies, `CMD ${command}`, ""].join("\n");
}

export class Application {
  constructor(settings, reads) {
    const { holder, format, build, image } = settings;
    const home = homeOf(settings);
    const command = {
      tsc: "tsc",
      bundle: `esbuild src/main.js --bundle --platform=node --sourcemap --outdir=dist --format=${format === "module" ? "esm" : "cjs"}`,
    }[build];
    const manifest = {
      ...(holder !== "nameless" && { name: "web" }),
      private: true,
      type: format,
      scripts: { start: `node ${scriptOf(settings)}`, ...(build && { build: command }) },
      dependencies: { "from-root": "*" },
    };
    const compilerOptions = {
      ...{ outDir: "dist", rootDir: ".", module: "nodenext", resolveJsonModule: true },
      ...{ sourceMap: true, noCheck: true, types: [], lib: ["es5"] },
    };
    this.settings = settings;
    this.command = command;
    this.root = project({
      ".gitignore": "dist\nnode_modules\n",
      ...(home !== "." && { "package.json": '{ "workspaces": ["apps/*"] }' }),
      ...(image && { Dockerfile: dockerfileOf(settings) }),
      "node_modules/host/package.json": '{ "name": "host" }',
      "node_modules/host/main.cjs": HOST,
      "../host/package.json": '{ "name": "host" }',
      "../host/main.cjs": HOST,
    });
    this.home = join(this.root, home);
    this.source = join(this.home, sourceOf(settings));
    write(this.home, {
      "package.json": JSON.stringify(manifest),
      ...(build === "tsc" && {
        "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
      }),
      [sourceOf(settings)]: linesOf(settings, reads)
        .map(({ text }) => `${text}\n`)
        .join(""),
      ...Object.fromEntries(reads.map((_, index) => [`data/${index}.txt`, `text ${index}`])),
      "rewrite.cjs": REWRITE,
      "page.html": "page",
      "pages/a.html": "page",
    });
  }

  async build() {
    if (!this.command) return;
    const [name, ...args] = this.command.split(" ");
    await run(tool(name), args, { cwd: this.home });
  }

  /** The command and the environment that start the copy of the package in `home`. */
  launch(home = this.home) {
    const script = join(home, scriptOf(this.settings));
    const host = { outside: "../host", installed: "node_modules/host" }[this.settings.host];
    return host
      ? { args: [join(this.root, host, "main.cjs")], env: { FUNCTION: script } }
      : { args: [script], env: {} };
  }

  async output(cwd = this.home, home = this.home) {
    const { args, env } = this.launch(home);
    const { stdout, stderr } = await node(args, { cwd, env });
    return (
      stdout + stderr.replace(/.*(MODULE_TYPELESS|Reparsing|To eliminate|trace-warnings).*\n/g, "")
    );
  }

  /** Does what the Dockerfile says, in a directory that stands for the image's top, and runs the program there. */
  async outputInImage() {
    const top = sandbox();
    let cwd = top;
    for (const line of fs.readFileSync(join(this.root, "Dockerfile"), "utf8").split("\n")) {
      const [instruction, from, to] = line.split(" ");
      if (instruction === "WORKDIR") cwd = join(from.startsWith("/") ? top : cwd, from);
      if (instruction !== "COPY") continue;
      const target = to === "./" ? join(cwd, from) : join(cwd, to);
      fs.mkdirSync(dirname(target), { recursive: true });
      const filter = (path) => !relative(this.root, path).includes("node_modules");
      fs.cpSync(join(this.root, from), target, { recursive: true, filter });
    }
    install(top);
    return this.output(cwd, cwd);
  }
}
