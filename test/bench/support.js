import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const checkout = join(import.meta.dirname, "../..");
/** Where the calling file is: six directories below its root. */
export const DEEP = "a/b/c/d/e/f";

export function write(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
  return file;
}

/** Runs a script in a fresh process, and gives the JSON that it prints. */
export function measureIn(...args) {
  return JSON.parse(execFileSync(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] }));
}

/** Node's flags for a process whose last line of output is its peak of resident memory, in kB. */
export const showingPeak = (root) => [
  "-r",
  write(
    join(root, "peak.cjs"),
    'process.on("exit", () => console.log(process.resourceUsage().maxRSS));',
  ),
];

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs the contenders in turn, `rounds` times, and gives the median of each figure that they return. */
export async function interleave(rounds, contenders) {
  const entries = Object.entries(contenders);
  const samples = Object.fromEntries(entries.map(([name]) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, measure] of round % 2 ? entries.toReversed() : entries)
      samples[name].push(await measure());
  }
  const medians = (runs) =>
    Object.fromEntries(
      Object.keys(runs[0]).map((key) => [key, median(runs.map((run) => run[key]))]),
    );
  return Object.fromEntries(entries.map(([name]) => [name, medians(samples[name])]));
}

export function figure(label, text) {
  console.log(`  ${label.padEnd(62)}${text}`);
}

export function ratio(label, value, { atMost, atLeast }) {
  const isMet = atMost === undefined ? value >= atLeast : value <= atMost;
  const target = atMost === undefined ? `>= ${atLeast}` : `<= ${atMost}`;
  figure(label, `${value.toFixed(2)}x   target ${target}   ${isMet ? "met" : "MISSED"}`);
}
