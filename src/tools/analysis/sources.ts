// Which files of a project are its sources, and which of those are tests.
import { basename, dirname, join, relative } from "node:path";
import { scan } from "../../library/project/scan.js";
import { signOfBuild } from "../../shared/built/index.js";
import { runSync } from "../../shared/disk/io.js";
import { readCode } from "../../shared/disk/look.js";
import { SHIPPED_LIST } from "../../shared/formats/shipped.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { manifestAround } from "../../shared/layout/manifest.js";
import { isWithin } from "../../shared/layout/paths.js";
import { SCRIPT_FILE, SOURCE_FILE } from "../../shared/layout/suffixes.js";
import { likelyImportsIn } from "../../shared/text/imports.js";
import { mapUrlIn } from "../../shared/text/map-comment.js";
import { ImportResolver } from "./resolver.js";

/** The source files below a directory, without those in node_modules or in what `ship` wrote. */
export function sourcesIn(directory: string, ignoreFiles = [".gitignore"]): string[] {
  // No import can name a path that is not UTF-8.
  const names = runSync(scan(directory, ["node_modules/"], ignoreFiles, () => true));
  const shipped = names
    .filter((name) => name.endsWith(`/${SHIPPED_LIST}`))
    .map((name) => name.slice(0, -SHIPPED_LIST.length));
  return names
    .filter((name) => SOURCE_FILE.test(name) && !shipped.some((each) => name.startsWith(each)))
    .map((name) => join(directory, name));
}

/** Output is left to its sources, which are checked themselves. */
export function isWritten(file: string, text: string): boolean {
  return mapUrlIn(text) === undefined && signOfBuild(file) === undefined;
}

/** Whether a path, relative to its project or output, is named as tests are. */
export function isNamedLikeTest(path: string): boolean {
  return /(^|[\\/])(__tests__|__mocks__)[\\/]|^(src[\\/])?(tests?|e2e)[\\/]|[.-](test|spec)\.\w+$/.test(
    path,
  );
}

/** Whether a package.json starts a file, as its entry or a command. */
function isEntry(file: string): boolean {
  const { main, bin, exports, scripts } = manifestAround(dirname(file)) ?? {};
  const named = JSON.stringify([
    main,
    bin,
    exports,
    (scripts as { start?: unknown } | undefined)?.start,
  ]);
  return named.includes(`/${basename(file).replace(/\.\w+$/, ".")}`);
}

/** A name such as ab-test.ts says little, and a router may load the file without an import. */
export function seemsTest(file: string, top: string): boolean {
  const path = relative(top, file);
  if (!isWithin(top, file) || !isNamedLikeTest(path) || isEntry(file)) return false;
  const hasOnlyEnding = !isNamedLikeTest(path.replace(/-(test|spec)\.\w+$/, ".js"));
  return (
    !hasOnlyEnding ||
    /\b(describe|it|test|expect|assert)(\.\w+)?\)?\(|\b(node:test|vitest|jest)\b/.test(
      readCode(file) ?? "",
    )
  );
}

/** `files` lie below `top`. A test is named like one, and nothing that is no test imports it. */
export function withoutTests(files: readonly string[], top: string): string[] {
  const tests = new Set(files.filter((file) => seemsTest(file, top)));
  const resolver = new ImportResolver();
  const ahead = files.filter((file) => !tests.has(file));
  const stems = new Set(
    [...tests].flatMap((file) => [basename(dirname(file)), basename(file).replace(/\.\w+$/, "")]),
  );
  for (const file of tests.size > 0 ? ahead : []) {
    for (const specifier of likelyImportsIn(readCode(file) ?? "")) {
      if (!stems.has(basename(specifier).replace(SCRIPT_FILE, ""))) continue;
      const imported = resolver.fileOf(specifier, file);
      if (imported === undefined || !tests.has(imported)) continue;
      tests.delete(imported);
      ahead.push(imported);
    }
  }
  return files.filter((file) => !tests.has(file));
}

/** Whether code in this directory, given from its package, is data: it is copied, and runs elsewhere. */
export const holdsTemplates = (directory: string): boolean =>
  /(^|[\\/])_*(templates?(-[^\\/]*)?|fixtures?|scaffolds?|boilerplates?|skeletons?|blueprints?|stubs)_*([\\/]|$)/i.test(
    directory,
  );

/** Whether a file is named as a tool's settings are. */
export const isConfigFile = (file: string): boolean =>
  /\.conf(ig)?(\.\w+)*\.[cm]?[jt]s$|^\.\w+rc\.|^(gulp|grunt|knex|jake|plop)file\b|^\.pnpmfile\./i.test(
    basename(file),
  );

/** With the modules of the project that they import. */
export function withImported(sources: string[]): Set<string> {
  const resolver = new ImportResolver();
  const all = new Set(sources);
  for (const file of all) {
    if (installedPackageOf(dirname(file)) !== undefined) continue;
    for (const specifier of likelyImportsIn(readCode(file) ?? "").filter((each) =>
      /^[.~#]|^@\//.test(each),
    ))
      all.add(resolver.fileOf(specifier, file) ?? file);
  }
  return all;
}
