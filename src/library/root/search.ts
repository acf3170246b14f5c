import { dirname } from "node:path";
import { realPath, statIfPresent, statOfGuess } from "../../shared/disk/look.js";
import { DiskCache, onRealDisk } from "../../shared/disk/real-fs.js";
import { isShipped, whyStale } from "../../shared/formats/shipped.js";
import { installedPackageOf } from "../../shared/layout/installed.js";
import { comparable, onWindows } from "../../shared/layout/paths.js";
import { DEFAULT_CRITERIA, type Criterion } from "./markers.js";
import { whyUnlikely, whyUntrusted } from "./trust.js";

/** An answer with its reasons. Paths, warnings, errors and explanations are all made from it. */
export interface Search {
  readonly root?: string;
  readonly reason?: "marker" | "package" | "override" | "fallback";
  readonly marker?: string;
  readonly searched: readonly string[];
  /** A sentence for each marker that did not count. */
  readonly passedOver?: readonly string[];
  /** Why the root is probably not the one that is meant. */
  readonly unlikely?: string | undefined;
}

const WORLD_WRITABLE = 0o002;
const found = new DiskCache<string, Search>();

/** The nearest directory at or above `start` that holds a marker. A hit is remembered; a miss is not. */
export function searchRoot(
  start: string,
  criteria: readonly Criterion[] = DEFAULT_CRITERIA,
  stopAt?: string,
): Search {
  const isPlain = criteria === DEFAULT_CRITERIA && stopAt === undefined;
  const key = isPlain ? start : [start, stopAt, ...criteria.map((each) => each.key)].join("\0");
  const known = found.get(key);
  if (known) return known;
  const search = walk(start, criteria, stopAt);
  if (search.root !== undefined) return found.keep(key, search);
  // A mocked file system may hold a project of its own. If not, the real one answers.
  return onRealDisk(() => walk(start, criteria, stopAt), search);
}

function walk(start: string, criteria: readonly Criterion[], stopAt: string | undefined): Search {
  const installed = installedPackageOf(start);
  // Modules run under their real paths, which a `stopAt` that goes through a symlink would miss.
  const stops = stopAt
    ? [stopAt, statIfPresent(stopAt) ? realPath(stopAt) : stopAt].map(comparable)
    : [];
  const searched: string[] = [];
  const passedOver: string[] = [];
  let weak: Search | undefined;

  for (let directory = start; ; directory = dirname(directory)) {
    searched.push(directory);
    for (const criterion of criteria) {
      if (!criterion.holds(directory)) continue;
      const distrust = whyPassedOver(criterion, directory, start);
      const hit = {
        root: directory,
        reason: "marker",
        marker: criterion.name,
        searched,
        passedOver,
      } as const;
      if (distrust) passedOver.push(distrust);
      else if (criterion.isWeak?.(directory)) weak ??= { ...hit, searched: [...searched] };
      else if (criterion.name === ".git") return { ...hit, unlikely: whyUnlikely(searched) };
      else return isShipped(directory) ? { ...hit, unlikely: whyStale(directory) } : hit;
    }
    if (directory === installed && criteria === DEFAULT_CRITERIA)
      return { root: directory, reason: "package", searched };
    const isLast =
      directory === installed ||
      directory === dirname(directory) ||
      stops.includes(comparable(directory));
    if (isLast) return weak ?? { searched, passedOver };
  }
}

/** Why a marker does not count, if it does not: anybody may have put it into a directory such as /tmp. */
function whyPassedOver(criterion: Criterion, directory: string, start: string): string | undefined {
  if (onWindows) return undefined;
  const mode = statOfGuess(directory)?.mode ?? 0;
  if ((mode & WORLD_WRITABLE) === 0) return undefined;
  return criterion.files.map((file) => whyUntrusted(directory, file, start)).find(Boolean);
}

/** The root above a directory. The marker that `ship` left in earlier output is not the project's. */
export function projectRootOf(directory: string): string | undefined {
  const { root } = searchRoot(directory);
  return root !== undefined && isShipped(root) ? projectRootOf(dirname(root)) : root;
}
