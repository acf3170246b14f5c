// Compares what is at a path in the output with what is at the same path beside the source.
import { join } from "node:path";
import { filesBelow } from "../../shared/disk/below.js";
import { readBytes, statOfGuess } from "../../shared/disk/look.js";
import { DiskCache } from "../../shared/disk/real-fs.js";
import { JS_FILE, SUFFIX } from "../../shared/layout/suffixes.js";

const NO_DATA = new RegExp(String.raw`\.(${SUFFIX.script}|map|snap)$|(^|[\\/])readme[^\\/]*$`, "i");

const MOST_COMPARED = 2 ** 24;

interface Comparison {
  /** Whether the output has some of the source's files, not all, and no other: a compiler copied those that are imported. */
  readonly isPartOf: boolean;
  /** One of those that is no copy. */
  readonly changed: string | undefined;
  readonly hasCode: boolean;
  /** A file of data that is only beside the source. */
  readonly lackedData: string | undefined;
}

const compared = new DiskCache<string, Comparison>(256);

export function compareDirectories(output: string, source: string): Comparison {
  const key = `${output}\0${source}`;
  const known = compared.get(key);
  if (known) return known;
  const made = filesBelow(output);
  const lacked = filesBelow(source).filter((name) => !statOfGuess(join(output, name)));
  const data = lacked.find((name) => !NO_DATA.test(name));
  const hasCode = made.some((name) => JS_FILE.test(name));
  const isCopy = made.length > 0 && made.every((name) => statOfGuess(join(source, name)));
  // Compiled JavaScript has the names of its sources too.
  const isPartOf = isCopy && lacked.length > 0 && !hasCode;
  const changed = isPartOf && made.find((name) => differ(join(output, name), join(source, name)));
  return compared.keep(key, {
    isPartOf,
    changed: changed ? join(source, changed) : undefined,
    hasCode,
    lackedData: data && join(source, data),
  });
}

/** tsc reformats the JSON that it copies. */
function contentOf(file: string): string {
  const text = readBytes(file).toString("latin1");
  return file.endsWith(".json")
    ? text.replace(/^\xef\xbb\xbf|("(?:[^"\\]|\\.)*")|\s/g, "$1")
    : text;
}

/** Whether two files have other contents. Very large ones go by their sizes. */
export function differ(a: string, b: string): boolean {
  const [first, second] = [a, b].map((file) => statOfGuess(file));
  if (!first?.isFile() || !second?.isFile() || JS_FILE.test(a)) return false;
  try {
    return Math.max(first.size, second.size) < MOST_COMPARED
      ? contentOf(a) !== contentOf(b)
      : first.size !== second.size;
  } catch {
    return false; // the program will meet the same error
  }
}
