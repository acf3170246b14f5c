// With devtool "eval", webpack wraps each module in an eval that ends in a sourceURL comment.
// Its frames have that URL and no file.
import { dirname } from "node:path";
import { readCode } from "../../shared/disk/look.js";
import { DiskCache } from "../../shared/disk/real-fs.js";
import { mappingOf, mapTo } from "../maps.lazy.js";
import type { Named } from "../maps/source-map.js";
import { findBundle } from "./bundle-search.js";
import type { Script } from "./reading.js";

const evalsByFile = new DiskCache<string, Set<string>>();

function readEvalNames(file: string): Set<string> {
  // The comments stand inside string literals, where a backslash or a quote ends them.
  const comments = (readCode(file) ?? "").matchAll(/\/\/# sourceURL=([^\\"\s]+)/g);
  // Copied, because a match keeps the whole text alive.
  const names = Array.from(comments, ([, name]) => Buffer.from(name!).toString());
  return evalsByFile.keep(file, new Set(names));
}

export function evalScript(name: string): Script {
  // A miss is read again, since a development server rewrites its bundles.
  const file = findBundle(
    name,
    (each) => evalsByFile.get(each)?.has(name) || readEvalNames(each).has(name),
  );
  const named = (each: string): Named => ({ name: each, directory: dirname(file) });
  const others = Array.from(evalsByFile.get(file) ?? [], named).filter(
    (each) => each.name !== name,
  );
  return {
    file,
    read: () => ({
      kind: "map",
      mapping: mappingOf(file, mapTo(named(name), others)),
      positionOf: () => undefined,
    }),
  };
}
