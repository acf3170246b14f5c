// Ignore rules, in layers as git stacks them.
import loadIgnore from "inlined:ignore";
import { io, type Task } from "../../shared/disk/io.js";
import { decodeText, markedEncoding } from "../../shared/text/encoding.js";

interface Matcher {
  test(path: string, mode: "regex"): { ignored: boolean; unignored: boolean };
}

/** The patterns of one ignore file. */
export interface Layer {
  readonly matcher: Matcher;
  /** How much of a path from the top of the repository lies above the file. */
  readonly offset: number;
}

let ignore: ReturnType<typeof loadIgnore> | undefined;

/** Git matches bytes: `?` is one byte of "é". So patterns and paths become one character a byte. */
export function asBytes(text: string): string {
  return /[\x80-\uffff]/.test(text) ? Buffer.from(text).toString("latin1") : text;
}

/** `patterns` and `directory` have been through `asBytes`. */
export function layerOf(patterns: string, directory: string, ignoreCase: boolean): Layer {
  ignore ??= loadIgnore();
  // The package's public `test` also applies this file's rules to the path's parents, though a
  // deeper file may have re-included them, and it remembers every path. Its rule list does neither.
  // That is not public, so the version is pinned and tests compare the result with git's.
  const { _rules } = ignore({ ignoreCase }).add(patterns) as unknown as { _rules: Matcher };
  return { matcher: _rules, offset: directory.length };
}

export function* readPatterns(file: string): Task<string> {
  const bytes = yield* io("readFile", file);
  const encoding = markedEncoding(bytes);
  if (encoding === "utf-8") return bytes.toString("latin1", 3);
  if (encoding === undefined) return bytes.toString("latin1");
  return asBytes(decodeText(bytes, file, "Save it as UTF-8."));
}

/** The first layer with an opinion decides. A directory's path ends in `/`. */
export function isIgnored(layers: readonly Layer[], path: string): boolean {
  for (const { matcher, offset } of layers) {
    const { ignored, unignored } = matcher.test(path.slice(offset), "regex");
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** Gives the function that says whether gitignore patterns match a relative path with `/`, or a directory above it. */
export function matcherOf(patterns: readonly string[]): (name: string) => boolean {
  if (patterns.length === 0) return () => false;
  const layers = [layerOf(asBytes(patterns.join("\n")), "", false)];
  return (name) =>
    [...asBytes(name).matchAll(/\/|$/g)].some(({ index, input }) =>
      isIgnored(layers, input.slice(0, index + 1)),
    );
}
