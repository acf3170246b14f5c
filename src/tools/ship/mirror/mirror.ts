// A copy of part of a project, in which everything keeps its path from the root and links stay links.
import fs from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { realPath, statOfGuess } from "../../../shared/disk/look.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import type { Plan } from "../plan.js";
import type { TakenEntry } from "../policy/gate.js";

export class Mirror {
  readonly plan: Plan;
  readonly root: string;
  /** The places of packages that lie outside the root. */
  readonly #outside = new Map<string, string>();
  readonly #reached = new Map<string, string | undefined>();

  constructor(plan: Plan, root: string) {
    this.plan = plan;
    this.root = root;
  }

  /** The destination of a real path, if it has one. */
  placeOf(real: string): string | undefined {
    if (isWithin(this.root, real)) return this.plan.top + real.slice(this.root.length);
    const holder = this.#holderOf(real);
    return holder && this.#outside.get(holder)! + real.slice(holder.length);
  }

  /** Gives a package outside the root a place in node_modules: under its own name, unless that is another's. */
  adopt(real: string, name: string): void {
    if (isWithin(this.root, real)) return;
    const holder = this.#holderOf(real);
    if (holder !== undefined && !relative(holder, real).includes("node_modules")) return;
    const [own, usual] = [this.root, this.plan.top].map((each) => join(each, "node_modules", name));
    const isFree =
      (!statOfGuess(own!) || realPath(own!) === real) &&
      ![...this.#outside.values()].includes(usual!);
    this.#outside.set(
      real,
      isFree
        ? usual!
        : join(
            this.plan.top,
            "node_modules/.from-root",
            `${this.#outside.size}`,
            "node_modules",
            name,
          ),
    );
  }

  /** The package outside the root that a path lies in. */
  #holderOf(real: string): string | undefined {
    return ancestorsOf(real).find((each) => this.#outside.has(each));
  }

  link(at: string, to: string): void {
    if (at !== to && !this.plan.items.has(at))
      this.plan.items.set(at, { kind: "link", to, group: at });
  }

  /** The destination of what a path leads to. The links on the way there are planned too. */
  reach(path: string): string | undefined {
    if (path === this.root || this.#outside.has(path) || path === dirname(path))
      return this.placeOf(path);
    if (!this.#reached.has(path)) {
      const above = this.reach(dirname(path));
      const at = above && join(above, basename(path));
      const isLink = statOfGuess(path) !== undefined && fs.lstatSync(path).isSymbolicLink();
      const target = isLink ? this.placeOf(realPath(path)) : undefined;
      if (at !== undefined && target !== undefined) this.link(at, target);
      this.#reached.set(path, target ?? at);
    }
    return this.#reached.get(path);
  }

  /** Plans what was taken at a path. */
  put(path: string, entries: readonly TakenEntry[]): void {
    const group = entries.length > 0 ? this.reach(path) : undefined;
    for (const { path: each, real, kind } of group === undefined ? [] : entries) {
      const to = each === real ? this.placeOf(real) : this.reach(each);
      if (
        to !== undefined &&
        kind !== "link" &&
        (this.plan.items.get(to)?.kind ?? "text") === "text"
      )
        this.plan.items.set(to, { kind, from: real, group: group! });
    }
  }
}
