// With devtool "eval", webpack wraps each module in an eval that ends in a sourceURL comment.
// Its frames have that URL and no file.
import { readFileSync } from "node:fs";
import { Cache } from "../../shared/cache.js";
import { findBundle } from "./bundle-search.js";

const evalsByFile = new Cache<string, Set<string>>();

function evalNamesIn(file: string): Set<string> {
  const known = evalsByFile.get(file);
  if (known) return known;
  // The comments stand inside string literals, where a backslash or a quote ends them.
  const comments = readFileSync(file, "utf8").matchAll(/\/\/# sourceURL=([^\\"\s]+)/g);
  // Copied, because a match keeps the whole text alive.
  return evalsByFile.keep(
    file,
    new Set(Array.from(comments, ([, name]) => structuredClone(name!))),
  );
}

export function bundleOfEval(name: string): string {
  return findBundle(name, (file) => evalNamesIn(file).has(name));
}
