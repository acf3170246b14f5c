// The names that engines give to scripts.
import { isAbsolute, resolve } from "node:path";
import { builtin, onDeno } from "../../shared/process/runtime.js";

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

declare const Deno: { mainModule: string };

/** Deno gives code in its REPL and in a notebook's cell an empty name. Here it gets one that `isTypedIn`. */
export function nameInDenoRepl(name: string | null | undefined): string | undefined {
  const isTyped =
    onDeno && name === "" && /\/\$deno\$(repl|jupyter\w*)\.\w+$/.test(Deno.mainModule);
  return isTyped ? "[stdin]" : undefined;
}
