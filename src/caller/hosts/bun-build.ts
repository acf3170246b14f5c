// Bun applies the map of a `bun build --target=bun` bundle itself. Frames then name the original
// file, even where it was not shipped.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { mapUrlIn } from "../maps/comment.js";
import { readMapJson } from "../maps/map-file.js";
import { findBundle } from "./bundle-search.js";

export function bundleOfMissingSource(source: string): string {
  return findBundle(source, (file) => {
    const url =
      /^(#!.*\n)?\/\/ @bun/.test(readFileSync(file, "latin1")) && (mapUrlIn(file) ?? `${file}.map`);
    const map = url && readMapJson(url, file);
    return (
      !!map &&
      (map.json as { sources: string[] }).sources.some(
        (name) => resolve(map.directory, name) === source,
      )
    );
  });
}
