/** How many characters have to be added, dropped, changed or swapped to make one text of the other. */
export function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, index) => index)];
  for (let i = 1; i <= a.length; i++) {
    const [above, row] = [rows[i - 1]!, [i]];
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const changed = above[j - 1]! + Number(a[i - 1] !== b[j - 1]);
      row[j] = Math.min(
        above[j]! + 1,
        row[j - 1]! + 1,
        changed,
        isSwap ? rows[i - 2]![j - 2]! + 1 : Infinity,
      );
    }
    rows.push(row);
  }
  return rows[a.length]![b.length]!;
}

/** The name that `given` is most likely a typo for, if any is near enough. */
export function nearest(given: string, names: readonly string[]): string | undefined {
  const wanted = given.slice(0, 255).toLowerCase();
  const mostEdits = Math.max(2, wanted.length / 2);
  let best: string | undefined;
  let least = Infinity;
  for (const name of names) {
    const found = distance(wanted, name.toLowerCase());
    if (found <= mostEdits && found < least) [best, least] = [name, found];
  }
  return best;
}
