// Whether a build has changed a file on its way to the output.
import { readBytes, statOfGuess } from "../../shared/disk/look.js";
import { JS_FILE } from "../../shared/layout/suffixes.js";

const MOST_COMPARED = 2 ** 24;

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
