import { extname } from "node:path";

/** The loader that esbuild or Bun picks for a file of code. Bun allows JSX in `.js`. */
export function defaultLoader(file: string, isBun: boolean): string {
  const suffix = extname(file);
  return isBun && suffix === ".js" ? "jsx" : suffix.replace(/^\.[cm]?/, "");
}
