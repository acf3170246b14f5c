import { resolve, sep } from "node:path";
import { PathEscapeError } from "../../shared/errors.js";
import { isWithin, onWindows, withSeparator } from "../../shared/layout/paths.js";
import { quote } from "../../shared/text/printable.js";

/** Finds whatever may need normalizing: an empty or dotted part, a drive, a foreign separator. */
const UNUSUAL = onWindows ? /^\.{0,2}$|[\\/:]/ : /(?:^|\/)\.{0,2}(?:\/|$)|[\\:]/;

/** Joins and normalizes. Both `/` and `\` separate, on every platform. */
export function joinSegments(base: string, segments: readonly string[]): string {
  let path = base;
  for (const segment of segments)
    path = UNUSUAL.test(segment) ? addUnusual(base, path, segment) : withSeparator(path) + segment;
  return path;
}

const ABSOLUTE = onWindows ? /^([\\/]|[a-z]:)/i : /^([a-z]:)?[\\/]/i;

/** Adds a segment that is more than plain names to `path`, which lies under `base`. */
function addUnusual(base: string, path: string, segment: string): string {
  return ABSOLUTE.test(segment)
    ? absoluteWithin(base, segment)
    : resolve(path, segment.replaceAll("\\", sep));
}

function absoluteWithin(base: string, segment: string): string {
  // On POSIX the base's own name may hold a backslash, which separates nothing.
  const kept = segment.startsWith(base) ? base.length : 0;
  const native = segment.slice(0, kept) + segment.slice(kept).replaceAll("\\", sep);
  const isComplete = onWindows ? !/^[a-z]:(?![\\/])/i.test(native) : native.startsWith("/");
  const path = resolve(base, native);
  if (isComplete && isWithin(base, path)) return path;
  throw new PathEscapeError(
    `The segment ${quote(segment)} is absolute and lies outside ${quote(base)}.\n` +
      `For a path under that directory, write ${quote(segment.replace(/^([a-z]:)?[\\/]*/i, ""))}. ` +
      `For the absolute path itself, use it as it is, without from-root.`,
  );
}
