// Seeded draws from a table of settings. `SEED` and `RUNS` vary them.
import fc from "fast-check";

export const SEED = Number(process.env.SEED ?? 1);

/** `settle` turns a draw into one that the tools allow. */
export function draws(table, runs, settle = (draw) => draw, seed = SEED) {
  const choices = Object.entries(table).map(([key, values]) => [key, fc.constantFrom(...values)]);
  const record = fc.noBias(fc.record(Object.fromEntries(choices)));
  return fc.sample(record, { seed, numRuns: runs }).map((draw) => settle({ ...draw }));
}

function pairsIn(draw) {
  const settings = Object.entries(draw).map((entry) => entry.join("="));
  return settings.flatMap((first, at) => settings.slice(at + 1).map((next) => `${first} ${next}`));
}

/** Few draws that hold every pair of settings which the tools allow; or as many as `RUNS` says. */
export function everyPair(table, settle) {
  if (process.env.RUNS) return draws(table, Number(process.env.RUNS), settle);
  const pool = draws(table, 4000, settle).map((draw) => ({ draw, pairs: pairsIn(draw) }));
  const chosen = [];
  for (;;) {
    const best = pool.reduce((a, b) => (b.pairs.length > a.pairs.length ? b : a));
    if (best.pairs.length === 0) return chosen;
    chosen.push(best.draw);
    const covered = new Set(best.pairs);
    for (const each of pool) each.pairs = each.pairs.filter((pair) => !covered.has(pair));
  }
}

/** Rows for `test.for`, each titled with its settings. */
export const titled = (all) =>
  all.map((draw) => [
    Object.entries(draw)
      .filter(([, value]) => value)
      .map(([key, value]) => (value === true ? key : `${key}=${value}`))
      .join(" "),
    draw,
  ]);
