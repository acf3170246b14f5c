// The smallest app that shows which file a call is taken to be in: two modules, each with a small
// function that is called once.
import { join } from "node:path";
import { checkout, project } from "./files.ts";
import { attempt, node, run, tool } from "./run.ts";

export const UNCERTAIN = "FROM_ROOT_UNCERTAIN_CALLER";

export function sources(call = 'fromHere("x")') {
  const module = (name) =>
    `import { ${/\w+/.exec(call)} } from "from-root";\n\nexport function ${name}() {\n  return ${call};\n}\n`;
  return {
    "src/a/a.js": module("a"),
    "src/b/b.js": module("b"),
    "src/both.js": 'export { a } from "./a/a.js";\nexport { b } from "./b/b.js";\n',
    "src/main.js":
      'import { a } from "./a/a.js";\nimport { b } from "./b/b.js";\n\nconsole.log(JSON.stringify([a(), b()]));\n',
    "src/a/x": "a",
    "src/b/x": "b",
  };
}

export const sample = (files = {}, call) => project({ ...sources(call), ...files });

/** The codes of the library's warnings in a program's output. */
export const warningsIn = (output) => output.match(/(?<=\[)FROM_ROOT_\w+(?=\])/g) ?? [];

/** Runs a script, and gives the paths that it printed, from `root`, and then its warnings. */
export async function outcome(
  root,
  file,
  { flags = [], runtime = process.execPath, ...options } = {},
) {
  const { stdout, stderr } = await run(runtime, [...flags, join(root, file)], options);
  return [...JSON.parse(stdout.replaceAll(`${root}/`, "")), ...warningsIn(stderr)];
}

export const REFUSED = "ERR_CALLER_NOT_FOUND";

/** Runs a script that has to fail, and gives the code of its error. */
export async function failure(root, file) {
  const { stderr } = await attempt(process.execPath, [join(root, file)]);
  return /code: '(\w+)'/.exec(stderr)?.[1];
}

export const esbuild = (root, args) =>
  run(tool("esbuild"), ["--bundle", "--platform=node", ...args.split(" ")], { cwd: root });

/** Runs a module in `root`, in which `load` requires the tools that are installed in `tools`. */
export function withTools(root, source, tools = checkout) {
  const load = `const load = (await import("node:module")).createRequire(${JSON.stringify(join(tools, "package.json"))});`;
  return node(["--input-type=module", "-e", load + source], { cwd: root });
}

/** `options` is source text. */
export function webpack(root, options, compile = 'load("webpack")', tools = checkout) {
  const source = `${compile}({ mode: "production", target: "node", entry: "./src/main.js", ${options} }, (error, stats) => {
    if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? new Error(stats.toString());
  });`;
  return withTools(root, source, tools);
}

/** Keeps a build quick. */
export const EXTERNAL = 'externalsType: "commonjs", externals: ["from-root"]';
