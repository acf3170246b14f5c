// Hands the signals that `trace` gets on to the command, each once.
//
// A terminal sends Ctrl-C to the whole process group, so the command has it already. `kill` sends a
// signal to `trace` alone. Node cannot tell the two apart, so an idle shell in the same group, the
// witness, says which signals it got too.
import { spawn, type ChildProcess } from "node:child_process";
import { createInterface } from "node:readline";
import { onWindows } from "../../shared/layout/paths.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR2"] as const;

/** The system may merge two quick signals into one, so a report counts for this long. */
const REPORT_COUNTS_MS = 300;

/** It prints each signal's name, and answers each line of its input with an empty line. A signal also ends a `read`. */
const WITNESS = [
  ...SIGNALS.map((name) => `trap 'echo ${name}; signalled=1' ${name.slice(3)}`),
  'while signalled=; do if read -r _; then echo; elif [ -z "$signalled" ]; then exit; fi; done',
].join("\n");

class Witness {
  readonly #shell = spawn("/bin/sh", ["-c", WITNESS], { stdio: ["pipe", "pipe", "ignore"] });
  readonly #reportedAt = new Map<string, number>();
  readonly #waiting: (() => void)[] = [];
  #hasEnded = false;

  constructor() {
    const end = (signal?: string | null): void => {
      // It was hit before it had set its traps.
      if (signal) this.#reportedAt.set(signal, performance.now());
      this.#hasEnded = true;
      for (const answer of this.#waiting.splice(0)) answer();
    };
    this.#shell.on("error", () => end()).on("exit", (_, signal) => end(signal));
    this.#shell.stdin.on("error", () => {});
    createInterface(this.#shell.stdout).on("line", (line) => {
      if (line === "") this.#waiting.shift()?.();
      else this.#reportedAt.set(line, performance.now());
    });
  }

  /** Whether it has just got this signal too. It deals with its signals before it answers. */
  async hasSeen(signal: NodeJS.Signals): Promise<boolean> {
    const askedAt = performance.now();
    if (!this.#hasEnded)
      await new Promise<void>((answer) => {
        this.#waiting.push(answer);
        this.#shell.stdin.write("\n");
      });
    return (this.#reportedAt.get(signal) ?? -Infinity) > askedAt - REPORT_COUNTS_MS;
  }

  stop(): void {
    this.#shell.kill("SIGKILL");
  }
}

/** Gives the function that ends this. */
export function passSignalsTo(child: ChildProcess): () => void {
  // Windows's console sends Ctrl-C to every process, and has no other signal. `trace` only has to outlive it.
  const witness = onWindows ? undefined : new Witness();
  const signals = onWindows ? (["SIGINT"] as const) : SIGNALS;
  const pass = (signal: NodeJS.Signals): void =>
    void witness?.hasSeen(signal).then((wasForAll) => wasForAll || child.kill(signal));
  for (const each of signals) process.on(each, pass);
  return () => {
    for (const each of signals) process.off(each, pass);
    witness?.stop();
  };
}
