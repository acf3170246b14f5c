import { isAbsolute, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** The path in an absolute path or a `file:` URL. Other names give nothing. */
export function absolutePathOf(name: string): string | undefined {
  if (!name.startsWith("file:")) return isAbsolute(name) ? resolve(name) : undefined;
  try {
    return fileURLToPath(name);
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
  return /^(?!(file|https?):)[a-z][\w+.-]+:\/\//.test(name);
}

/** The ways in which tools spell a file's name: as it is, with a query, percent-encoded. */
export function spellings(name: string): string[] {
  const forms = [name, name.replace(/\?[^/]*$/, ""), name.replace(/[?#].*$/s, "")];
  return [...new Set([...forms, ...forms.map(percentDecoded)])];
}

export function percentDecoded(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (run) =>
    Buffer.from(run.replaceAll("%", ""), "hex").toString(),
  );
}
