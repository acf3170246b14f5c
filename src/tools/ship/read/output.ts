// Reads built output: which sources' calls it holds, and how those calls will find their files.
import { dirname, join, relative } from "node:path";
import { sourcesOfBuilt } from "../../../library/caller/index.js";
import { findPackage } from "../../../library/root/package.js";
import { isLibraryFile } from "../../../shared/layout/own-files.js";
import { twinPlacesOf } from "../../../shared/built/index.js";
import { entriesOf, isDirectory, isFile, readCode } from "../../../shared/disk/look.js";
import { BIND, MENTION } from "../../../shared/formats/library.js";
import type { Site } from "../../../shared/formats/site.js";
import { installedPackageOf } from "../../../shared/layout/installed.js";
import { manifestIn, packageNameIn } from "../../../shared/layout/manifest.js";
import { isWithin } from "../../../shared/layout/paths.js";
import { isMinified } from "../../../shared/text/map-comment.js";
import { quote } from "../../../shared/text/printable.js";
import {
  likelyImportsIn,
  mentionsLibrary,
  sourcesIn,
  withImported,
  withoutTests,
} from "../../analysis/index.js";
import { sourceOfSite, writtenSitesIn } from "./sources.js";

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
  /** The package that it goes with, unless it is the application's. */
  readonly owner?: string | undefined;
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

export function refuseOutput(output: string, fault: string): never {
  throw new TypeError(`${quote(output)} ${fault}. Name the directory that the build wrote.`);
}

/** What is at or below a path, but for directories. Links are not followed. */
export function filesIn(path: string): string[] {
  if (!isDirectory(path)) return isFile(path) ? [path] : [];
  return entriesOf(path).flatMap((entry) => {
    if (entry.isDirectory()) return filesIn(join(path, entry.name));
    return entry.isFile() ? [join(path, entry.name)] : [];
  });
}

/** The code of an installed package, which goes whole. */
export function unitsOfPackage(owner: string): Unit[] {
  const files = sourcesIn(owner, []).filter((file) => file.endsWith("js"));
  return withoutTests(files, owner).map((source) => ({
    source,
    built: source,
    by: "twin",
    from: owner,
    to: owner,
    owner,
  }));
}

function isUser(source: string): boolean {
  const isOwn = installedPackageOf(dirname(source)) === undefined;
  return !isLibraryFile(source) && (isOwn || mentionsLibrary(readCode(source) ?? ""));
}

/** from-root/chdir names our functions in its messages. A bundle of it that imports no other entry has no call. */
function holdsOnlyChdir(code: string): boolean {
  const importsUs = likelyImportsIn(code).some((each) =>
    /^from-root(\/path|\/project)?$/.test(each),
  );
  return code.includes("No project root found") && !code.includes(BIND) && !importsUs;
}

export class OutputReader {
  /** The built files that use the library in a way that cannot be read, each with the reason. */
  readonly unreadable = new Map<string, string>();
  /** The bundles that hold the library, and name none of their sources. */
  readonly opaque: string[] = [];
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
    const isTraced =
      copy !== undefined &&
      this.#output !== this.#root &&
      isWithin(this.#output, copy) &&
      copy !== this.#output;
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

    const sites = writtenSitesIn(code);
    if (isTraced && sites.length === 0) return [{ ...unit, source: original, by: "twin" }];

    const anchor = isTraced ? original : join(from, "index.js");
    const placed = sites.map((site) => ({ name: site.file!, source: sourceOfSite(site, anchor) }));
    const mayHaveSource =
      mentionsLibrary(code) || /^\/[/*]/m.test(code) || this.#mayHaveTwin(built);
    const { by, origins } = mayHaveSource
      ? sourcesOfBuilt(built, code, placed)
      : { by: "nothing" as const, origins: [] };
    if (by === "plugin")
      return placed.flatMap(({ name, source }, at): Unit[] => {
        if (isFile(source)) return [{ ...unit, source, by, site: sites[at]! }];
        this.unreadable.set(built, `its source ${name} is not here`);
        return [];
      });

    const found = origins.filter(({ source }) => isFile(source));
    const users = found.filter(({ source }) => isUser(source));
    if (users.length > 0 && (by === "map" || by === "comment" || by === "twin")) {
      // A minifier may have inlined a function and left its file out of the map.
      const named = new Set(users.map(({ source }) => source));
      const all = by === "map" && isMinified(code) ? [...withImported([...named])] : [];
      const inlined = all.filter((source) => !named.has(source)).map((source) => ({ source }));
      const isBundled =
        by === "comment" || users.length + inlined.length > 1 || code.includes(BIND);
      return [...users, ...inlined].map((origin) => ({ ...unit, ...origin, by, isBundled }));
    }
    if (holdsOnlyChdir(code)) return [];
    if (!code.includes(BIND)) return [{ ...unit, source: built, by: "nothing" }];
    if (!isLibraryFile(built) && found.length === 0) this.opaque.push(built);
    return [];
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
