// Whether a file on disk is the source that a map means, and not its namesake.
import { readCode } from "../../../shared/disk/look.js";
import { MENTION } from "../../../shared/formats/library.js";
import type { MapSource, Wanted } from "./types.js";

function trimmedLines(text: string): string[] {
  return text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
}

export function agreesWithContent({ text, length }: MapSource, onDisk: string): boolean {
  if (text === undefined) return onDisk.length === length && !MENTION.test(onDisk);
  return text === onDisk || trimmedLines(text).join("\n") === trimmedLines(onDisk).join("\n");
}

/** Whether a text has the calls of the map's content and most of its other lines, as after an edit. */
function resemblesContent({ text, length }: MapSource, onDisk: string): boolean {
  if (text === undefined) return length === undefined && MENTION.test(onDisk);
  const lines = trimmedLines(text);
  const present = new Set(trimmedLines(onDisk));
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
