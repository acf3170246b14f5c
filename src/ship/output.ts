// Reads built output: which sources' calls it holds, and how those calls will find their files.
import { dirname, join, relative } from "node:path";
import {
  hasSameCalls,
  isMinified,
  mappedSources,
  specifiersIn,
  twinOf,
  usersBehind,
} from "../caller/index.js";
import { placeSite } from "../resolve/site.js";
import { findPackage, isLibraryFile } from "../root/package.js";
import { isFile, readCode } from "../shared/disk/look.js";
import { BIND, MENTION } from "../shared/formats/library.js";
import { sitesIn, type Site } from "../shared/formats/site.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { manifestIn, packageNameIn } from "../shared/layout/manifest.js";
import { isWithin } from "../shared/layout/paths.js";

/** A source whose calls are in a built file. */
export interface Unit {
  readonly source: string;
  readonly built: string;
  /** Set if a plugin bound its calls, which then look where the source was. */
  readonly site?: Site;
  /** A directory of the project, and the one in the output that stands for it. */
  readonly from: string;
  readonly to: string;
  /** Set if `source` is the built file itself, since nothing says what it was made from. */
  readonly isSourceUnknown?: true;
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

function localImportsOf(file: string): string[] {
  return specifiersIn(readCode(file) ?? "").filter((specifier) => /^[.~#]|^@\//.test(specifier));
}

export class OutputReader {
  /** The built files that use the library in a way that cannot be read, each with the reason. */
  readonly unreadable = new Map<string, string>();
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
      const anchor = isTraced ? original : join(from, "index.js");
      return sites.flatMap((site) => {
        const source = placeSite(site, anchor, anchor).start.file;
        if (isFile(source)) return [{ ...unit, source, site }];
        this.unreadable.set(built, `its source ${site.file} is not here`);
        return [];
      });
    }
    if (isTraced) return [{ ...unit, source: original }];

    const sources = mappedSources(built, code).filter((file) => !isLibraryFile(file));
    if (sources.length > 0) {
      // A minifier may have inlined a function and left its file out of the map.
      const inlined = isMinified(code)
        ? sources.flatMap((file) => usersBehind(file, localImportsOf(file)) ?? [])
        : [];
      return [...new Set([...sources, ...inlined])].map((source) => ({ ...unit, source }));
    }
    if (code.includes(BIND)) {
      this.unreadable.set(
        built,
        "it is a bundle that was built with neither the plugin nor a source map",
      );
      return [];
    }
    // A bundle may be named after its entry too.
    const named = twinOf(built);
    const twin = named !== undefined && hasSameCalls(built, named) ? named : undefined;
    return [
      twin === undefined
        ? { ...unit, source: built, isSourceUnknown: true }
        : { ...unit, source: twin },
    ];
  }
}
