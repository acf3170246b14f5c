// Reads built output: which sources' calls it holds, and how those calls will find their files.
import { dirname, join, relative } from "node:path";
import { Imports, likelyImportsIn, mentionsLibrary } from "../analysis/imports.js";
import { sourcesIn, withoutTests } from "../analysis/sources.js";
import { SOURCE_FILE } from "../analysis/syntax/parse.js";
import {
  commentedSources,
  hasSameCalls,
  isMinified,
  looksBuilt,
  mappedSources,
  twinOf,
  twinPlacesOf,
} from "../caller/index.js";
import { findPackage, isLibraryFile } from "../root/package.js";
import { entriesOf, isDirectory, isFile, readCode } from "../shared/disk/look.js";
import { BIND, MENTION } from "../shared/formats/library.js";
import { sitesIn, type Site } from "../shared/formats/site.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { manifestIn, packageNameIn } from "../shared/layout/manifest.js";
import { isWithin } from "../shared/layout/paths.js";
import { quote } from "../shared/text/printable.js";
import { sourceOfSite } from "./sources.js";

/** A source whose calls are in a built file. */
export interface Unit {
  readonly source: string;
  readonly built: string;
  /** How its calls know their source. With "nothing", `source` is the built file itself. */
  readonly by: "plugin" | "map" | "comment" | "twin" | "nothing";
  /** What the map or the comment calls it. */
  readonly name?: string | undefined;
  /** Set if the built file has other sources too. */
  readonly isBundled?: boolean;
  readonly site?: Site;
  /** A directory of the project, and the one in the output that stands for it. */
  readonly from: string;
  readonly to: string;
}

/** The installed package that a traced copy was made from. */
function originalOf(copy: string, root: string, output: string): string | undefined {
  const { name, version } = manifestIn(copy) ?? {};
  if (typeof name !== "string") return undefined;
  // It may be the dependency of another package in the output.
  const siblings = Object.keys(
    manifestIn(copy.replace(/[\\/]node_modules[\\/].*/s, ""))?.dependencies ?? {},
  );
  const starts = [dirname(output), root];
  const users = siblings.flatMap((each) => findPackage(each, starts[0]!) ?? []);
  return [...starts, ...users]
    .map((from) => findPackage(name, from))
    .find(
      (found) =>
        found !== undefined && !isWithin(output, found) && manifestIn(found)?.version === version,
    );
}

/** A minifier may have inlined a function and left its file out of the map. */
function withImported(sources: string[]): Set<string> {
  const imports = new Imports();
  const all = new Set(sources);
  for (const file of all) {
    if (installedPackageOf(dirname(file)) !== undefined) continue;
    for (const specifier of likelyImportsIn(readCode(file) ?? "").filter((each) =>
      /^[.~#]|^@\//.test(each),
    ))
      all.add(imports.fileOf(specifier, file) ?? file);
  }
  return all;
}

export function refuseOutput(output: string, fault: string): never {
  throw new TypeError(`${quote(output)} ${fault}. Name the directory that the build wrote.`);
}

export function codeFilesIn(directory: string): string[] {
  return entriesOf(directory).flatMap((entry) => {
    const path = join(directory, entry.name);
    if (entry.isDirectory()) return codeFilesIn(path);
    return entry.isFile() && SOURCE_FILE.test(path) ? [path] : [];
  });
}

/** The code of a package that is copied whole, to `to`. */
export function unitsOfPackage(from: string, to: string): Unit[] {
  const files = sourcesIn(from, []).filter((file) => file.endsWith("js"));
  return withoutTests(files, from).map((source) => ({
    source,
    built: join(to, relative(from, source)),
    by: "twin",
    from,
    to,
  }));
}

export class OutputReader {
  /** The built files that use the library in a way that cannot be read, each with the reason. */
  readonly unreadable = new Map<string, string>();
  readonly #opaque: string[] = [];
  #hasSites = false;
  readonly #twinned = new Map<string, boolean>();
  readonly #originals = new Map<string, string | undefined>();
  readonly #root: string;
  readonly #output: string;

  constructor(root: string, output: string) {
    this.#root = root;
    this.#output = output;
  }

  unitsIn(built: string, code: string): Unit[] {
    const copy = installedPackageOf(dirname(built));
    const isTraced = copy !== undefined && isWithin(this.#output, copy) && copy !== this.#output;
    if (
      isTraced &&
      (!MENTION.test(code) || isLibraryFile(built) || packageNameIn(copy) === "from-root")
    )
      return [];
    if (isTraced && !this.#originals.has(copy))
      this.#originals.set(copy, originalOf(copy, this.#root, this.#output));
    const [from, to] = isTraced ? [this.#originals.get(copy), copy] : [this.#root, this.#output];
    if (from === undefined) {
      if (code.includes("from-root"))
        this.unreadable.set(built, "the installed package that it was copied from was not found");
      return [];
    }
    const original = isTraced ? join(from, relative(copy, built)) : built;
    const unit = { built, from, to };

    const sites = sitesIn(code);
    if (sites.length > 0) {
      this.#hasSites ||= !isTraced;
      const anchor = isTraced ? original : join(from, "index.js");
      return sites.flatMap((site): Unit[] => {
        const source = sourceOfSite(site, anchor);
        if (isFile(source)) return [{ ...unit, source, by: "plugin", site }];
        this.unreadable.set(built, `its source ${site.file} is not here`);
        return [];
      });
    }
    if (isTraced) return [{ ...unit, source: original, by: "twin" }];

    const isUsers = ([, source]: [string, string]): boolean =>
      !isLibraryFile(source) &&
      (installedPackageOf(dirname(source)) === undefined ||
        mentionsLibrary(readCode(source) ?? ""));
    const inMap = mappedSources(built, code);
    const mapped = inMap.filter(isUsers);
    if (mapped.length > 0) {
      const named = new Set(mapped.map(([, source]) => source));
      const inlined = isMinified(code)
        ? [...withImported([...named])].filter((each) => !named.has(each))
        : [];
      return [...mapped, ...inlined.map((source) => [undefined, source] as const)].map(
        ([name, source]) => ({
          ...unit,
          source,
          by: "map",
          name,
          isBundled: mapped.length + inlined.length > 1 || code.includes(BIND),
        }),
      );
    }
    // A bundle may be named after its entry too.
    const twin = code.includes(BIND) || !this.#mayHaveTwin(built) ? undefined : twinOf(built);
    const isCompiled = twin !== undefined && hasSameCalls(built, twin);
    const inComments = commentedSources(built, code);
    const commented = inComments.filter(isUsers);
    const isBundle =
      commented.length > 1 || (commented.length === 1 && !isCompiled && looksBuilt(built, code));
    if (
      isBundle &&
      !(isCompiled && commented.every(([name]) => readCode(twin)?.includes(`// ${name}`)))
    )
      return commented.map(([name, source]) => ({
        ...unit,
        source,
        by: "comment",
        name,
        isBundled: true,
      }));
    if (isCompiled) return [{ ...unit, source: twin, by: "twin", name: "" }];
    if (!code.includes(BIND)) return [{ ...unit, source: built, by: "nothing" }];
    if (!isLibraryFile(built) && inMap.length + inComments.length === 0) this.#opaque.push(built);
    return [];
  }

  /** The bundles that hold the library, and name none of their sources. With the plugin, such a file holds no call. */
  get opaque(): readonly string[] {
    return this.#hasSites ? [] : this.#opaque;
  }

  /** Most directories of a large output have no counterpart among the sources. */
  #mayHaveTwin(built: string): boolean {
    const directory = dirname(built);
    if (!this.#twinned.has(directory))
      this.#twinned.set(
        directory,
        twinPlacesOf(built).some(({ source }) => isDirectory(dirname(source))),
      );
    return this.#twinned.get(directory)!;
  }
}
