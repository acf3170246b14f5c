// A call in built code is compared with the same call in the sources, run as they are.
import { join, relative } from "node:path";
import { expect } from "vitest";
import { project } from "../../support/files.ts";
import { node } from "../../support/run.ts";
import { homeOf, programFor } from "./program.ts";

const COMPILERS = ["tsc", "swc", "babel"];
const NAMING_MODULES = ["esbuild", "splitting", "rolldown", "vite", "bun"];

export const SETTINGS = {
  tool: [...COMPILERS, ...NAMING_MODULES, "rollup", "webpack", "ncc"],
  map: [false, "linked", "inline", "bare"],
  minify: [false, true],
  format: ["cjs", "esm"],
  plugin: [false, false, true, "lean"],
  library: ["inside", "external"],
  exports: [false, true],
  banner: [false, true],
  dependency: [false, "webpack", "esbuild", "rolldown"],
  unicode: [false, true],
  monorepo: [false, true],
  language: ["ts", "js"],
};

/** Replaces what a tool does not offer. */
export function settle(draw) {
  const is = (...tools) => tools.includes(draw.tool);
  return {
    ...draw,
    ...(is(...COMPILERS) && { plugin: false, library: "external" }),
    ...(is("tsc") && { minify: false }),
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

function inSources({ unicode, monorepo }) {
  const settings = { unicode, monorepo, language: "js", format: "esm" };
  const run = () => answersOf(project(programFor(settings)), `${homeOf(settings)}/src/main.js`);
  return (oracles[[unicode, monorepo]] ??= run());
}

/** The README's table: these builds need nothing more. */
const isExact = ({ tool, plugin, minify, map }) =>
  plugin || (!minify && (map || COMPILERS.includes(tool) || NAMING_MODULES.includes(tool)));

/** "Limits" in docs/hosts.md: with no sign of its source, a call trusts what it finds or makes. */
const isLimit = ({ map }, { call, found }) =>
  !map && (call.startsWith("write") || (call.startsWith("climb") && found !== undefined));

export async function compareBuild(settings) {
  const root = project(programFor(settings));
  const cwd = join(root, homeOf(settings));
  const built = await node([join(import.meta.dirname, "tools.js"), JSON.stringify(settings)], {
    cwd,
  });
  expect(built.stdout + built.stderr).not.toMatch(/from-root/i);
  const output = `${homeOf(settings)}/dist/${settings.tool === "ncc" ? "index" : "main"}.js`;
  const right = await inSources(settings);
  expect(right).toHaveLength(14);
  const given = await answersOf(root, output, isExact(settings) ? {} : { ONE_BY_ONE: "1" });
  const isExcused = (each) => !isExact(settings) && (each.isTold || isLimit(settings, each));
  const faults = right.flatMap((each, at) =>
    JSON.stringify(each) === JSON.stringify(given[at]) || isExcused(given[at])
      ? []
      : `${each.call}: ${given[at].path}${given[at].isTold ? ", with a warning" : ""}`,
  );
  expect(faults.join("; ")).toBe("");
}
