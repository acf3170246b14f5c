// A call in built code is compared with the same call in the sources, run as they are.
import { join, relative } from "node:path";
import { expect } from "vitest";
import { node24 } from "../../hosts/runtimes.ts";
import { project, write } from "../../support/files.ts";
import { attempt, run } from "../../support/run.ts";
import { homeOf, programFor, STYLES } from "./program.ts";

export const COMPILERS = ["tsc", "tsc6", "tsc5", "swc", "babel"];
export const NAMING_MODULES = ["esbuild", "splitting", "rolldown", "tsdown", "vite", "bun"];

/** The files by which a project ignores its output, or does not. */
export const IGNORE_RULES = {
  "no rules": () => ({}),
  others: () => ({ ".gitignore": "node_modules\n*.log\n" }),
  name: (output) => ({ ".gitignore": `node_modules\n${output}\n` }),
  anchored: (output) => ({ ".gitignore": `# Output\r\n/${output}/\r\n` }),
  contents: (output) => ({ ".gitignore": `${output}/**\n` }),
};

export const SETTINGS = {
  tool: [...COMPILERS, ...NAMING_MODULES, "rollup", "vite7", "webpack", "ncc"],
  map: [false, "linked", "inline", "bare"],
  minify: [false, true],
  format: ["cjs", "esm"],
  plugin: [false, false, true, "lean"],
  library: ["inside", "external"],
  exports: [false, true],
  banner: [false, true],
  dependency: [false, "webpack", "esbuild", "rolldown", "tsdown"],
  unicode: [false, true],
  monorepo: [false, true],
  language: ["ts", "js"],
  style: Object.keys(STYLES),
  // The modules whose first line is a comment with their own path.
  header: [false, "A", "B", "all"],
  // A call's first argument is worked out as it runs, so no text shows it.
  computed: [false, true],
  // Each module makes its calls once more, in exports that a bundler drops.
  unused: [false, true],
  // The entry has files of the same names as the modules', and a function for them that nothing calls.
  namesakes: [false, true],
  // Each module makes one call, which leaves the least to tell them apart by.
  single: [false, true],
  output: ["dist", "dist", "build", "out", "lib", "compiled", ".server"],
  // Without its tsconfig.json, nothing names tsc's output, as when it is given by a flag.
  keepsConfig: [false, true],
  ignoring: Object.keys(IGNORE_RULES),
};

/** Replaces what a tool does not offer. */
export function settle(draw) {
  const is = (...tools) => tools.includes(draw.tool);
  return {
    ...draw,
    ...(is(...COMPILERS) && { plugin: false, library: "external" }),
    ...(is("tsc", "tsc6", "tsc5") && { minify: false }),
    ...(is("splitting") && { format: "esm" }),
    ...(is("rollup", "webpack", "ncc") && { language: "js" }),
    ...(is("ncc") && { plugin: false, map: draw.map && "linked" }),
    ...(is("bun", "babel") && draw.map === "bare" && { map: "linked" }),
  };
}

async function answersOf(root, file, env) {
  const { status, stdout, stderr } = await attempt(process.execPath, [join(root, file)], { env });
  // A call at the top of a module ends the program if it is refused.
  if (status !== 0) expect(stderr).toContain("code: 'ERR_CALLER_NOT_FOUND'");
  const lines = stdout.split("\n").filter(Boolean);
  return lines
    .map(JSON.parse)
    .map((each) => ({ ...each, path: each.path && relative(root, each.path) }));
}

const oracles = {};

function inSources({ unicode, monorepo, namesakes, single, style }) {
  const settings = { unicode, monorepo, namesakes, single, style, language: "js", format: "esm" };
  const ask = () => answersOf(project(programFor(settings)), `${homeOf(settings)}/src/main.js`);
  return (oracles[JSON.stringify(settings)] ??= ask());
}

/** "Built, or written by hand" in docs/deciding.md: whether the output is known for one, whatever its code is. */
const isKnownOutput = ({ tool, output, ignoring, keepsConfig }) =>
  output === "dist" ||
  !["no rules", "others"].includes(ignoring) ||
  (tool.startsWith("tsc") && keepsConfig);

/** The same page: with none of its signs, a file counts as hand-written. */
function mayHaveNoSign(settings) {
  const { tool, plugin, map, minify, format, language, output, ignoring, style } = settings;
  if (plugin || map || isKnownOutput(settings)) return false;
  if (!COMPILERS.includes(tool))
    return !minify && !/^(webpack|ncc)$/.test(tool) && !namesModules(tool, style);
  const isLikeImage =
    /^(build|out|lib)$/.test(output) && language === "ts" && ignoring === "no rules";
  return format === "esm" && !isLikeImage;
}

/** "What holds without the plugin" in docs/hosts.md: these builds are right and quiet. */
const isExact = (settings) => {
  const { tool, plugin, minify, map, style } = settings;
  if (mayHaveNoSign(settings)) return false;
  return plugin || (!minify && (map || COMPILERS.includes(tool) || namesModules(tool, style)));
};

/** Rolldown drops a module's comment with its first statement, if it can inline that. */
const namesModules = (tool, style) =>
  NAMING_MODULES.includes(tool) && !(style === "top" && /^(rolldown|tsdown|vite)$/.test(tool));

export async function compareBuild(drawn) {
  const settings = { output: "dist", keepsConfig: true, ignoring: "no rules", ...drawn };
  const root = project(programFor(settings));
  const cwd = write(join(root, homeOf(settings)), IGNORE_RULES[settings.ignoring](settings.output));
  // The quick tests have only the Node that runs them. Many of the other tools need a newer one.
  const runtime = ["esbuild", "splitting"].includes(settings.tool) ? process.execPath : node24;
  const script = join(import.meta.dirname, "tools.js");
  const built = await run(runtime, [script, JSON.stringify(settings)], { cwd });
  expect(built.stdout + built.stderr).not.toMatch(/from-root/i);
  const output = `${homeOf(settings)}/${settings.output}/${settings.tool === "ncc" ? "index" : "main"}.js`;
  const right = await inSources(settings);
  expect(right).toHaveLength(settings.single ? 2 : 14);
  const given = await answersOf(root, output, isExact(settings) ? {} : { ONE_BY_ONE: "1" });
  const isExcused = (each) => (!isExact(settings) && each.isTold) || mayHaveNoSign(settings);
  const faults = right.flatMap((each, at) => {
    const answer = given[at] ?? { isTold: true };
    if (JSON.stringify(each) === JSON.stringify(answer) || isExcused(answer)) return [];
    return `${each.call}: ${answer.path ?? "refused"}${answer.isTold ? ", with a warning" : ""}`;
  });
  expect(faults.join("; ")).toBe("");
}
