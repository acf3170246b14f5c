// Parses modules as they are asked for, and keeps only the latest ones.
import { readSource } from "../../shared/text/encoding.js";
import { messageOf } from "../../shared/text/printable.js";
import type { Unparsed } from "./reading.js";
import { moduleOf, type Module } from "./syntax/module.js";

/** How much text the kept syntax trees may stand for. A tree takes over a hundred times as much. */
const MOST_KEPT = 100_000;
const FEWEST_KEPT = 4;

export class Modules {
  readonly unparsed = new Map<string, Unparsed>();
  /** The one that was used last comes last. */
  readonly #kept = new Map<string, Module>();
  #size = 0;

  orUnparsed<Result>(file: string, read: () => Result): Result | undefined {
    try {
      return this.unparsed.has(file) ? undefined : read();
    } catch (error) {
      this.unparsed.set(file, { file, why: messageOf(error) });
      return undefined;
    }
  }

  at(file: string): Module | undefined {
    const module =
      this.#kept.get(file) ?? this.orUnparsed(file, () => moduleOf(file, readSource(file)));
    if (!module) return undefined;
    if (!this.#kept.has(file)) this.#size += module.text.length;
    // Added anew, it is the last to be dropped.
    this.#kept.delete(file);
    this.#kept.set(file, module);
    for (const [oldest, { text }] of this.#kept) {
      if (this.#size <= MOST_KEPT || this.#kept.size <= FEWEST_KEPT) break;
      this.#kept.delete(oldest);
      this.#size -= text.length;
    }
    return module;
  }
}
