// Which files an import of one's own code means, in the project or in a plan.
import { dirname, join, relative } from "node:path";
import { spellings } from "../../caller/index.js";
import { isFile } from "../../shared/disk/look.js";
import { manifestIn, type Manifest } from "../../shared/layout/manifest.js";
import { ancestorsOf, toPosix } from "../../shared/layout/paths.js";
import { textsIn } from "./manifests.js";

export interface Disk {
  isFile(path: string): boolean;
  manifestIn(directory: string): Manifest | undefined;
}

export const PROJECT: Disk = { isFile, manifestIn };

const SUFFIXES = [".js", ".json", ".node", ".cjs", ".mjs", ".ts", ".tsx", ".jsx"];

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** The relative import that leads from one file to another. */
export const specifierOf = (file: string, importer: string): string =>
  `./${toPosix(relative(dirname(importer), file))}`.replace(/^\.\/(?=\.\.\/)/, "");

/** The file that a relative import from a directory means to Node, or else to a loader of TypeScript. */
export function fileMeant(specifier: string, from: string, disk: Disk): string | undefined {
  const asFile = (path: string): string | undefined =>
    [path, ...SUFFIXES.map((suffix) => path + suffix), path.replace(/\.([cm]?)js$/, ".$1ts")].find(
      (each) => disk.isFile(each),
    );
  for (const spelling of spellings(specifier)) {
    const path = join(from, spelling);
    const file = /(^|\/)\.{0,2}$/.test(spelling) ? undefined : asFile(path);
    if (file !== undefined) return file;
    const { main } = disk.manifestIn(path) ?? {};
    const inside = typeof main === "string" ? [main, `${main}/index`, "index"] : ["index"];
    const entry = inside.map((name) => asFile(join(path, name))).find(Boolean);
    if (entry !== undefined) return entry;
  }
  return undefined;
}

/** What a table such as `imports` gives for a key, under any condition that is for running. */
function targetsIn(table: unknown, key: string): string[] {
  const running = (target: unknown): string[] =>
    textsIn(target).filter((each) => !/\.d\.[cm]?ts$/.test(each));
  const entries = Object.entries((table ?? {}) as Record<string, unknown>);
  const exact = entries.find(([name]) => name === key);
  if (exact) return running(exact[1]);
  for (const [name, target] of entries.sort(([a], [b]) => b.indexOf("*") - a.indexOf("*"))) {
    const [start = "", end] = name.split("*");
    if (end !== undefined && key.startsWith(start) && key.endsWith(end))
      return running(target).map((each) =>
        each.replaceAll("*", () => key.slice(start.length, key.length - end.length)),
      );
  }
  return [];
}

/**
 * What the nearest package.json makes of a `#` import, or of its own name: imports from its directory.
 * Nothing for any other import.
 */
export function redirected(
  specifier: string,
  from: string,
  disk: Disk,
): { home: string; targets: string[] } | undefined {
  const home = ancestorsOf(from).find((each) => disk.isFile(join(each, "package.json")));
  const { name, imports, exports } = (home !== undefined && disk.manifestIn(home)) || {};
  if (home === undefined) return undefined;
  if (specifier.startsWith("#")) return { home, targets: targetsIn(imports, specifier) };
  if (!exports || typeof name !== "string" || !`${specifier}/`.startsWith(`${name}/`))
    return undefined;
  const isTable =
    typeof exports === "object" && Object.keys(exports).some((key) => key.startsWith("."));
  return {
    home,
    targets: targetsIn(isTable ? exports : { ".": exports }, `.${specifier.slice(name.length)}`),
  };
}

/** The files of one's own that `importer` may get for an import. */
export function filesMeant(specifier: string, importer: string, disk: Disk): string[] {
  const from = dirname(importer);
  const { home = from, targets = [] } = isRelative(specifier)
    ? { targets: [specifier] }
    : (redirected(specifier, from, disk) ?? {});
  return targets.filter(isRelative).flatMap((target) => fileMeant(target, home, disk) ?? []);
}
