// A project is edited, built with and without maps, deployed and run, in drawn orders.
import { afterAll, test } from "vitest";
import { draws, SEED, titled } from "./draw.ts";
import { live, PROJECT, STEP, totals } from "./lives/live.ts";

const STEPS = 7;

const cases = titled(draws(PROJECT, Number(process.env.RUNS ?? 16))).map(([title, draw], index) => [
  `${index} ${title}`,
  draw,
  draws(STEP, STEPS, undefined, SEED * 100_003 + index),
]);

test.concurrent.for(cases)("%s", ([, settings, steps]) => live(settings, steps));

afterAll(() => {
  if (process.env.RUNS)
    process.stderr.write(`Calls with the sources on disk: ${JSON.stringify(totals)}\n`);
});
