// With devtool "eval", webpack wraps each module in an eval that ends in a sourceURL comment.
// Its frames have that URL and no file.
import { readFileSync } from "node:fs";
import { Cache } from "../../shared/cache.js";
import type { Frame } from "../frame.js";
import { followMaps } from "../maps/chain.js";
import { findBaseless } from "../maps/source-name.js";
import { sourceFile, type Script } from "../script.js";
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

const scripts = new Cache<string, Script>();

export function evalScript(name: string, frame: Frame): Script {
  const key = `${name}\0${frame.getScriptHash?.()}`; // two bundles may both have a ./src/index.js
  const known = scripts.get(key);
  if (known) return known;
  const bundle = findBundle(name, (file) => evalNamesIn(file).has(name));
  const file = findBaseless(name, bundle);
  const source = followMaps(bundle, file === undefined ? undefined : { file, at: () => undefined });
  return scripts.keep(key, { running: sourceFile(bundle), source: sourceFile(source) });
}
