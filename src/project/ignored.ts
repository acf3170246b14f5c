// Whether git ignores one path, which need not exist.
import { dirname, join, relative, sep } from "node:path";
import { optional, runSync } from "../shared/disk/io.js";
import { statOfGuess } from "../shared/disk/look.js";
import { ancestorsOf, isWithin, toPosix } from "../shared/layout/paths.js";
import { lazy } from "../shared/values/cache.js";
import { lsFilesSync } from "./git.js";
import { repositoryAround } from "./repository.js";
import { asBytes, isIgnored, layerOf, readPatterns, type Layer } from "./rules.js";
import { withLayersIn } from "./scan.js";

export interface IgnoreTest {
  /** The top of the repository, or the root where there is none. */
  readonly top: string;
  isIgnored(path: string): boolean;
}

/** Goes by the ignore files, and by what git knows beyond them where it can be asked. */
export function ignoreTestFor(root: string): IgnoreTest {
  const repository = runSync(repositoryAround(root));
  const { top = root, ignoreCase = false } = repository ?? {};
  const matchedOf = (path: string): string => asBytes(toPosix(relative(top, path)));

  const layers = new Map<string, readonly Layer[]>();
  function layersIn(directory: string): readonly Layer[] {
    if (!layers.has(directory)) {
      const excluded =
        directory === top && repository && runSync(optional(readPatterns(repository.excludeFile)));
      const above =
        directory === top
          ? [layerOf(excluded || "", "", ignoreCase)]
          : layersIn(dirname(directory));
      const place = {
        path: directory,
        matched: directory === top ? "" : `${matchedOf(directory)}/`,
        layers: above,
      };
      layers.set(directory, runSync(withLayersIn(place, [".gitignore"], ignoreCase)));
    }
    return layers.get(directory)!;
  }

  const fromGit = (...flags: string[]): (() => Set<string>) =>
    lazy(() => {
      try {
        return new Set(
          repository &&
            lsFilesSync(top, flags).map((name) => join(top, name, ".").replace(/[\\/]$/, "")),
        );
      } catch {
        return new Set();
      }
    });
  const tracked = fromGit("--cached", "--ignored", "--exclude-standard");
  const holdsTracked = (path: string): boolean =>
    [...tracked()].some((file) => (file + sep).startsWith(path + sep));
  // This includes the user's global rules.
  const untracked = fromGit("--others", "--ignored", "--exclude-standard", "--directory");

  return {
    top,
    isIgnored(path) {
      if (path === top || !isWithin(top, path)) return false;
      const steps = ancestorsOf(path).filter((each) => each !== top && isWithin(top, each));
      const matches = steps.some((each) => {
        // What is missing may have been meant as either.
        const isDirectory = each !== path || statOfGuess(each)?.isDirectory();
        const ends = isDirectory === undefined ? ["", "/"] : [isDirectory ? "/" : ""];
        return ends.some((end) => isIgnored(layersIn(dirname(each)), matchedOf(each) + end));
      });
      return matches
        ? !holdsTracked(path)
        : statOfGuess(path) !== undefined && steps.some((each) => untracked().has(each));
    },
  };
}
