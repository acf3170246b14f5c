import type { Dirent } from "node:fs";
import { join } from "node:path";
import { readDirectory } from "../../shared/disk/directory.js";
import { io, optional, type Task } from "../../shared/disk/io.js";
import { isDirectory } from "./ask.js";
import type { Filter } from "./filter.js";

/** The options of `walk` and `glob`, once checked. */
export interface WalkSettings {
  readonly followSymlinks?: boolean | undefined;
  readonly filter?: Filter | undefined;
}

export type EntryKind = "directory" | "symlink" | "other";

export function kindOfEntry(entry: Dirent): EntryKind {
  if (entry.isSymbolicLink()) return "symlink";
  return entry.isDirectory() ? "directory" : "other";
}

interface Place {
  path: string;
  kind: "start" | EntryKind;
  depth: number;
  /** The real paths of the directories above it. Kept only while following symlinks. */
  above: string[];
}

function* placesIn({ path, depth }: Place, above: string[]): Task<Place[]> {
  const entries = (yield* readDirectory(path)).sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.map((entry) => ({
    path: join(path, entry.name),
    kind: kindOfEntry(entry),
    depth: depth + 1,
    above,
  }));
}

/** Visits all below a directory, depth first in name order. A directory is read only when its turn comes. */
export class Walk {
  readonly #ahead: Place[] = [];
  readonly #followSymlinks: boolean;
  readonly #filter: Filter | undefined;
  readonly #depth: number;
  #current: Place | undefined;

  constructor(directory: string, settings: WalkSettings, depth = Infinity) {
    this.#followSymlinks = settings.followSymlinks ?? false;
    this.#filter = settings.filter;
    this.#depth = depth;
    this.#current = { path: directory, kind: "start", depth: 0, above: [] };
  }

  *next(): Task<string | undefined> {
    const place = this.#current;
    if (place && place.depth < this.#depth) {
      // What vanishes during the walk is skipped, but the start has to be there.
      const inside =
        place.kind === "start" ? yield* this.#enter(place) : yield* optional(this.#enter(place));
      for (const each of inside?.reverse() ?? []) this.#ahead.push(each);
    }
    do this.#current = this.#ahead.pop();
    while (this.#current && this.#filter?.(this.#current.path) === false);
    return this.#current?.path;
  }

  *all(): Task<string[]> {
    const paths: string[] = [];
    for (let path = yield* this.next(); path !== undefined; path = yield* this.next())
      paths.push(path);
    return paths;
  }

  *#enter(place: Place): Task<Place[]> {
    const { path, kind, above } = place;
    if (kind === "other") return [];
    if (!this.#followSymlinks) return kind === "symlink" ? [] : yield* placesIn(place, above);
    if (kind === "symlink" && !(yield* isDirectory(path))) return [];
    const real = yield* io("realpath", path);
    return above.includes(real) ? [] : yield* placesIn(place, [...above, real]);
  }
}
