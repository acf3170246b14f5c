// All that goes, by its paths in the project. Where it goes is for mirror/ or in-place/ to say.
import { dirname } from "node:path";
import type { Plan } from "../plan.js";
import { take, type TakenEntry, type TakeOptions } from "../policy/gate.js";
import type { Policy } from "../policy/policy.js";

export class Contents {
  /** What was taken for each path that was asked for. */
  readonly parts = new Map<string, TakenEntry[]>();
  readonly #files = new Set<string>();
  readonly #done = new Set<string>();
  readonly #plan: Plan;
  readonly #policy: Policy;
  readonly #usual: TakeOptions;

  /** `usual` holds for all that is taken. */
  constructor(plan: Plan, policy: Policy, usual: TakeOptions) {
    this.#plan = plan;
    this.#policy = policy;
    this.#usual = usual;
  }

  /** Whether the file at a real path goes. */
  has(file: string): boolean {
    return this.#files.has(file);
  }

  /** Takes back the entries that prove to be unwanted, and gives them. */
  withdraw(isUnwanted: (entry: TakenEntry) => boolean): TakenEntry[] {
    const withdrawn = new Set([...this.parts.values()].flat().filter(isUnwanted));
    if (withdrawn.size === 0) return [];
    for (const [path, entries] of this.parts)
      this.parts.set(
        path,
        entries.filter((each) => !withdrawn.has(each)),
      );
    for (const { kind, real } of withdrawn) if (kind === "file") this.#files.delete(real);
    return [...withdrawn];
  }

  /** Takes all that may leave at or below a path, and gives the files among it. A path is taken once for each `purpose`. */
  take(path: string, manner: TakeOptions = {}, purpose = Object.keys(manner).join()): string[] {
    const key = `${path}\0${purpose}`;
    if (!this.#done.has(key)) {
      this.#done.add(key);
      const taken = take(this.#policy, path, { ...this.#usual, ...manner });
      this.#plan.noteLacks(taken);
      this.parts.set(path, [...(this.parts.get(path) ?? []), ...taken.entries]);
      for (const { kind, real } of taken.entries) if (kind === "file") this.#files.add(real);
    }
    return this.parts.get(path)!.flatMap(({ kind, real }) => (kind === "file" ? real : []));
  }
}

/** Some paths, and every directory above them. */
export function withAncestors(paths: readonly string[]): Set<string> {
  const all = new Set<string>();
  for (const path of paths)
    for (let each = path; !all.has(each); each = dirname(each)) all.add(each);
  return all;
}
