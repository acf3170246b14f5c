// Whether a named path is at fault, and how sure that is.
import { basename, dirname, extname, join, relative, sep } from "node:path";
import { ignoreTestFor, type IgnoreTest } from "../../library/project/ignored.js";
import { projectRootOf } from "../../library/root/search.js";
import { howSourceRuns, sourceOfProduct } from "../../shared/built/tools.js";
import { isFile, readCode, statOfGuess } from "../../shared/disk/look.js";
import { isApplication, manifestAround, packageAround } from "../../shared/layout/manifest.js";
import { ancestorsOf, isWithin } from "../../shared/layout/paths.js";
import { distance } from "../../shared/text/nearest.js";
import { LocalCopies } from "./copies.js";
import type { Fault } from "./fault.js";
import { Listing } from "./listing.js";
import { globIn, matchesOf, pathsNamedBy } from "./patterns.js";
import { productIn } from "./products.js";
import type { NamedPath } from "./reading.js";
import { holdsTemplates, isNamedLikeTest } from "./sources.js";
import { suggestsAbsence } from "./syntax/guards.js";
import { importsGlob } from "./table/functions.js";

export interface Verdict {
  readonly fault: Fault;
  /** A finding, and not a note. */
  readonly isSure: boolean;
}

const MOST_NAMESAKES = 50;

/** Files that a program or its operator makes. */
const STATE = /\.(log|db|sqlite3?|pid|sock|lock|tmp)$|^\.env($|\.)/;

/** Whether a missing name looks like a typo for the one that exists. */
function looksLikeTypo({ kind, path = "", nearest: near }: Fault): boolean {
  if (near === undefined || kind === "case") return kind === "case";
  const isNumbered = path.replace(/\d+/g, "") === near.replace(/\d+/g, "");
  const [given = "", found = ""] = [path, near].map((each) => each.toLowerCase());
  const same = [...given].findIndex((each, index) => each !== found[index]);
  const rests = [given, found].map((each) =>
    each.slice(same === -1 ? given.length : same).slice(0, 255),
  );
  return !isNumbered && distance(rests[0]!, rests[1]!) <= (basename(path).length > 8 ? 2 : 1);
}

export class PathChecker {
  readonly #root: string;
  readonly ignores: IgnoreTest;
  readonly #listings = new Map<string, Listing>();
  readonly #isStrict: boolean;
  readonly #packages = new Map<string, boolean>();
  readonly #copies: LocalCopies;

  /** With `isStrict`, what a function that is not known gets counts as read. */
  constructor(
    root: string,
    { ignores = ignoreTestFor(root), copies = new LocalCopies(root), isStrict = false } = {},
  ) {
    this.#isStrict = isStrict;
    this.#root = root;
    this.ignores = ignores;
    this.#copies = copies;
  }

  #isPackage(directory: string): boolean {
    if (!this.#packages.has(directory))
      this.#packages.set(directory, isFile(join(directory, "package.json")));
    return this.#packages.get(directory)!;
  }

  /** For a `fromRoot` that means the project's root, in a package that runs as a copy. The call is read in either. */
  #faultOfCopy({ base, path, use }: NamedPath): Fault | undefined {
    if (base.by !== "fromRoot" || base.markers) return undefined;
    const home = ancestorsOf(dirname(base.source)).find(
      (each) => isWithin(base.directory, each) && this.#isPackage(each),
    );
    if (home === undefined || home === this.#root) return undefined;
    const inside = relative(base.directory, path);
    const isInCopy = home === base.directory;
    const copy = isInCopy ? this.#copies.originalOf(home) && home : this.#copies.copyOf(home);
    const meant = join(this.#root, inside);
    const isMeant = !isInCopy || use === "written" || statOfGuess(meant) !== undefined;
    const isOwn = inside === "" ? isInCopy : statOfGuess(join(home, inside)) !== undefined;
    return copy && isMeant && !isOwn ? { kind: "copied", path: meant, package: copy } : undefined;
  }

  #listingOf(directory: string): Listing {
    const known = this.#listings.get(directory) ?? new Listing(directory);
    this.#listings.set(directory, known);
    return known;
  }

  /** Goes by the names that directories list, since a file system may ignore case. */
  #faultAt(base: string, path: string): Fault | undefined {
    let reached = ancestorsOf(base).find((directory) => isWithin(directory, path)) ?? dirname(path);
    let kind: Fault["kind"] | undefined;
    for (const part of relative(reached, path).split(sep).filter(Boolean)) {
      const listing = this.#listingOf(reached);
      // A directory that may be entered but not listed.
      if (listing.names.size === 0 && statOfGuess(path)) return undefined;
      const alike = listing.alike(part);
      const next = alike ?? listing.nearest(part);
      if (next === undefined) return { kind: "missing", path, nearest: kind && reached };
      if (next !== part) kind = alike === undefined || kind === "missing" ? "missing" : "case";
      reached = join(reached, next);
    }
    if (kind) return { kind, path, nearest: reached };
    return statOfGuess(path) ? undefined : { kind: "missing", path };
  }

  /** Nothing if the path is sound. */
  verdictOn(named: NamedPath): Verdict | undefined {
    const { at, base, use, path } = named;
    if (at.isExcused || use === "part") return undefined;
    const astray = isNamedLikeTest(relative(this.#root, at.file))
      ? undefined
      : this.#faultOfCopy(named);
    if (astray) return { fault: astray, isSure: true };
    if (named.isDirectoryForFile) return { fault: { kind: "directory", path }, isSure: true };
    if (use === "written") {
      const fault =
        named.makesParent === false ? this.#faultAt(base.directory, dirname(path)) : undefined;
      return fault && looksLikeTypo(fault) && !this.ignores.isIgnored(dirname(path))
        ? { fault, isSure: false }
        : undefined;
    }
    const product = productIn(named);
    if (product && (statOfGuess(path) || !this.ignores.isIgnored(path)))
      return {
        fault: { kind: "built", path, source: product.source },
        isSure: product.isSure && named.isSure && use === "read",
      };

    const [directory, glob] = globIn(named) ?? [];
    const fault = this.#faultAt(base.directory, directory ?? path);
    // Git ignores all of node_modules, but what a package lacks is missing all the same.
    const isIgnored = (): boolean =>
      base.by !== "fromPackage" && this.ignores.isIgnored(directory ?? path);
    if (!fault) {
      const isEmpty =
        glob !== undefined &&
        use === "read" &&
        !isIgnored() &&
        !(base.isRunning && howSourceRuns(base.source) !== "as written") &&
        matchesOf(directory!, glob).length === 0;
      if (isEmpty) return { fault: { kind: "unmatched", path }, isSure: false };
      const isMatched = glob !== undefined && importsGlob(readCode(at.file) ?? "");
      return isMatched ? { fault: { kind: "pattern", path }, isSure: false } : undefined;
    }
    const isCompleted =
      glob === undefined &&
      !statOfGuess(path) &&
      this.#listingOf(dirname(path)).hasStart(`${basename(path)}.`) &&
      pathsNamedBy(named).length > 0;
    const isMade = (base.isRunning || named.reader === "module") && sourceOfProduct(path);
    if (isCompleted || isMade) return undefined;
    if (isIgnored()) return this.#ifMisplaced(named, fault);
    return this.#weigh(named, fault);
  }

  #weigh(named: NamedPath, found: Fault): Verdict | undefined {
    const { at, base, path, reader } = named;
    const inner =
      base.by === "fromRoot"
        ? ancestorsOf(dirname(base.source)).filter(
            (each) => each !== base.directory && isWithin(base.directory, each),
          )
        : [];
    const holder = inner.find(
      (each) =>
        isFile(join(each, "package.json")) &&
        statOfGuess(join(each, relative(base.directory, found.path!))),
    );
    // What the build makes has another suffix among the sources, and a loader may add one.
    const nearSource =
      (base.isRunning || (reader !== "file" && extname(path) === "")) &&
      found.nearest?.replace(/\.\w+$/, extname(path));
    const isTypo = looksLikeTypo(nearSource ? { ...found, nearest: nearSource } : found);
    const isLikely = isTypo || holder !== undefined;
    const fault = holder
      ? { ...found, package: holder }
      : { ...found, ...this.#elsewhere(named, isTypo) };

    const isInTest = isNamedLikeTest(relative(this.#root, at.file));
    if (isInTest && suggestsAbsence(relative(base.directory, path)) && !isLikely) return undefined;
    if (named.use === "optional" || !named.isSure)
      return isLikely ? { fault, isSure: false } : this.#ifMisplaced(named, found);
    // Something that is not seen may make it.
    const mayBeMade =
      named.isInOutput ||
      // In a library, it is another project's.
      (base.by === "fromApp" && !isApplication(manifestAround(dirname(base.source)))) ||
      (base.isRunning &&
        howSourceRuns(base.source) !== "as written" &&
        !base.source.endsWith("js")) ||
      (reader === undefined && (isInTest || STATE.test(basename(path))));
    const mayDoWithout = named.isHandedOn && !this.#isStrict;
    return { fault, isSure: mayDoWithout ? isTypo : isLikely || !mayBeMade };
  }

  /** A file may be missing, as `.env` may. It gets a note if its package has that path in another directory. */
  #ifMisplaced({ at, base, path, pattern }: NamedPath, fault: Fault): Verdict | undefined {
    const inside = relative(base.directory, path);
    const isPlain = path === pattern && base.by !== "fromPackage" && !inside.startsWith("..");
    if (!isPlain || isNamedLikeTest(relative(this.#root, at.file))) return undefined;
    const near = ancestorsOf(dirname(base.source)).filter((each) => isWithin(this.#root, each));
    const others = this.#copies.filesNamed(basename(path)).filter((each) => {
      const place = relative(this.#root, dirname(each));
      const isOwn = packageAround(dirname(each)) === packageAround(dirname(base.source));
      return isOwn && !isNamedLikeTest(join(place, "x")) && !holdsTemplates(place);
    });
    const candidates = [...near, join(base.directory, "src")].map((each) => join(each, inside));
    const elsewhere = [...candidates, ...others].find(
      (each) => each !== path && each.endsWith(sep + inside) && isFile(each),
    );
    if (elsewhere === undefined) return undefined;
    return { fault: { kind: "missing", path: fault.path!, elsewhere }, isSure: false };
  }

  /** Where the project has a file of the missing one's name. For a typo, only the other function's place counts. */
  #elsewhere({ base, path }: NamedPath, isTypo: boolean): Pick<Fault, "elsewhere" | "namedBy"> {
    const namedBy = base.by === "fromHere" ? "fromRoot" : "fromHere";
    const start = namedBy === "fromRoot" ? projectRootOf(base.directory) : dirname(base.source);
    const other = join(start ?? base.directory, relative(base.directory, path));
    if (base.by !== "fromPackage" && other !== path && statOfGuess(other))
      return { elsewhere: other, namedBy };
    const namesakes = isTypo
      ? []
      : this.#copies.filesNamed(basename(path)).slice(0, MOST_NAMESAKES);
    const steps = (file: string): number => relative(path, file).split(sep).length;
    const [elsewhere] = namesakes
      .filter((each) => each !== path && isFile(each))
      .sort((a, b) => steps(a) - steps(b));
    return elsewhere === undefined ? {} : { elsewhere };
  }
}
