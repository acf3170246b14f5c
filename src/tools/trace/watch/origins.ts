// Remembers which absolute paths were made from the working directory, and where.
import { ancestorsOf } from "../../../shared/layout/paths.js";
import type { CwdOrigin, StackLine } from "../records.js";
import { libraryOf } from "../libraries.js";

/** A server may make a path for each request, so each place keeps only its latest ones. */
const MOST_OF_A_PLACE = 16;
const MOST_PLACES = 5000;

export interface KnownOrigin extends CwdOrigin {
  readonly key: string;
}

export class Origins {
  readonly #byPath = new Map<string, KnownOrigin>();
  readonly #places = new Map<string, { stack: readonly StackLine[]; paths: Set<string> }>();
  /** By library, or by file for the user's own code. */
  readonly #askers = new Map<string, KnownOrigin>();

  #placeAt(
    key: string,
    stackOf: () => StackLine[],
  ): { stack: readonly StackLine[]; paths: Set<string> } | undefined {
    if (!this.#places.has(key) && this.#places.size < MOST_PLACES)
      this.#places.set(key, { stack: stackOf(), paths: new Set() });
    return this.#places.get(key);
  }

  /** Notes that `file` has got the working directory itself. */
  noteAsked(cwd: string, file: string, key: string, stackOf: () => StackLine[]): void {
    const place = this.#placeAt(key, stackOf);
    if (place)
      this.#askers.set(libraryOf(file) ?? file, {
        by: "asking",
        path: cwd,
        stack: place.stack,
        key,
      });
  }

  noteMade(by: CwdOrigin["by"], path: string, key: string, stackOf: () => StackLine[]): void {
    const place = this.#placeAt(key, stackOf);
    if (!place) return;
    this.#byPath.set(path, { by, path, stack: place.stack, key });
    place.paths.add(path);
    if (place.paths.size <= MOST_OF_A_PLACE) return;
    const [oldest = ""] = place.paths;
    place.paths.delete(oldest);
    if (this.#byPath.get(oldest)?.key === key) this.#byPath.delete(oldest);
  }

  /**
   * The outermost path that was made so and holds this one. That is a server's directory, and not one
   * request's file. One that the program has since changed to, `cwd`, comes last.
   */
  of(path: string, cwd?: string): KnownOrigin | undefined {
    let found: KnownOrigin | undefined;
    for (const each of ancestorsOf(path)) {
      if (each === cwd && found) break;
      found = this.#byPath.get(each) ?? found;
    }
    return found;
  }

  askedBy(file: string): KnownOrigin | undefined {
    return this.#askers.get(libraryOf(file) ?? file);
  }
}
