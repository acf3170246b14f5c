import { isAbsolute, join } from "node:path";
import { isFile } from "./disk.js";

const SCRIPT_SUFFIXES = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];

/** The file that an import of an absolute `path` means to TypeScript or a bundler. */
export function findModule(path: string): string | undefined {
  if (!isAbsolute(path)) return undefined;
  const stems = [path.replace(/\.[cm]?jsx?$/, ""), join(path, "index")];
  return [path, ...stems.flatMap((stem) => SCRIPT_SUFFIXES.map((suffix) => stem + suffix))].find(
    isFile,
  );
}
