import { test } from "vitest";
import { compareBuild, SETTINGS, settle } from "./builds/compare.ts";
import { everyPair, titled } from "./draw.ts";

test.concurrent.for(titled(everyPair(SETTINGS, settle)))("%s", ([, draw]) => compareBuild(draw));

// A fault that needs more than two settings at once, which further draws have found.
test("Bun's comments for names that are not ASCII", () =>
  compareBuild({
    tool: "bun",
    format: "esm",
    library: "inside",
    unicode: true,
    language: "ts",
    minify: false,
  }));
