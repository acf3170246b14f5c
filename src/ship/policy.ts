// Which files may leave the project.
import { basename, dirname, join, relative, sep } from "node:path";
import { ignoreTestFor, type IgnoreTest } from "../project/ignored.js";
import { entriesOf, realPath, statOfGuess } from "../shared/disk/look.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { isWithin } from "../shared/layout/paths.js";

export interface Taken {
  /** Files and empty directories, under the names by which they were reached. */
  readonly paths: string[];
  readonly leftOut: { path: string; why: string }[];
}

export class Policy {
  readonly #root: string;
  readonly #output: string;
  readonly #included: readonly string[];
  readonly #ignores: IgnoreTest;

  constructor(root: string, output: string, included: readonly string[] = []) {
    this.#root = root;
    this.#output = output;
    this.#included = included.flatMap((path) => [path, realPath(path)]);
    this.#ignores = ignoreTestFor(root);
  }

  isIgnored(path: string): boolean {
    return installedPackageOf(path) === undefined && this.#ignores.isIgnored(path);
  }

  /** `real` is where `path` leads. */
  #objectionTo(path: string, real: string): string | undefined {
    const both = [path, real];
    if (isWithin(real, this.#root)) return "it is, or holds, the whole root";
    if (both.some((each) => relative(this.#ignores.top, each).split(sep).includes(".git")))
      return "it is git's own";
    if (isWithin(this.#output, real)) return "it is in the output already";
    if (both.some((each) => this.#included.some((included) => isWithin(included, each))))
      return undefined;
    if (installedPackageOf(real) !== undefined) return undefined;
    const isSecret = both.some((each) =>
      /^\.env($|\.(?!example|sample|template))/.test(basename(each)),
    );
    if (isSecret) return "it may hold secrets. --include takes it";
    if (both.some((each) => this.isIgnored(each))) return "git ignores it. --include takes it";
    // A linked package may be anywhere, but a link in the project is not followed out of it.
    const leaves = !isWithin(this.#ignores.top, real) && real !== path;
    return leaves ? "it is a symlink that leads out of the project. --include takes it" : undefined;
  }

  /** All that is at or below `path`, which exists. Symlinks are followed. */
  take(path: string): Taken {
    const taken: Taken = { paths: [], leftOut: [] };
    const visit = (each: string, above: readonly string[]): void => {
      const stats = statOfGuess(each);
      const real = stats ? realPath(each) : each;
      const why =
        !stats || (!stats.isFile() && !stats.isDirectory())
          ? "it is no file or directory"
          : above.includes(real)
            ? "it is a symlink that leads in a circle"
            : this.#objectionTo(each, real);
      // Something in it may still be included.
      const holdsIncluded =
        stats?.isDirectory() &&
        why?.includes("--include") &&
        this.#included.some((included) => isWithin(each, dirname(included)));
      if (why !== undefined && !holdsIncluded) return void taken.leftOut.push({ path: each, why });
      const inside = stats?.isDirectory()
        ? entriesOf(each).filter(({ name }) => name !== "node_modules")
        : [];
      if (inside.length === 0) taken.paths.push(each);
      for (const { name } of inside) visit(join(each, name), [...above, real]);
    };
    visit(path, []);
    return taken;
  }
}
