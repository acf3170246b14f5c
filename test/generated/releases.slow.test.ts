import { test } from "vitest";
import { everyPair, titled } from "./draw.ts";
import { compareRelease, SETTINGS, settle } from "./releases/compare.ts";

// Few pairs leave a project that one directory can hold, so those are drawn again.
const foldable = {
  ...SETTINGS,
  build: ["tsc", "bundle"],
  imports: [false],
  generated: [false],
  library: [false],
};
const all = [...everyPair(SETTINGS, settle), ...everyPair(foldable, settle)];

test.concurrent.for(titled(all))("%s", ([, draw]) => compareRelease(draw));
