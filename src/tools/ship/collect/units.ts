// Gathers the sources whose calls are in the code that goes.
import { basename } from "node:path";
import { readCode } from "../../../shared/disk/look.js";
import { isMinified } from "../../../shared/text/map-comment.js";
import { lazy } from "../../../shared/values/cache.js";
import { likelyImportsIn, mentionsLibrary } from "../../analysis/index.js";
import { builtIn, type Order } from "../plan.js";
import type { Need, Readable } from "../read/needs.js";
import { OutputReader, type Unit } from "../read/output.js";
import { possibleSources } from "../read/sources.js";

/** How webpack and Turbopack start a file that only another one loads. */
const CHUNK =
  /^.{0,300}?(exports\.ids?\s*=|module\.exports\s*=\s*[[{]|export const (__webpack_esm_)?id)/s;

export class Units implements Readable {
  readonly units: Unit[] = [];
  readonly whole: Unit[] = [];
  readonly reader: OutputReader;
  /** Files that do not mention the library. Most are never looked at again. */
  readonly #quiet: (() => Unit[])[] = [];
  readonly #possible = new Map<string | undefined, string[]>();
  readonly #order: Order;

  constructor(order: Order) {
    this.#order = order;
    this.reader = new OutputReader(order.root, order.output);
  }

  add(built: string, text: string, owner: string | undefined): void {
    const { root: from, output: to } = this.#order;
    const read = (code: string): Unit[] =>
      built.endsWith("js")
        ? this.reader.unitsIn(built, code).map((unit) => ({ ...unit, owner }))
        : [{ source: built, built, by: "nothing", from, to, owner }];
    // A minifier may have renamed our functions, and a map may know better.
    if (
      !mentionsLibrary(text) &&
      !text.includes("from-root:") &&
      !(isMinified(text) && /\bimport\b|\brequire\(|^\/\/#/m.test(text))
    )
      return void this.#quiet.push(lazy(() => read(readCode(built) ?? "")));
    this.units.push(...read(text));
    if (this.reader.opaque.at(-1) === built)
      this.units.push(...this.#guesses({ source: built, built, by: "nothing", from, to, owner }));
  }

  #guesses(unit: Unit): Unit[] {
    const { root, output } = this.#order;
    const { owner } = unit;
    if (!this.#possible.has(owner))
      this.#possible.set(owner, possibleSources(owner ?? builtIn(this.#order), root, output));
    return this.#possible.get(owner)!.map((source) => ({ ...unit, source, name: undefined }));
  }

  /** The plugin names only the modules that call us, and a minifier may leave others out of the map. */
  further(): Unit[] {
    const partial = this.units.filter(
      ({ by, name }) => by === "plugin" || (by === "map" && name === undefined),
    );
    const oneEach = new Map(partial.map((unit) => [unit.owner, unit]));
    return [
      ...this.#quiet.flatMap((read) => read()),
      ...[...oneEach.values()].flatMap((unit) => this.#guesses(unit)),
    ];
  }

  /** The bundles that name no source, without those chunks of a build with the plugin that have no call. */
  opaque(): string[] {
    const bound = new Set(this.units.filter(({ by }) => by === "plugin").map(({ built }) => built));
    const imported = lazy(
      () =>
        new Set(
          [...bound]
            .flatMap((file) => likelyImportsIn(readCode(file) ?? ""))
            .map((each) => basename(each)),
        ),
    );
    const isChunk = (file: string): boolean =>
      imported().has(basename(file)) || CHUNK.test(readCode(file) ?? "");
    return this.reader.opaque.filter((file) => bound.size === 0 || !isChunk(file));
  }

  /** Whether a call that a bundle may hold shows in code that names no source. Every tool keeps its strings. */
  mayShow({ named }: Need, opaque: readonly string[]): boolean {
    const start = /^[\w. -]*/.exec(basename(named.path))![0];
    const files = new Set([
      ...opaque,
      ...this.units.filter(({ source, built }) => source === built).map(({ built }) => built),
    ]);
    return [...files].some((file) => {
      const code = readCode(file) ?? "";
      return ['"', "'", "`", "/"].some((before) => code.includes(before + start));
    });
  }
}
