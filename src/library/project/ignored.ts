// Whether git ignores one path, which need not exist.
import { dirname, join, relative } from "node:path";
import { hasCode } from "../../shared/disk/codes.js";
import { optional, runSync } from "../../shared/disk/io.js";
import { statOfGuess } from "../../shared/disk/look.js";
import { ancestorsOf, isWithin, toPosix } from "../../shared/layout/paths.js";
import { lazy } from "../../shared/values/cache.js";
import { trackedFilesIn, type TrackedFile } from "./git-index.js";
import { lsFilesSync } from "./git.js";
import { repositoryAround } from "./repository.js";
import { asBytes, isIgnored, layerOf, readPatterns, type Layer } from "./rules.js";
import { withLayersIn } from "./scan.js";

type PathKind = "file" | "directory" | "missing";

/** The rules tell a directory by the slash at its end. A missing path may have been meant as either. */
const ENDINGS = { file: [""], directory: ["/"], missing: ["", "/"] };

function kindAt(path: string, isDirectory: boolean | undefined): PathKind {
  if (isDirectory !== undefined) return isDirectory ? "directory" : "file";
  const stats = statOfGuess(path);
  if (!stats) return "missing";
  return stats.isDirectory() ? "directory" : "file";
}

export interface IgnoreTest {
  /** The top of the repository, or the root where there is none. */
  readonly top: string;
  /** `isDirectory` saves a look at the disk. */
  isIgnored(path: string, isDirectory?: boolean): boolean;
  /** Whether there is a repository or an ignore file to go by. */
  hasRules(): boolean;
  /** The files below the root that git tracks. None if it cannot be asked. */
  tracked(): ReadonlyMap<string, TrackedFile>;
  /** The same for the whole repository, which may be much larger. */
  trackedInRepository(): ReadonlyMap<string, TrackedFile>;
  /** What git said, if it is installed and has failed so far. */
  failure(): string | undefined;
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

  let failure: string | undefined;
  const askGit = (start: string, flags: readonly string[]): string[] => {
    try {
      return repository ? lsFilesSync(start, flags) : [];
    } catch (error) {
      const { message, cause } = error as Error;
      if (!hasCode(cause, "ENOENT")) failure ??= message;
      return [];
    }
  };
  const fromGit = (start: string, ...flags: string[]): (() => Set<string>) =>
    lazy(() => {
      const paths = askGit(start, flags).map((name) => join(start, name, "."));
      return new Set(paths.map((path) => path.replace(/[\\/]$/, "")));
    });
  // The files that git tracks though a rule matches them, and the directories that hold those.
  const trackedAnyway = fromGit(top, "--cached", "--ignored", "--exclude-standard");
  const forced = lazy(() => new Set([...trackedAnyway()].flatMap(ancestorsOf)));
  // This includes the user's global rules.
  const untracked = fromGit(top, "--others", "--ignored", "--exclude-standard", "--directory");

  /** Whether `holds` is true of a directory below the top, or of one above that. */
  const inherited = (holds: (directory: string) => boolean, known = new Map<string, boolean>()) =>
    function test(directory: string): boolean {
      if (directory !== top && !known.has(directory))
        known.set(directory, test(dirname(directory)) || holds(directory));
      return known.get(directory) ?? false;
    };
  const matches = (path: string, end: string): boolean =>
    isIgnored(layersIn(dirname(path)), matchedOf(path) + end);
  const isInMatched = inherited((directory) => matches(directory, "/"));
  const isInUntracked = inherited((directory) => untracked().has(directory));

  return {
    top,
    tracked: lazy(() => trackedFilesIn(root, askGit)),
    trackedInRepository: lazy(() => trackedFilesIn(top, askGit)),
    failure: () => failure,
    hasRules: () => statOfGuess(join(top, ".gitignore")) !== undefined || repository !== undefined,
    isIgnored(path, isDirectory) {
      if (path === top || !isWithin(top, path)) return false;
      const kind = kindAt(path, isDirectory);
      if (isInMatched(dirname(path)) || ENDINGS[kind].some((end) => matches(path, end)))
        return !forced().has(path);
      return kind !== "missing" && (untracked().has(path) || isInUntracked(dirname(path)));
    },
  };
}
