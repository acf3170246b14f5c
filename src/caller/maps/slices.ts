// source-map-support decodes all of a map into objects and keeps them: seconds and hundreds of
// megabytes for a large bundle. One pass over the text finds where it can be cut, so that a look-up
// hands over a few kilobytes.

/** Lines count from 1 and columns from 0, as in source-map-support. */
export interface Position {
  line: number;
  column: number;
}

/** A place between two segments. Segments hold differences, so a cut records their sums so far. */
export interface Cut extends Position {
  offset: number;
  sums: number[];
}

const SLICE_LENGTH = 8192;
const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const CONTINUES = 32;
const COMMA = 44;
const SEMICOLON = 59;

/** Throws if `mappings` is malformed. */
export function findCuts(mappings: string, sliceLength = SLICE_LENGTH): Cut[] {
  const values = Int8Array.from({ length: 128 }, (_, code) =>
    DIGITS.indexOf(String.fromCharCode(code)),
  );
  const cuts: Cut[] = [];
  const sums = [0, 0, 0, 0, 0]; // column, source, original line, original column, name
  let line = 1;
  let field = 0;
  let value = 0;
  let shift = 0;
  let lastCut = 0;
  let isSorted = true;

  for (let offset = 0; offset <= mappings.length; offset++) {
    const code = offset < mappings.length ? mappings.charCodeAt(offset) : SEMICOLON;
    if (code === COMMA || code === SEMICOLON) {
      if (shift > 0 || field === 2 || field === 3 || field > 5) throw malformed(offset);
      if (field >= 4 && offset - lastCut >= sliceLength) {
        cuts.push({ line, column: sums[0]!, offset, sums: sums.slice(0, 4) });
        lastCut = offset;
      }
      field = 0;
      if (code === SEMICOLON) {
        line++;
        sums[0] = 0;
      }
      continue;
    }
    const digit = values[code] ?? -1;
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
  // Segments out of order are legal, and then only the whole map tells which is nearest.
  return isSorted ? cuts : [];
}

function malformed(offset: number): Error {
  return new Error(`its mappings are malformed at character ${offset}`);
}

/** Mappings that stand on their own and cover `at`, and where `at` lies in them. */
export function sliceAround(
  mappings: string,
  cuts: Cut[],
  at: Position,
): { mappings: string; at: Position } {
  const index = cuts.findLastIndex((cut) => (cut.line - at.line || cut.column - at.column) <= 0);
  const cut = cuts[index];
  const text = mappings.slice(cut?.offset ?? 0, cuts[index + 1]?.offset);
  const withoutNames = text.replace(/((?:^|[,;])(?:[g-z\d+/]*[A-Za-f]){4})[^,;]+/g, "$1");
  if (!cut) return { mappings: withoutNames, at };
  return {
    mappings: cut.sums.map(encode).join("") + withoutNames,
    at: { line: at.line - cut.line + 1, column: at.column },
  };
}

function encode(number: number): string {
  let rest = number < 0 ? 1 - 2 * number : 2 * number;
  let text = "";
  for (; rest >= CONTINUES; rest >>>= 5) text += DIGITS[(rest % CONTINUES) + CONTINUES]!;
  return text + DIGITS[rest]!;
}
