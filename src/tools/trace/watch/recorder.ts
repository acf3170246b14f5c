// Writes a thread's records. Each is written at once, since the process may be killed.
import fs from "node:fs";
import { join } from "node:path";
import { LOST, type Gap, type Recorded } from "../records.js";

// As they are before anything is watched. `appendFileSync` would call what a test has put in their place.
const { closeSync, openSync, writeSync } = fs;

const MOST_PATHS_OF_A_PLACE = 8;
const MOST_PLACES = 5000;
const MOST_SOURCES = 5000;

function append(file: string, text: string): void {
  const descriptor = openSync(file, "a");
  try {
    writeSync(descriptor, text);
  } finally {
    closeSync(descriptor);
  }
}

export class Recorder {
  readonly #file: string;
  readonly #lostMark: string;
  readonly #pathsByPlace = new Map<string, Set<string>>();
  readonly #gaps = new Set<string>();
  readonly #sources = new Set<string>();
  #hasLostAny = false;

  constructor(directory: string) {
    const name = `${Date.now()}-${process.pid}-${Math.random().toString(36).slice(2)}`;
    this.#file = join(directory, name);
    this.#lostMark = join(directory, LOST);
  }

  record(record: Recorded): void {
    try {
      append(this.#file, `${JSON.stringify(record)}\n`);
    } catch {
      if (this.#hasLostAny) return;
      this.#hasLostAny = true;
      // The cause may have passed by the end, as when the program had too many files open.
      if (!this.#markAsLost()) process.once("exit", () => this.#markAsLost());
    }
  }

  /** An empty file fits on most full disks. */
  #markAsLost(): boolean {
    try {
      append(this.#lostMark, "");
      return true;
    } catch {
      return false;
    }
  }

  recordGap(why: Gap["why"], name: string): void {
    if (this.#gaps.has(why + name)) return;
    this.#gaps.add(why + name);
    this.record({ kind: "gap", why, name });
  }

  recordSource(file: string): void {
    if (this.#sources.has(file) || this.#sources.size >= MOST_SOURCES) return;
    this.#sources.add(file);
    this.record({ kind: "source", file });
  }

  /** Remembers the first few paths at a place, and says whether this one was added. */
  remember(place: string, path: string): boolean {
    let paths = this.#pathsByPlace.get(place);
    if (!paths && this.#pathsByPlace.size >= MOST_PLACES) {
      this.recordGap("limit", String(MOST_PLACES));
      return false;
    }
    if (!paths) this.#pathsByPlace.set(place, (paths = new Set()));
    if (paths.size >= MOST_PATHS_OF_A_PLACE || paths.has(path)) return false;
    paths.add(path);
    return true;
  }
}
