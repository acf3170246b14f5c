import { dirname } from "node:path";
import { statIfPresent } from "../../shared/disk/look.js";
import { withoutVirtual } from "../../shared/layout/installed.js";
import {
  isPlainObject,
  readAbsolutePath,
  readBoolean,
  readOptions,
  wrongArgument,
  type PathLike,
  type Readers,
} from "../../shared/values/arguments.js";
import { sourceAt, type Source } from "../caller/index.js";
import type { Criterion, Marker } from "../root/markers.js";
import { readMarkers } from "../root/read-markers.js";
import type { Search } from "../root/search.js";

/**
 * The last argument of `fromRoot`, `fromHere` and their kin.
 *
 * @example
 * const options: Options = { mkdirs: "parent", confine: true };
 * fromRoot("out", "result.json", options);
 */
export interface Options {
  /**
   * `true` creates the whole path as a directory; `"parent"` creates all but its last segment.
   * @default false
   */
  mkdirs?: boolean | "parent" | undefined;
  /**
   * Start here instead of reading the stack: an absolute file or directory, as a string, a `Path` or a
   * `file:` URL, or `import.meta`. No source map is applied to it.
   * @default the calling file
   */
  from?: PathLike | ImportMeta | { readonly url: string } | undefined;
  /**
   * What makes a directory the root. Replaces the default.
   * @default [".project-root", ".git"]
   */
  markers?: Marker | readonly Marker[] | undefined;
  /**
   * The last directory to look in. Absolute.
   * @default the file system's root
   */
  stopAt?: PathLike | undefined;
  /**
   * Where the caller has no root, try the files further out on the stack, installed packages left out.
   * @default false
   */
  outerFrames?: boolean | undefined;
  /**
   * The directory to use where no root is found. Absolute.
   * @default none: throw RootNotFoundError
   */
  fallback?: PathLike | undefined;
  /**
   * Throw `PathEscapeError` if a segment leaves the directory that the segments before it name, whether
   * through `..`, an absolute path or a symlink. `fromRoot("uploads", name, { confine: true })` stays in `uploads`.
   * @default false
   */
  confine?: boolean | undefined;
  /**
   * `false` answers from the file that runs, not from its original.
   * @default true
   */
  sourceMaps?: boolean | undefined;
}

/** Where a search begins. */
export interface Start extends Source {
  /** When overrides apply. By default they do unless the start lies in an installed package. */
  readonly overrides?: "always" | "never";
  /** The root by the default markers, where the build knows better than a walk. */
  readonly root?: Search;
}

/** Options once checked. */
export interface Settings {
  readonly mkdirs?: boolean | "parent";
  readonly from?: Start;
  readonly markers?: readonly Criterion[];
  readonly stopAt?: string;
  readonly outerFrames?: boolean;
  readonly fallback?: string;
  readonly confine?: boolean;
  readonly sourceMaps?: boolean;
}

function readMkdirs(value: unknown, name: string): boolean | "parent" {
  if (typeof value === "boolean" || value === "parent") return value;
  throw wrongArgument(name, 'true, false or "parent"', value);
}

function readFrom(value: unknown, name: string): Start {
  const url = (value as { url?: unknown } | null)?.url;
  if (typeof url === "string") {
    const loadedAs = readAbsolutePath(url, name);
    const file = withoutVirtual(loadedAs);
    return { ...sourceAt(file, file, "given"), loadedAs };
  }
  if (isPlainObject(value)) {
    throw new TypeError(
      `${name} is an object without a url, as import.meta is once a bundler has emptied it. ` +
        `Leave "from" out, which needs a source map or from-root's build plugin, or pass import.meta.url.`,
    );
  }
  const path = withoutVirtual(readAbsolutePath(value, name));
  const isDirectory = statIfPresent(path)?.isDirectory() ?? /[\\/]$/.test(String(value));
  return { ...givenStart(path, isDirectory), overrides: "never" };
}

export function givenStart(path: string, isDirectory: boolean): Start {
  return { ...sourceAt(path, path, "given"), directory: isDirectory ? path : dirname(path) };
}

const readers: Readers<Settings> = {
  mkdirs: readMkdirs,
  from: readFrom,
  markers: readMarkers,
  stopAt: readAbsolutePath,
  outerFrames: readBoolean,
  fallback: readAbsolutePath,
  confine: readBoolean,
  sourceMaps: readBoolean,
};

export function readSettings(options: unknown): Settings {
  return readOptions(options, readers);
}
