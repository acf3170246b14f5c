// Which files may leave the project.
import { basename, dirname, relative, sep } from "node:path";
import { LocalCopies } from "../../analysis/index.js";
import { ignoreTestFor, type IgnoreTest } from "../../project/ignored.js";
import { matcherOf } from "../../project/rules.js";
import { entriesOf, realPath, statOfGuess } from "../../shared/disk/look.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { ancestorsOf, isWithin, toPosix, withSeparator } from "../../shared/layout/paths.js";
import { holdsSecrets, looksLikeKey } from "./secrets.js";

/** A file, an empty directory, or a link that was not followed. */
export interface TakenEntry {
  /** The name by which it was reached, and where that leads. */
  readonly path: string;
  readonly real: string;
  readonly kind: "file" | "directory" | "link";
}

export interface Taken {
  readonly entries: TakenEntry[];
  readonly leftOut: { path: string; why: string }[];
  /** Databases that may be open. */
  readonly refused: string[];
}

export interface TakeOptions {
  /** Whether a path goes although git ignores it, as built code does. */
  readonly isBuilt?: (path: string) => boolean;
  /** Whether a path is passed over without a word. By default, node_modules is. */
  readonly skips?: (path: string) => boolean;
  /** Set where no code is sure to need the files, so that only committed ones go. */
  readonly isGuess?: boolean;
  /** Set if a link within what is taken is to be given as a link. */
  readonly keepsLinks?: boolean;
}

export const SECRET = "it may hold secrets. --include takes it, if it names this very file";
export const UNCOMMITTED = "it is not committed. --include takes it";
export const IGNORED = "git ignores it. --include takes it";

export const OPEN_DATABASE =
  "a journal lies beside this SQLite file, so it may be open. Close the database, which removes that";

/** While one of these is beside it, a SQLite file is not the whole database. */
export const JOURNALS = ["-wal", "-journal"];

export class Policy {
  readonly ignores: IgnoreTest;
  readonly copies: LocalCopies;
  readonly #root: string;
  readonly #output: string | undefined;
  readonly #included: readonly string[];
  /** Whether `--exclude` matches a path. */
  readonly isExcluded: (path: string) => boolean;

  /** Nothing is taken from `output`. */
  constructor(
    root: string,
    output?: string,
    included: readonly string[] = [],
    excluded: readonly string[] = [],
  ) {
    this.#root = root;
    this.#output = output;
    this.#included = included.flatMap((path) => [path, realPath(path)]);
    this.ignores = ignoreTestFor(root);
    this.copies = new LocalCopies(root);
    const matches = matcherOf(excluded.map((each) => each.replace(/^\.\//, "/")));
    const starts = excluded.length > 0 ? [...new Set([root, process.cwd()])] : [];
    this.isExcluded = (path) =>
      starts.some((start) => isWithin(start, path) && matches(toPosix(relative(start, path))));
  }

  /** Git tracks the file. Where it tracks nothing or cannot be asked, all counts that is not ignored. */
  isCommitted(file: string): boolean {
    const tracked = this.ignores.tracked();
    return tracked.size > 0 ? tracked.has(this.originalOf(file)) : !this.isIgnored(file, false);
  }

  /** The path itself, unless it lies in a copy of one of the project's own packages. */
  originalOf(path: string): string {
    const copy = installedPackageOf(path);
    const original = copy && this.copies.originalOf(copy);
    return original ? original + path.slice(copy.length) : path;
  }

  /** Whether it is somebody else's, and so under none of the project's rules. */
  isInstalled(path: string): boolean {
    return installedPackageOf(this.originalOf(path)) !== undefined;
  }

  isIgnored(path: string, isDirectory?: boolean): boolean {
    return !this.isInstalled(path) && this.ignores.isIgnored(this.originalOf(path), isDirectory);
  }

  /** The outermost directory around a file that git ignores as a whole. */
  ignoredAround(file: string): string | undefined {
    const above = ancestorsOf(dirname(file));
    const kept = above.findIndex((each) => !this.isIgnored(each, true));
    // What lies around a copy is no part of the project.
    return above
      .slice(0, kept)
      .findLast((each) => installedPackageOf(each) === installedPackageOf(file));
  }

  isIncluded(path: string): boolean {
    return this.#included.includes(path) || this.#included.includes(this.originalOf(path));
  }

  /** `real` is where `path` leads. */
  #objectionTo(
    path: string,
    real: string,
    isDirectory: boolean,
    { isBuilt, isGuess }: TakeOptions,
  ): string | undefined {
    const both = path === real ? [path] : [path, real];
    const { top } = this.ignores;
    if (isDirectory && installedPackageOf(path) === undefined && isWithin(real, this.#root))
      return "it is, or holds, the whole root";
    if (
      both.some((each) =>
        `${isWithin(top, each) ? each.slice(top.length) : each}${sep}`.includes(`${sep}.git${sep}`),
      )
    )
      return "it is git's own";
    if (this.#output !== undefined && isWithin(this.#output, real))
      return "it is in the output already";
    if (both.some((each) => this.isIncluded(each)) || this.isInstalled(real)) return undefined;
    const isIgnored = both.some((each) => this.isIgnored(each, isDirectory));
    const isPrivate = !isDirectory && (isIgnored || (isGuess && !this.ignores.tracked().has(real)));
    if (both.some((each) => holdsSecrets(each) || (isPrivate && looksLikeKey(each)))) return SECRET;
    if (both.some((each) => this.#included.some((included) => isWithin(included, each))))
      return undefined;
    // A link that the build has made goes by what it leads to.
    const isMadeLink = real !== path && isBuilt?.(path) && !this.isIgnored(real, isDirectory);
    if (isIgnored && !isBuilt?.(real) && !isMadeLink) return IGNORED;
    if (
      isGuess &&
      !isDirectory &&
      isWithin(this.#root, real) &&
      !this.isCommitted(real) &&
      !isBuilt?.(real)
    )
      return UNCOMMITTED;
    // A linked package may be anywhere, but a link in the project is not followed out of it.
    const leaves =
      real !== path &&
      !isWithin(top, real) &&
      !isBuilt?.(real) &&
      installedPackageOf(real) === undefined;
    return leaves ? "it is a symlink that leads out of the project. --include takes it" : undefined;
  }

  /** All that is at or below `start`, which exists. */
  take(start: string, manner: TakeOptions = {}): Taken {
    const { skips = (path) => basename(path) === "node_modules", keepsLinks } = manner;
    const taken: Taken = { entries: [], leftOut: [], refused: [] };
    const whole = statOfGuess(start) ? realPath(start) : start;

    const visit = (
      path: string,
      real: string,
      type: Type | undefined,
      above: readonly string[],
      has: (name: string) => boolean,
    ): void => {
      const isDirectory = type?.isDirectory() ?? false;
      if (manner.isGuess && !isDirectory && this.isExcluded(path)) return;
      if (manner.isGuess && isDirectory && this.isExcluded(path + sep + "any name")) return;
      const why =
        !isDirectory && !type?.isFile()
          ? "it is no file or directory"
          : above.includes(real)
            ? "it is a symlink that leads in a circle"
            : this.#objectionTo(path, real, isDirectory, manner);
      // Something in it may still be included.
      const holdsIncluded =
        isDirectory &&
        why?.includes("--include") &&
        this.#included.some((included) => isWithin(path, dirname(included)));
      if (why !== undefined && !holdsIncluded) return void taken.leftOut.push({ path, why });
      if (!isDirectory) {
        const database = basename(real).replace(/-(wal|shm|journal)$/, "");
        if (!JOURNALS.some((end) => has(database + end)) || !has(database))
          taken.entries.push({ path, real, kind: "file" });
        else if (manner.isGuess) taken.leftOut.push({ path, why: OPEN_DATABASE });
        else taken.refused.push(withSeparator(dirname(path)) + database);
        return;
      }
      const listed = entriesOf(path);
      const names = new Set(listed.map(({ name }) => name));
      const inside = listed.filter(({ name }) => !skips(withSeparator(path) + name));
      if (inside.length === 0) taken.entries.push({ path, real, kind: "directory" });
      const onTheWay = [...above, real];
      for (const entry of inside) {
        const each = withSeparator(path) + entry.name;
        if (!entry.isSymbolicLink()) {
          visit(each, withSeparator(real) + entry.name, entry, onTheWay, (name) => names.has(name));
          continue;
        }
        const stats = statOfGuess(each);
        const target = stats ? realPath(each) : each;
        if (stats && keepsLinks && isWithin(whole, target))
          taken.entries.push({ path: each, real: target, kind: "link" });
        else visit(each, target, stats, onTheWay, isBeside(target));
      }
    };
    visit(start, whole, statOfGuess(start), [], isBeside(whole));
    return taken;
  }
}

interface Type {
  isFile(): boolean;
  isDirectory(): boolean;
}

const isBeside = (path: string) => (name: string) =>
  statOfGuess(withSeparator(dirname(path)) + name) !== undefined;
