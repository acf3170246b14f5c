// What is known of a project's files: which are committed, ignored, included or excluded.
import fs from "node:fs";
import { dirname, join, sep } from "node:path";
import type { TrackedFile } from "../../../library/project/git-index.js";
import { ignoreTestFor, type IgnoreTest } from "../../../library/project/ignored.js";
import { scan } from "../../../library/project/scan.js";
import { runSync } from "../../../shared/disk/io.js";
import { isFile, readBytes, realPath } from "../../../shared/disk/look.js";
import { installedPackageOf } from "../../../shared/layout/installed.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import { builtin } from "../../../shared/process/runtime.js";
import { LocalCopies } from "../../analysis/index.js";
import { exclusionTestFor } from "./exclusion.js";

/** Whether a file holds what git has stored under `hash`. A checkout may have changed its line ends. */
function hasContent(file: string, hash: string): boolean {
  if (!isFile(file)) return false;
  const isLink = fs.lstatSync(file).isSymbolicLink();
  const bytes = isLink ? fs.readlinkSync(file, "buffer") : readBytes(file);
  const hashOf = (content: Buffer): string =>
    builtin("node:crypto")
      .createHash(hash.length === 40 ? "sha1" : "sha256")
      .update(`blob ${content.length}\0`)
      .update(content)
      .digest("hex");
  const withUnixEnds = (): Buffer =>
    Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1");
  return hashOf(bytes) === hash || (!bytes.includes(0) && hashOf(withUnixEnds()) === hash);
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
  readonly #overlooked = new Map<string, boolean>();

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
    this.isExcluded = exclusionTestFor(excluded, root);
    this.#included = included.flatMap((path) => [path, realPath(path)]);
  }

  /** Whether `--exclude` matches all that is in a directory. */
  isExcludedWhole(directory: string): boolean {
    return this.isExcluded(`${directory}${sep}any name`);
  }

  /** Whether git can say what is committed. It cannot where it is missing, or tracks nothing yet. */
  knowsCommits(): boolean {
    return this.ignores.tracked().size > 0;
  }

  /** The files below the root that git tracks. Where it cannot say, those that no rule ignores. */
  projectFiles(): string[] {
    if (this.knowsCommits()) return [...this.ignores.tracked().keys()];
    const names = runSync(scan(this.root, ["node_modules/"], [".gitignore"], () => true));
    return names.map((name) => join(this.root, name));
  }

  #trackedAs(file: string): TrackedFile | undefined {
    const { ignores, root } = this;
    const original = this.originalOf(file);
    if (isWithin(root, original)) return ignores.tracked().get(original);
    return isWithin(ignores.top, original)
      ? ignores.trackedInRepository().get(original)
      : undefined;
  }

  /** Git tracks the file. Where it cannot say, all counts that is not ignored. */
  isCommitted(file: string): boolean {
    if (!this.knowsCommits()) return !this.isIgnored(file, false);
    return this.#trackedAs(file) !== undefined && !this.isOverlooked(file);
  }

  /** The file has changes that git was told to overlook. People do that to keep a local password in it. */
  isOverlooked(file: string): boolean {
    const tracked = this.#trackedAs(file);
    if (!tracked || !("hash" in tracked)) return false;
    if (!this.#overlooked.has(file)) this.#overlooked.set(file, !hasContent(file, tracked.hash));
    return this.#overlooked.get(file)!;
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
