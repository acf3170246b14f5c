// Writes what `ship` records, and tells its own copies from other files.
import fs from "node:fs";
import { join, relative } from "node:path";
import { mappedSources } from "../../library/caller/index.js";
import { readCode } from "../../shared/disk/look.js";
import { BIND, MENTION } from "../../shared/formats/library.js";
import { shipmentIn, SHIPPED_VERSION, type Shipment } from "../../shared/formats/shipped.js";
import { toPosix } from "../../shared/layout/paths.js";
import type { Plan } from "./plan.js";
import { digestOf } from "./policy/content.js";
import type { Need } from "./read/needs.js";
import type { Unit } from "./read/output.js";

/** `files` comes last: see `shipmentIn`. */
export function recordText(
  { leftBehind, inferred }: Plan,
  { builtIn, files }: Shipment = {},
): string {
  return `${JSON.stringify({ version: SHIPPED_VERSION, builtIn, leftBehind, inferred, files }, null, 2)}\n`;
}

export interface Destinations {
  /** The destination of a path, for a unit that has it. */
  placeOf(path: string, unit: Unit): string | undefined;
  /** The sources of a source that is itself a bundle, if its map can go along. */
  innerSourcesOf?(bundle: string): [name: string, source: string][];
  /** Set if calls are to answer from their sources' places even where the output has their paths. */
  readonly isBinding?: boolean;
}

/** Records the sources that stay behind, so that calls answer as they do in the project. */
export function recordSources(
  plan: Plan,
  units: readonly Unit[],
  needs: readonly Need[],
  places: Destinations,
): void {
  const calls = ({ name, source }: Unit): boolean =>
    name !== undefined && MENTION.test(readCode(source) ?? "");
  const calling = new Set(
    [...needs.map(({ unit }) => unit), ...units.filter(calls)].map(({ built }) => built),
  );
  const note = (unit: Unit, built: string, name: string, source: string, depth = 0): void => {
    const table = unit.by === "map" || places.isBinding ? plan.leftBehind : plan.inferred;
    const { file, isBundle } = lastSourceOf(source);
    const [from, to] = [built, file].map((each) => places.placeOf(each, unit));
    if (from === undefined || to === undefined) return;
    const [key = "", value = ""] = [from, to].map((each) => toPosix(relative(plan.top, each)));
    (table[key] ??= {})[name] = value;
    if (isBundle && unit.by === "map" && depth < 5)
      for (const [inner, each] of places.innerSourcesOf?.(file) ?? [])
        note(unit, file, inner, each, depth + 1);
  };
  for (const unit of units)
    if (unit.name !== undefined && calling.has(unit.built))
      note(unit, unit.built, unit.name, unit.source);
}

/** Whether a bundle's own copy of the library, if it has one, reads what `ship` records of its sources. */
export function readsRecord(built: string): boolean {
  const code = readCode(built) ?? "";
  return !code.includes(BIND) || code.includes("leftBehind");
}

/** A source may itself be compiled. Gives the last one, as far as each map has no more than one. */
export function lastSourceOf(file: string, steps = 8): { file: string; isBundle: boolean } {
  const [first, second] =
    file.endsWith("js") && steps > 0 ? mappedSources(file, readCode(file) ?? "") : [];
  return first && !second
    ? lastSourceOf(first[1], steps - 1)
    : { file, isBundle: second !== undefined };
}

/** What earlier runs put into a directory. A file that has since changed is no longer ours. */
export class Earlier {
  /** By destination. */
  readonly files: ReadonlyMap<string, { digest: unknown; from?: string | undefined }>;
  readonly #ours = new Map<string, boolean>();

  constructor(output: string) {
    const entries = Object.entries(shipmentIn(output, true).files ?? {});
    this.files = new Map(
      entries
        .filter(([name, entry]) => entry && !name.split(/[\\/]/).includes(".."))
        .map(([name, entry]) => [join(output, name), entry]),
    );
  }

  isOurs(file: string): boolean {
    if (!this.files.has(file)) return false;
    if (!this.#ours.has(file)) {
      const isFile = fs.existsSync(file) && fs.lstatSync(file).isFile();
      this.#ours.set(file, isFile && this.files.get(file)!.digest === digestOf(file));
    }
    return this.#ours.get(file)!;
  }
}
