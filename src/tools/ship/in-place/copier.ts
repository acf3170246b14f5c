// Copies into output that stands for the root, where files from different places may meet.
import { dirname } from "node:path";
import { isWithin } from "../../../shared/layout/paths.js";
import { quote } from "../../../shared/text/printable.js";
import type { Contents } from "../collect/contents.js";
import { USE_TO, type Plan } from "../plan.js";
import { isSameContent } from "../policy/content.js";

export class Copier {
  /** The destinations of each file. */
  readonly placesOf = new Map<string, string[]>();
  readonly #plan: Plan;
  readonly #contents: Contents;
  readonly #done = new Set<string>();

  constructor(plan: Plan, contents: Contents) {
    this.#plan = plan;
    this.#contents = contents;
  }

  /** Puts what was taken at `from` at `to`. `about` is what asks for it. */
  copy(from: string, to: string, about: string, group = to): void {
    const plan = this.#plan;
    if (this.#done.has(`${from}\0${to}`) || from === to) return;
    this.#done.add(`${from}\0${to}`);
    if (isWithin(plan.top, from))
      return void plan.problems.push({
        about,
        why: `it names ${quote(from)}, which is in the output, and would look for it in ${quote(to)}. ${USE_TO}`,
      });
    for (const { path, real, kind } of this.#contents.parts.get(from) ?? []) {
      const destination = to + path.slice(from.length);
      const rival = plan.items.get(destination);
      if (!rival || !("from" in rival)) {
        plan.items.set(destination, {
          kind: kind === "file" ? kind : "directory",
          from: path,
          group,
        });
        this.placesOf.set(real, [...(this.placesOf.get(real) ?? []), destination]);
      } else if (!isSameContent(rival.from, path))
        plan.problems.push({
          about,
          why: `${quote(path)} and ${quote(rival.from)} would both be looked for in ${quote(dirname(destination))}. ${USE_TO}`,
        });
    }
  }
}
