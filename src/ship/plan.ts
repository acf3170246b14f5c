// What has to be put into the output, and what cannot.
import { dirname, join, relative } from "node:path";
import { readBytes, statOfGuess } from "../shared/disk/look.js";
import { isWithin } from "../shared/layout/paths.js";
import { quote } from "../shared/text/printable.js";
import type { Policy } from "./policy.js";

/** A path, or a call's place, and what is to be said of it. */
export interface Remark {
  readonly about: string;
  readonly why: string;
}

export type Item = { readonly from: string; readonly group: string } | { readonly text: string };

export class Plan {
  /** By destination. `group` is the destination of the named path or package that brought it in. */
  readonly items = new Map<string, Item>();
  readonly leftOut: Remark[] = [];
  readonly unread: Remark[] = [];
  /** What will fail at run time. */
  readonly problems: Remark[] = [];
  readonly output: string;
  readonly #policy: Policy;
  readonly #done = new Set<string>();

  constructor(output: string, policy: Policy) {
    this.output = output;
    this.#policy = policy;
  }

  /** A file of ours. A copy to the same place wins. */
  make(to: string, text: string): void {
    if (!this.items.has(to)) this.items.set(to, { text });
  }

  /** Gives what was left out. `about` is the call that asks for it. */
  copy(from: string, to: string, about: string): string[] {
    if (!isWithin(this.output, to)) {
      this.problems.push({
        about,
        why: `it would look for ${quote(from)} outside the output. Name it with fromRoot, or build with the plugin`,
      });
      return [];
    }
    if (this.#done.has(`${from}\0${to}`)) return [];
    this.#done.add(`${from}\0${to}`);

    const { paths, leftOut } = this.#policy.take(from);
    for (const { path, why } of leftOut) this.leftOut.push({ about: path, why });
    for (const path of paths) {
      const destination = join(to, relative(from, path));
      const rival = this.items.get(destination);
      if (!rival || "text" in rival) this.items.set(destination, { from: path, group: to });
      else if (!isSameContent(rival.from, path)) {
        const why = `${quote(path)} and ${quote(rival.from)} would both be looked for in ${quote(dirname(destination))}. Build with the plugin`;
        this.problems.push({ about, why });
      }
    }
    return leftOut.map(({ path }) => path);
  }
}

function isSameContent(a: string, b: string): boolean {
  const [first, second] = [a, b].map(statOfGuess);
  if (first?.isDirectory() || second?.isDirectory())
    return first?.isDirectory() === second?.isDirectory();
  return a === b || (first?.size === second?.size && readBytes(a).equals(readBytes(b)));
}
