// Whether a file on disk is the source that a map means, and not its namesake.
import { readCode } from "../../shared/disk/look.js";
import { MENTION } from "../../shared/formats/library.js";
import type { Named } from "./source-map.js";

/** A file that has a map. */
export interface Compiled {
  readonly file: string;
  /** The nearest directory above it that holds a marker. */
  edge(): string | undefined;
  /** The directories beside and below those above it, in which a bundler may have stood. */
  nearby(): readonly string[];
}

/** A source that is being looked for. */
export interface Wanted {
  readonly source: Named;
  /** All the sources of the same map. */
  readonly siblings: readonly Named[];
  readonly compiled: Compiled;
  /** Whether a text holds our call at the mapped place. */
  holdsCall(text: string): boolean;
}

export interface Located {
  readonly file: string;
  /** It is a package's and is not there; it may not be looked at; or only its name speaks for it. */
  readonly flaw?: "absent" | "forbidden" | "unproven";
  /** Set if it is not there, and `ship` recorded that it counts all the same. */
  readonly isLeftBehind?: true;
}

function linesOf(text: string): string[] {
  return text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
}

export function agreesWithContent({ text, length }: Named, onDisk: string): boolean {
  if (text === undefined) return onDisk.length === length && !MENTION.test(onDisk);
  return text === onDisk || linesOf(text).join("\n") === linesOf(onDisk).join("\n");
}

/** Whether a text has the calls of the map's content and most of its other lines, as after an edit. */
function resemblesContent({ text, length }: Named, onDisk: string): boolean {
  if (text === undefined) return length === undefined && MENTION.test(onDisk);
  const lines = linesOf(text);
  const present = new Set(linesOf(onDisk));
  const missing = lines.filter((line) => !present.has(line));
  return missing.length * 2 <= lines.length && !missing.some((line) => MENTION.test(line));
}

/** `"loosely"` is for a file that more than its name already speaks for. */
export function isSameSource(wanted: Wanted, file: string, manner?: "loosely"): boolean {
  const text = readCode(file);
  return (
    text !== undefined &&
    (agreesWithContent(wanted.source, text) ||
      wanted.holdsCall(text) ||
      (manner === "loosely" && resemblesContent(wanted.source, text)))
  );
}
