// The names that engines give to scripts.
import { isAbsolute, resolve } from "node:path";
import { builtin } from "../shared/process/runtime.js";

/** The path in an absolute path or a `file:` URL. Other names give nothing. */
export function absolutePathOf(name: string): string | undefined {
  if (!name.startsWith("file:")) return isAbsolute(name) ? resolve(name) : undefined;
  try {
    return builtin("node:url").fileURLToPath(name);
  } catch {
    return undefined;
  }
}

/** Whether Node gives this name to code from the REPL, `-e` or standard input. */
export function isTypedIn(name: string): boolean {
  return /^(REPL\d+|\[(eval|stdin)\])$/.test(name);
}
