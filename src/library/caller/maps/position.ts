/** Lines count from 1 and columns from 0, as in source-map-support. */
export interface Position {
  line: number;
  column: number;
}

/** The index of the last of these sorted places that is not after `at`, or -1. */
export function lastUpTo(places: readonly Position[], at: Position): number {
  let [low, high] = [0, places.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const { line, column } = places[middle]!;
    const isAfter = line > at.line || (line === at.line && column > at.column);
    if (!isAfter) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
