import { test } from "vitest";
import { compareBuild, SETTINGS, settle } from "./builds/compare.ts";
import { draws, titled } from "./draw.ts";

// The tools that a plain install has, and that start quickly.
const quick = { ...SETTINGS, tool: ["esbuild", "splitting"] };

test.concurrent.for(titled(draws(quick, 6, settle)))("%s", ([, draw]) => compareBuild(draw));
