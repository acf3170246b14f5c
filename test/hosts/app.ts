// The fixture project that every host runs, and the answers that it has to give.
import fs from "node:fs";
import path, { join } from "node:path";
import { expect, test } from "vitest";
import { checkout, install, sandbox, snapshot, write } from "../support/files.ts";
import { node, run, tool } from "../support/run.ts";

const NAME = "my app (v2)";
const SOURCES = ["src/alpha/calls.ts", "src/beta/deep/calls.ts"];

const compiled = {};

export class App {
  root = join(sandbox(), NAME);
  answersFile = join(sandbox(), "answers.json");
  /** The files that the calls must be found in, from the root. */
  callers = SOURCES;
  /** What calls in tail position give, where that is not the right answer. */
  tail;
  /** The `node:path` and the root as the host sees them. */
  asSeen = () => [path, this.root];

  constructor() {
    fs.cpSync(join(checkout, "fixtures", NAME), this.root, { recursive: true });
    install(this.root);
  }

  at = (file) => join(this.root, file);
  write = (files) => write(this.root, files);
  remove = (file) => fs.rmSync(this.at(file), { recursive: true });
  format = (type) => this.write({ "package.json": JSON.stringify({ name: "my-app", type }) });
  /** Runs a build tool in the project. */
  build = (name, ...args) => run(tool(name), args, { cwd: this.root });

  async tsc(type, ...flags) {
    this.format(type);
    const outDir = flags.includes("--outDir") ? flags.at(-1) : "dist";
    // The output names its sources relatively, so rows that compile alike can share it.
    const compile = () => this.build("tsc", ...flags).then(() => snapshot(this.at(outDir)));
    write(this.at(outDir), await (compiled[[type, ...flags]] ??= compile()));
  }

  esbuild(entry, output, ...flags) {
    return this.build(
      "esbuild",
      entry,
      "--bundle",
      "--platform=node",
      "--sourcemap",
      `--outfile=${output}`,
      ...flags,
    );
  }

  /** Runs a bundler through its API, from a module in which `load` imports this checkout's tools. */
  bundleWith(source) {
    const load = `const load = (await import("node:module")).createRequire(${JSON.stringify(join(checkout, "package.json"))});`;
    return node(["--input-type=module", "-e", load + source], { cwd: this.root });
  }

  /** Runs the host, by default from an unrelated directory. */
  async run(command, args, options = {}) {
    const { stderr } = await run(command, args, {
      ...options,
      env: { ANSWERS: this.answersFile, ...options.env },
    });
    expect(stderr).not.toContain("FROM_ROOT_");
  }

  node = (file, ...flags) => this.run(process.execPath, [...flags, this.at(file)]);

  /** Copies some files, and a marker, to a new root. */
  deploy(...files) {
    const image = sandbox({ ".project-root": "" });
    for (const file of files) fs.cpSync(this.at(file), join(image, file), { recursive: true });
    this.root = image;
  }

  /** Makes the running files the callers, and copies the data beside them, so that no call warns. */
  answerFrom(...files) {
    this.callers = files;
    this.write(Object.fromEntries(files.map((file) => [join(file, "../data.csv"), ""])));
  }

  /** Ships tsc's output without its sources, so that the files that run answer. */
  async deployCompiled() {
    await this.tsc("module");
    this.deploy("dist", "package.json", "node_modules");
    this.answerFrom(...SOURCES.map((file) => file.replace("src", "dist").replace(".ts", ".js")));
  }

  expected() {
    const [{ join, dirname }, root] = this.asSeen();
    return this.callers.map((caller) => {
      const file = join(root, caller);
      const pair = [join(root, "config.json"), join(dirname(file), "data.csv")];
      return {
        topLevel: pair,
        tail: this.tail ?? pair,
        afterAwait: pair,
        callback: pair,
        resolver: pair,
        path: pair,
        file,
      };
    });
  }
}

/** One test for each row: a host's name, and a function that builds and runs the app in it. */
export function testHosts(rows) {
  test.concurrent.for(Object.entries(rows))("%s", async ([, host], { expect }) => {
    const app = new App();
    await host(app);
    expect(JSON.parse(fs.readFileSync(app.answersFile, "utf8"))).toEqual(app.expected());
  });
}

export const registerHook = ["-r", join(checkout, "node_modules/source-map-support/register.js")];

/** The rows that every version of Node has to pass. */
export function nodeRows(label, binary) {
  const inline = ["--sourceMap", "false", "--inlineSourceMap"];
  const variants = {
    "external maps": [[], []],
    "inline maps": [inline, []],
    "--enable-source-maps": [[], ["--enable-source-maps"]],
    "source-map-support/register": [[], registerHook],
    "--frozen-intrinsics": [[], ["--frozen-intrinsics"]],
  };
  return Object.fromEntries(
    ["commonjs", "module"].flatMap((type) =>
      Object.entries(variants).map(([variant, [tscFlags, nodeFlags]]) => [
        `${label}, ${type} from tsc, ${variant}`,
        async (app) => {
          await app.tsc(type, ...tscFlags);
          await app.run(binary, [...nodeFlags, app.at("dist/main.js")]);
        },
      ]),
    ),
  );
}
