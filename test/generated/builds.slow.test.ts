import { test } from "vitest";
import { compareBuild, SETTINGS, settle } from "./builds/compare.ts";
import { everyPair, titled } from "./draw.ts";

test.concurrent.for(titled(everyPair(SETTINGS, settle)))("%s", ([, draw]) => compareBuild(draw));

// Faults that need more than two settings at once, which further draws have found.
test("ncc's minified bundle, whose map is shifted", () =>
  compareBuild({
    tool: "ncc",
    map: "linked",
    minify: true,
    format: "cjs",
    library: "external",
    language: "js",
    single: true,
  }));

test.for([
  ["ncc", { format: "cjs", library: "inside", header: "A", style: "arrow", namesakes: true }],
  ["rollup", { format: "esm", library: "external", header: "B", unused: true }],
])("a header that %s keeps", ([tool, more]) => compareBuild({ tool, language: "js", ...more }));

test("Bun's comments for names that are not ASCII", () =>
  compareBuild({
    tool: "bun",
    format: "esm",
    library: "inside",
    unicode: true,
    language: "ts",
    minify: false,
  }));

test.for([
  ["whose imports start no line", { tool: "esbuild", minify: true, dependency: "rolldown" }],
  ["that is minified CommonJS", { tool: "rolldown", minify: true, format: "cjs", single: true }],
  ["with a footer on a chunk", { tool: "splitting", banner: true, unicode: true, single: true }],
])("a bundle in a directory of any name, %s", ([, more]) =>
  compareBuild({ format: "esm", library: "external", language: "js", output: "made", ...more }),
);
