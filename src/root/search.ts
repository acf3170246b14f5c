import { dirname } from "node:path";
import { DiskCache, onRealDisk } from "../shared/real-fs.js";
import { installedPackageOf } from "../shared/installed.js";
import { comparable } from "../shared/paths.js";
import { realPath, statIfPresent } from "../shared/disk.js";
import { DEFAULT_CRITERIA, type Criterion } from "./markers.js";

/** An answer with its reasons. Paths, errors and explanations are all made from it. */
export interface Search {
  readonly root?: string;
  readonly reason?: "marker" | "package" | "override" | "fallback";
  readonly marker?: string;
  readonly searched: readonly string[];
}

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
  for (let directory = start; ; directory = dirname(directory)) {
    searched.push(directory);
    const match = criteria.find((criterion) => criterion.holds(directory));
    if (match) return { root: directory, reason: "marker", marker: match.name, searched };
    if (directory === installed) {
      return criteria === DEFAULT_CRITERIA
        ? { root: directory, reason: "package", searched }
        : { searched };
    }
    if (directory === dirname(directory) || stops.includes(comparable(directory)))
      return { searched };
  }
}
