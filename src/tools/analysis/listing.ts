// The names in one directory, kept so that many questions about a large one stay quick.
import { parse } from "node:path";
import { entriesOf } from "../../shared/disk/look.js";
import { nearest } from "../../shared/text/nearest.js";
import { lazy } from "../../shared/values/cache.js";

/** A typo leaves a name's start or its end as it was. So in a large directory, only this many on each side are compared. */
const NEIGHBOURS = 12;
const FEW = 8 * NEIGHBOURS;

const folded = (name: string): string => name.normalize().toLowerCase();
const backwards = (name: string): string => [...folded(name)].reverse().join("");

/** The names around one, in the order of their keys. */
type Neighbours = (name: string, before: number, after: number) => string[];

function neighboursOf(names: readonly string[], keyOf: (name: string) => string): Neighbours {
  const all = lazy(() =>
    names.map((name) => [keyOf(name), name] as const).sort(([a], [b]) => (a < b ? -1 : 1)),
  );
  return (name, before, after) => {
    const key = keyOf(name);
    let [low, high] = [0, names.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (all()[middle]![0] < key) low = middle + 1;
      else high = middle;
    }
    return all()
      .slice(Math.max(0, low - before), low + after)
      .map(([, each]) => each);
  };
}

export class Listing {
  readonly names: ReadonlySet<string>;
  readonly #byStart: Neighbours;
  readonly #byEnd: Neighbours;

  constructor(directory: string) {
    const names = entriesOf(directory).map(({ name }) => name);
    this.names = new Set(names);
    [this.#byStart, this.#byEnd] = [neighboursOf(names, folded), neighboursOf(names, backwards)];
  }

  /** The name itself, or one that differs only in case. */
  alike(name: string): string | undefined {
    if (this.names.has(name)) return name;
    return this.#byStart(name, 0, 1).find((each) => folded(each) === folded(name));
  }

  nearest(name: string): string | undefined {
    const around = (): string[] =>
      [this.#byStart, this.#byEnd].flatMap((near) => near(name, NEIGHBOURS, NEIGHBOURS));
    const names = this.names.size > FEW ? around() : [...this.names];
    // A loader may add the suffix.
    const stems = name.includes(".") ? [] : names.map((each) => parse(each).name);
    return nearest(name, names) ?? names[stems.indexOf(nearest(name, stems) ?? "")];
  }

  /** Whether any name may start so. */
  hasStart(start: string): boolean {
    return this.#byStart(start, 0, 1).some((each) => folded(each).startsWith(folded(start)));
  }
}
