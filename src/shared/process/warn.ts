import { Cache } from "../values/cache.js";
import { builtin } from "./runtime.js";

/** Warnings that Node has yet to print. It does so on the next tick, which a throw or an exit forestalls. */
const waiting = new Set<Error>();

function printWaiting(): void {
  for (const warning of waiting) {
    waiting.delete(warning);
    process.emit("warning", warning); // Node's own listener heeds its flags
  }
}

/**
 * A worker's pool may terminate it at any moment, and what is still queued is then lost. Its stream hands
 * text to the main thread at once only while no earlier text is waiting. Otherwise the stream is bypassed.
 */
function printFromWorker(warning: Error): void {
  const stderr: { writableLength: number; write: (text: string) => unknown } = process.stderr;
  const { write } = stderr;
  if (stderr.writableLength > 0) stderr.write = (text) => builtin("node:fs").writeSync(2, text);
  try {
    process.emit("warning", warning);
  } finally {
    stderr.write = write;
  }
}

/** Emits a process warning, which is seen even if the process or the thread ends at once. */
export function warn(code: string, message: string): void {
  const warning = Object.assign(new Error(message), { name: "Warning", code });
  if (!builtin("node:worker_threads").isMainThread) return printFromWorker(warning);
  if ((process as { _exiting?: boolean })._exiting) return void process.emit("warning", warning);
  if (waiting.size === 0) process.once("exit", printWaiting);
  waiting.add(warning);
  process.nextTick(() => {
    waiting.delete(warning);
    if (waiting.size === 0) process.off("exit", printWaiting);
  });
  process.emitWarning(message, { code });
}

const warned = new Cache<string, true>();

export function hasWarned(code: string, subject: string): boolean {
  return warned.has(`${code} ${subject}`);
}

/** Warns, unless a warning with this code was already given about `subject`. */
export function warnOnce(code: string, subject: string, message: string): void {
  if (hasWarned(code, subject)) return;
  warned.keep(`${code} ${subject}`, true);
  warn(code, message);
}
