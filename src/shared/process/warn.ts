import { Cache } from "../values/cache.js";

const warned = new Cache<string, true>();

export function hasWarned(code: string, subject: string): boolean {
  return warned.has(`${code} ${subject}`);
}

/** Emits a process warning, unless one with this code was already given about `subject`. */
export function warnOnce(code: string, subject: string, message: string): void {
  if (hasWarned(code, subject)) return;
  warned.keep(`${code} ${subject}`, true);
  process.emitWarning(message, { code });
}
