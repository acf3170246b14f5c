// Runs `trace`, and reads its report.
import { join } from "node:path";
import { sandbox } from "../../support/files.ts";
import { pack } from "../../support/pack.ts";
import { attempt } from "../../support/run.ts";

export const cli = join(pack().packed, "dist/cli.cjs");

/** With PWD as a shell sets it. */
export const trace = (cwd, command, options) =>
  attempt(cli, ["trace", ...command], { cwd, ...options, env: { PWD: cwd, ...options?.env } });

/** What it leaves in its scratch directory goes with the test's other files. */
export const traceElsewhere = (cwd, command, options) =>
  trace(cwd, ["--elsewhere", ...command], {
    ...options,
    env: { TMPDIR: sandbox(), ...options?.env },
  });

/** Each entry, with ` | ` between its columns. */
export const rowsIn = ({ stderr }) =>
  (stderr.match(/^(\S+:\d+|\(no line\)) {3}.*/gm) ?? []).map((line) =>
    line.replace(/ {3,}/g, " | "),
  );
