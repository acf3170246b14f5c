import { onWindows, withSeparator } from "../shared/paths.js";
import { addUnusual } from "./normalize.lazy.js";

/** Finds whatever may need normalizing: an empty or dotted part, a drive, a foreign separator. */
const UNUSUAL = onWindows ? /^\.{0,2}$|[\\/:]/ : /(?:^|\/)\.{0,2}(?:\/|$)|[\\:]/;

/** Joins and normalizes. Both `/` and `\` separate, on every platform. */
export function joinSegments(base: string, segments: readonly string[]): string {
  let path = base;
  for (const segment of segments)
    path = UNUSUAL.test(segment) ? addUnusual(base, path, segment) : withSeparator(path) + segment;
  return path;
}
