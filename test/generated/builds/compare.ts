// A call in built code is compared with the same call in the sources, run as they are.
import { join, relative } from "node:path";
import { expect } from "vitest";
import { node24 } from "../../hosts/runtimes.ts";
import { project } from "../../support/files.ts";
import { node, run } from "../../support/run.ts";
import { homeOf, programFor, STYLES } from "./program.ts";

const COMPILERS = ["tsc", "tsc6", "tsc5", "swc", "babel"];
const NAMING_MODULES = ["esbuild", "splitting", "rolldown", "tsdown", "vite", "bun"];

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
  const { stdout } = await node([join(root, file)], { env });
  const lines = stdout.trim().split("\n");
  return lines.map(JSON.parse).map((each) => ({ ...each, path: relative(root, each.path) }));
}

const oracles = {};

function inSources({ unicode, monorepo, namesakes, single, style }) {
  const settings = { unicode, monorepo, namesakes, single, style, language: "js", format: "esm" };
  const ask = () => answersOf(project(programFor(settings)), `${homeOf(settings)}/src/main.js`);
  return (oracles[JSON.stringify(settings)] ??= ask());
}

/** "What holds without the plugin" in docs/hosts.md: these builds are right and quiet. */
const isExact = ({ tool, plugin, minify, map, style }) =>
  plugin || (!minify && (map || COMPILERS.includes(tool) || namesModules(tool, style)));

/** Rolldown drops a module's comment with its first statement, if it can inline that. */
const namesModules = (tool, style) =>
  NAMING_MODULES.includes(tool) && !(style === "top" && /^(rolldown|tsdown|vite)$/.test(tool));

export async function compareBuild(drawn) {
  const settings = { output: "dist", keepsConfig: true, ...drawn };
  const root = project(programFor(settings));
  const cwd = join(root, homeOf(settings));
  // The quick tests have only the Node that runs them. Many of the other tools need a newer one.
  const runtime = ["esbuild", "splitting"].includes(settings.tool) ? process.execPath : node24;
  const script = join(import.meta.dirname, "tools.js");
  const built = await run(runtime, [script, JSON.stringify(settings)], { cwd });
  expect(built.stdout + built.stderr).not.toMatch(/from-root/i);
  const output = `${homeOf(settings)}/${settings.output}/${settings.tool === "ncc" ? "index" : "main"}.js`;
  const right = await inSources(settings);
  expect(right).toHaveLength(settings.single ? 2 : 14);
  const given = await answersOf(root, output, isExact(settings) ? {} : { ONE_BY_ONE: "1" });
  const isExcused = (each) => !isExact(settings) && each.isTold;
  const faults = right.flatMap((each, at) =>
    JSON.stringify(each) === JSON.stringify(given[at]) || isExcused(given[at])
      ? []
      : `${each.call}: ${given[at].path}${given[at].isTold ? ", with a warning" : ""}`,
  );
  expect(faults.join("; ")).toBe("");
}
