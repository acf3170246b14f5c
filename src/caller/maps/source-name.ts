// Turns the names in a source map into files on disk.
import { dirname, resolve } from "node:path";
import { isFile } from "../../shared/stat.js";
import { absolutePathOf, isBaseless, spellings } from "../script-name.js";
import { findLocalFile } from "./map-file.js";

/** `directory` is the map's, and `compiled` the file that the map belongs to. */
export function findSource(
  name: string,
  sourceRoot: string,
  directory: string,
  compiled: string,
): string | undefined {
  const standsAlone = !sourceRoot || isBaseless(name) || name.startsWith("file:");
  const full = standsAlone ? name : `${sourceRoot.replace(/\/$/, "")}/${name}`;
  if (isBaseless(full)) return findBaseless(full, compiled);
  const found = findLocalFile(full, directory);
  return (
    found ?? (!standsAlone && absolutePathOf(name) ? findLocalFile(name, directory) : undefined)
  );
}

/** A name with no base belongs to the nearest directory above the bundle under which it exists. */
export function findBaseless(name: string, bundle: string): string | undefined {
  const path = name
    .replace(/^[^:]+:\/\/(@[^/]+\/)?[^/]*\//, "") // the scheme, and a package's name as namespace
    .replace(/^(\([^/]*\)\/(?=\.)|\[project\]\/)/, "") // a webpack layer, or Turbopack's base
    .replace(/(\0|%00|\u200b|%E2%80%8B)(?=[#?])/g, ""); // how webpack escapes these two
  const forms = spellings(path);
  for (let directory = dirname(bundle); ; directory = dirname(directory)) {
    // dist/index.js, made from ./index.js, is not its own source.
    const found = forms
      .map((form) => resolve(directory, form))
      .find((file) => file !== bundle && isFile(file));
    if (found !== undefined || directory === dirname(directory)) return found;
  }
}
