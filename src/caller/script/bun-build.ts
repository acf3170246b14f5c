// Bun applies the map of a `bun build --target=bun` bundle itself. Frames then name the original
// file, even where it was not shipped.
import { resolve } from "node:path";
import { readCode } from "../../shared/disk/look.js";
import { readMap } from "../maps.lazy.js";
import { mapUrlIn } from "../maps/comment.js";
import { findBundle } from "./bundle-search.js";

export function isBuiltByBun(code: string): boolean {
  return /^(#!.*\n)?\/\/ @bun/.test(code);
}

export function bundleOfMissingSource(source: string): string {
  return findBundle(source, (file) => {
    const code = readCode(file) ?? "";
    const map = isBuiltByBun(code) ? readMap(mapUrlIn(code) ?? `${file}.map`, file) : undefined;
    return map?.sources.some(({ directory, name }) => resolve(directory, name) === source) ?? false;
  });
}
