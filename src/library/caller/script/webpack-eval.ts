// With devtool "eval", webpack wraps each module in an eval that ends in a sourceURL comment.
// Its frames have that URL and no file.
import { dirname } from "node:path";
import { readCode } from "../../../shared/disk/look.js";
import { DiskCache } from "../../../shared/disk/real-fs.js";
import { mappingOf, mapTo } from "../maps.lazy.js";
import type { MapSource } from "../maps/types.js";
import { findBundle } from "./bundle-search.js";
import type { RunningScript } from "./reading.js";

/** By bundle: each name that its evals have, with the name of that one's source. */
const evalsByFile = /* @__PURE__ */ new DiskCache<string, Map<string, string>>();

function readEvalNames(file: string): Map<string, string> {
  const code = readCode(file) ?? "";
  // A space becomes `_` in such a name. The module's key still has it.
  const keys = code.matchAll(/^(?:\/\*{3}\/ )?"(\.\.?\/[^"\s]* [^"\n]*)"[:(\n]/gm);
  const spaced = [...keys].flatMap(([, key]) => [key!, encodeURI(key!)]);
  const withSpaces = (name: string): string =>
    spaced.reduce((all, key) => all.split(key.replace(/ |%20/g, "_")).join(key), name);
  // The comments stand inside string literals, where a backslash or a quote ends them.
  const comments = code.matchAll(/\/\/# sourceURL=([^\\"\r\n]+)/g);
  // Copied, because a match keeps the whole text alive.
  const names = Array.from(comments, ([, name]) => Buffer.from(name!.trim()).toString());
  return evalsByFile.keep(file, new Map(names.map((name) => [name, withSpaces(name)])));
}

export function evalScript(name: string): RunningScript {
  // A miss is read again, since a development server rewrites its bundles.
  const file = findBundle(
    name,
    (each) => evalsByFile.get(each)?.has(name) || readEvalNames(each).has(name),
  );
  const named = (each: string): MapSource => ({ name: each, directory: dirname(file) });
  const sources = evalsByFile.get(file) ?? readEvalNames(file);
  const own = sources.get(name) ?? name;
  const others = Array.from(sources.values(), named).filter((each) => each.name !== own);
  return {
    file,
    read: () => ({
      kind: "map",
      mapping: mappingOf(file, mapTo(named(own), others)),
      positionOf: () => undefined,
    }),
  };
}
