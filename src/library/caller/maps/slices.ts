// source-map-support decodes all of a map into objects and keeps them: seconds and hundreds of
// megabytes for a large bundle. One pass over the text finds where it can be cut, so that a look-up
// hands over half a kilobyte.

import { lastUpTo, type Position } from "./position.js";

/** A place between two segments. Segments hold differences, so a cut records their sums so far. */
export interface Cut extends Position {
  offset: number;
  sums: number[];
}

/** Mappings for one line, which stand on their own. */
export interface Slice {
  mappings: string;
  /** For each source in the slice, its index in the whole map. */
  sources: number[];
}

const SLICE_LENGTH = 512;
const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const CONTINUES = 32;
const COMMA = 44;
const SEMICOLON = 59;
const START: Cut = { line: 1, column: 0, offset: 0, sums: [0, 0, 0, 0] };

const VALUES = /* @__PURE__ */ digitValues();

function digitValues(): Int8Array {
  const values = new Int8Array(128).fill(-1);
  for (let value = 0; value < DIGITS.length; value++) values[DIGITS.charCodeAt(value)] = value;
  return values;
}

/** `sums` holds the column, the source, the original line and the original column. */
type Visit = (line: number, sums: number[], offset: number, hasSource: boolean) => void;

/** Visits the end of each segment from a cut up to `end`. Says whether all were in order. */
function visitSegments(mappings: string, from: Cut, end: number, visit: Visit): boolean {
  const sums = [...from.sums, 0];
  let { line } = from;
  let field = 0;
  let value = 0;
  let shift = 0;
  let isSorted = true;

  for (let offset = from.offset; offset <= end; offset++) {
    const code = offset < end ? mappings.charCodeAt(offset) : SEMICOLON;
    if (code === COMMA || code === SEMICOLON) {
      if (shift > 0 || field === 2 || field === 3 || field > 5) throw malformed(offset);
      if (field > 0) visit(line, sums, offset, field > 1);
      field = 0;
      if (code === SEMICOLON) {
        line++;
        sums[0] = 0;
      }
      continue;
    }
    const digit = VALUES[code] ?? -1;
    if (digit === -1) throw malformed(offset);
    value |= (digit % CONTINUES) << shift;
    shift += 5;
    if (digit < CONTINUES) {
      const difference = value & 1 ? -(value >>> 1) : value >>> 1;
      if (field === 0 && difference < 0) isSorted = false;
      sums[field++]! += difference;
      value = shift = 0;
    }
  }
  return isSorted;
}

function malformed(offset: number): Error {
  return new Error(`its mappings are malformed at character ${offset}`);
}

/** Throws if `mappings` is malformed. */
export function findCuts(mappings: string, sliceLength = SLICE_LENGTH): Cut[] {
  const cuts: Cut[] = [];
  let lastCut = 0;
  const isSorted = visitSegments(
    mappings,
    START,
    mappings.length,
    (line, sums, offset, hasSource) => {
      if (!hasSource || offset - lastCut < sliceLength) return;
      cuts.push({ line, column: sums[0]!, offset, sums: sums.slice(0, 4) });
      lastCut = offset;
    },
  );
  // Segments out of order are legal, and then only the whole map tells which is nearest.
  return isSorted ? cuts : [];
}

/** For each source that `keyOf` gives a key, the lines that anything maps to. */
export function mappedLines<Key>(
  mappings: string,
  keyOf: (source: number) => Key | undefined,
): Map<Key, Set<number>> {
  const lines = new Map<Key, Set<number>>();
  let [source, line] = [-1, -1];
  visitSegments(mappings, START, mappings.length, (_, sums, __, hasSource) => {
    if (!hasSource || (sums[1] === source && sums[2] === line)) return;
    source = sums[1]!;
    line = sums[2]!;
    const key = keyOf(source);
    if (key !== undefined) lines.set(key, (lines.get(key) ?? new Set<number>()).add(line + 1));
  });
  return lines;
}

/** The segments around `at`, as the first line of a map that knows only their sources. */
export function sliceAround(mappings: string, cuts: Cut[], at: Position): Slice {
  const index = lastUpTo(cuts, at);
  const cut = cuts[index];
  const numbers = new Map<number, number>();
  const segments: string[] = [];
  const last = [0, 0, 0, 0];
  const add: Visit = (line, sums, _, hasSource) => {
    if (line !== at.line) return;
    if (hasSource && !numbers.has(sums[1]!)) numbers.set(sums[1]!, numbers.size);
    let segment = "";
    for (let field = 0; field < (hasSource ? 4 : 1); field++) {
      const value = field === 1 ? numbers.get(sums[1]!)! : sums[field]!;
      segment += encode(value - last[field]!);
      last[field] = value;
    }
    segments.push(segment);
  };
  if (cut) add(cut.line, cut.sums, cut.offset, true);
  visitSegments(mappings, cut ?? START, cuts[index + 1]?.offset ?? mappings.length, add);
  return { mappings: segments.join(","), sources: [...numbers.keys()] };
}

function encode(number: number): string {
  let rest = number < 0 ? 1 - 2 * number : 2 * number;
  let text = "";
  for (; rest >= CONTINUES; rest >>>= 5) text += DIGITS[(rest % CONTINUES) + CONTINUES]!;
  return text + DIGITS[rest]!;
}
