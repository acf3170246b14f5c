// What is known of a project's files: which are committed, ignored, included or excluded.
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { ignoreTestFor, type IgnoreTest } from "../../../library/project/ignored.js";
import { matcherOf } from "../../../library/project/rules.js";
import { runSync } from "../../../shared/disk/io.js";
import { realPath } from "../../../shared/disk/look.js";
import { physicalPath } from "../../../shared/disk/physical.js";
import { installedPackageOf } from "../../../shared/layout/installed.js";
import { ancestorsOf, isWithin, toPosix } from "../../../shared/layout/paths.js";
import { LocalCopies } from "../../analysis/index.js";

/** A pattern that is a path of the system, absolute or with `..`, as a gitignore pattern from the root. */
function fromRootOn(pattern: string, root: string): string | undefined {
  if (!isAbsolute(pattern) && !/^\.\.[\\/]/.test(pattern)) return undefined;
  const given = resolve(pattern);
  const path = [given, runSync(physicalPath(given))].find((each) => isWithin(root, each));
  return path && `/${toPosix(relative(root, path))}${pattern.endsWith("/") ? "/" : ""}`;
}

/** A gitignore pattern counts from the root, and from where the user stands. */
function excludeTestFor(patterns: readonly string[], root: string): (path: string) => boolean {
  if (patterns.length === 0) return () => false;
  const plain = patterns.filter((each) => fromRootOn(each, root) === undefined);
  const matchesHere = matcherOf(plain.map((each) => each.replace(/^\.\//, "/")));
  const matchesFromRoot = matcherOf(
    patterns.map((each) => fromRootOn(each, root) ?? each.replace(/^\.\//, "/")),
  );
  const cwd = process.cwd();
  return (path) =>
    (isWithin(root, path) && matchesFromRoot(toPosix(relative(root, path)))) ||
    (cwd !== root && isWithin(cwd, path) && matchesHere(toPosix(relative(cwd, path))));
}

export class Policy {
  readonly root: string;
  /** Nothing is taken from there. */
  readonly output: string | undefined;
  readonly ignores: IgnoreTest;
  readonly copies: LocalCopies;
  /** Whether `--exclude` matches a path. */
  readonly isExcluded: (path: string) => boolean;
  readonly #included: readonly string[];

  constructor(
    root: string,
    output?: string,
    included: readonly string[] = [],
    excluded: readonly string[] = [],
  ) {
    this.root = root;
    this.output = output;
    this.ignores = ignoreTestFor(root);
    this.copies = new LocalCopies(root);
    this.isExcluded = excludeTestFor(excluded, root);
    this.#included = included.flatMap((path) => [path, realPath(path)]);
  }

  /** Whether `--exclude` matches all that is in a directory. */
  isExcludedWhole(directory: string): boolean {
    return this.isExcluded(`${directory}${sep}any name`);
  }

  /** Git tracks the file. Where it tracks nothing or cannot be asked, all counts that is not ignored. */
  isCommitted(file: string): boolean {
    const tracked = this.ignores.tracked();
    if (tracked.size === 0) return !this.isIgnored(file, false);
    return tracked.has(this.originalOf(file)) && !this.isOverlooked(file);
  }

  /** Git tracks the file, but was told to overlook its changes. People do that to keep a local password in it. */
  isOverlooked(file: string): boolean {
    return this.ignores.tracked().get(this.originalOf(file))?.isOverlooked ?? false;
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
    if (this.isInstalled(path)) return false;
    return this.ignores.isIgnored(this.originalOf(path), isDirectory) || this.isOverlooked(path);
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

  /** Whether `--include` names this very path. */
  isIncluded(path: string): boolean {
    return this.#included.includes(path) || this.#included.includes(this.originalOf(path));
  }

  /** Whether `--include` names the path, or a directory around it. */
  isInIncluded(path: string): boolean {
    return this.#included.some((included) => isWithin(included, path));
  }

  holdsIncluded(directory: string): boolean {
    return this.#included.some((included) => isWithin(directory, dirname(included)));
  }
}
