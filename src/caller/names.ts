// The names that engines and tools give to scripts and sources.
import { isAbsolute, resolve } from "node:path";
import { builtin } from "../shared/builtin.js";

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

/** Whether a bundler made up this name, as in `webpack://app/./src/main.js`. */
export function isBaseless(name: string): boolean {
  return name.includes("://") && /^(?!(file|https?):)[a-z][\w+.-]+:\/\//.test(name);
}

/** The ways in which tools spell a file's name: as it is, with a query, percent-encoded. */
export function spellings(name: string): string[] {
  if (!/[?#%]/.test(name)) return [name];
  const forms = [name, name.replace(/\?[^/]*$/, ""), name.replace(/[?#].*$/s, "")];
  return [...new Set([...forms, ...forms.map((form) => percentDecoded(form).toString())])];
}

const PERCENT = 37;

/** A `%` that starts no escape stays. */
export function percentDecoded(text: string): Buffer {
  try {
    return Buffer.from(decodeURIComponent(text));
  } catch {
    const bytes = Buffer.from(text);
    let length = 0;
    for (let at = 0; at < bytes.length; at++) {
      const escaped = bytes[at] === PERCENT ? hex(bytes[at + 1]) * 16 + hex(bytes[at + 2]) : NaN;
      bytes[length++] = escaped >= 0 ? escaped : bytes[at]!;
      if (escaped >= 0) at += 2;
    }
    return bytes.subarray(0, length);
  }
}

function hex(code = 0): number {
  return parseInt(String.fromCharCode(code), 16);
}
