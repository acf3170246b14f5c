// Which files import a module, or may use the library.
import { basename, dirname, extname } from "node:path";
import { isLibraryFile } from "../../shared/layout/own-files.js";
import { readCode } from "../../shared/disk/look.js";
import { MENTION } from "../../shared/formats/library.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { dependsOnLibrary, manifestIn } from "../../shared/layout/manifest.js";
import { SCRIPT_FILE } from "../../shared/layout/suffixes.js";
import type { ImportResolver } from "./resolver.js";

const stemOf = (path: string): string =>
  basename(path, SCRIPT_FILE.test(path) ? extname(path) : "");

/** Those of `files`, each given with its likely imports, that import one of `targets`. */
export function importersOf(
  targets: ReadonlySet<string>,
  files: Iterable<[string, readonly string[]]>,
  resolver: ImportResolver,
): string[] {
  const stems = new Set(
    [...targets].flatMap((file) =>
      stemOf(file) === "index" ? ["index", basename(dirname(file)), ".", ".."] : [stemOf(file)],
    ),
  );
  // A relative import ends in its file's name. Any other has to be looked up.
  const mayLead = (specifier: string): boolean =>
    !specifier.startsWith(".") || stems.has(stemOf(specifier));
  return [...files]
    .filter(([file, specifiers]) =>
      specifiers.some((each) => mayLead(each) && targets.has(resolver.fileOf(each, file) ?? "")),
    )
    .map(([file]) => file);
}

export const mentionsLibrary = (text: string): boolean =>
  MENTION.test(text) || /["']from-root["'/]/.test(text);

/** Whether a file may have one of our functions to give, going by its text and its package. */
export function mayUseLibrary(file: string): boolean {
  const installed = installedPackageOf(dirname(file));
  const isUser = installed !== undefined && dependsOnLibrary(manifestIn(installed));
  return !isLibraryFile(file) && (isUser || mentionsLibrary(readCode(file) ?? ""));
}
