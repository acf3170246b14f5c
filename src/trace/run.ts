// Runs the command as it was typed, and collects what its processes have recorded.
import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { onWindows } from "../shared/layout/paths.js";
import { watching } from "./environment.js";
import type { Recorded } from "./records.js";

export interface Run {
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly records: Recorded[];
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR2"] as const;
const SIGNAL_DELAY_MS = 50;

/**
 * A terminal sends Ctrl-C to the whole group, and the command must not get it twice. An idle process
 * in the same group shows whether a signal came so. Gives the function that ends this.
 */
function passSignals(child: ChildProcess): () => void {
  const idle = (): ChildProcess =>
    spawn("cat", { stdio: ["pipe", "ignore", "ignore"] }).on("error", () => {});
  let sentinel = onWindows ? undefined : idle();
  const pass = async (signal: NodeJS.Signals): Promise<void> => {
    const watching = sentinel;
    await sleep(SIGNAL_DELAY_MS);
    if (watching && watching.signalCode !== signal) child.kill(signal);
    else if (watching === sentinel && watching) sentinel = idle();
  };
  const listener = (signal: NodeJS.Signals): void => void pass(signal);
  const signals = onWindows ? SIGNALS.slice(0, 1) : SIGNALS;
  for (const each of signals) process.on(each, listener);
  return () => {
    for (const each of signals) process.off(each, listener);
    sentinel?.kill();
    sentinel = undefined;
  };
}

/** In the order in which the processes started. A killed process may have left half a line. */
function recordsIn(directory: string): Recorded[] {
  const lines = fs
    .readdirSync(directory)
    .sort()
    .flatMap((name) => fs.readFileSync(join(directory, name), "utf8").split("\n").slice(0, -1));
  return lines.map((line) => JSON.parse(line) as Recorded);
}

/** Rejects with the system's error if the command cannot be started. `line` is the command for Windows's shell, which alone starts npm. */
export async function runWatched(
  [program, ...args]: readonly string[],
  line: string,
): Promise<Run> {
  const directory = fs.mkdtempSync(join(tmpdir(), "from-root-trace-"));
  const options = { stdio: "inherit", env: watching(process.env, directory) } as const;
  const child = onWindows
    ? spawn(line, { ...options, shell: true })
    : spawn(program!, args, options);
  const stop = passSignals(child);
  try {
    const [status, signal] = (await once(child, "exit")) as [Run["status"], Run["signal"]];
    return { status, signal, records: recordsIn(directory) };
  } finally {
    stop();
    fs.rmSync(directory, { recursive: true, force: true, maxRetries: 3 });
  }
}
