// Bun applies the map of a `bun build --target=bun` bundle itself. Frames then name the original
// file, even where it was not shipped.
import { resolve } from "node:path";
import { readCode } from "../../../shared/disk/look.js";
import { unlessLean } from "../../../shared/formats/lean.js";
import { isBuiltByBun, mapUrlIn } from "../../../shared/text/map-comment.js";
import { readMap } from "../maps.lazy.js";
import { findBundle } from "./bundle-search.js";

function hasSource(file: string, code: string, source: string): boolean {
  const map = readMap(mapUrlIn(code) ?? `${file}.map`, file);
  return map?.sources.some(({ directory, name }) => resolve(directory, name) === source) ?? false;
}

const isMappedTo = /* @__PURE__ */ unlessLean(hasSource);

export function bundleOfMissingSource(source: string): string {
  return findBundle(source, (file) => {
    const code = readCode(file) ?? "";
    return isBuiltByBun(code) && (isMappedTo?.(file, code, source) ?? true);
  });
}
