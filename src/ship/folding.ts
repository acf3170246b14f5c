// Copies into output that stands for the root, where files from different places may meet.
import { dirname, join, relative } from "node:path";
import { entriesOf, isDirectory, statOfGuess } from "../shared/disk/look.js";
import { isWithin } from "../shared/layout/paths.js";
import { quote } from "../shared/text/printable.js";
import { USE_TO, type Plan } from "./plan.js";
import { IN_OUTPUT, type Manner, type Policy } from "./policy.js";
import { isSameContent, type Earlier } from "./record.js";

/** A place in the output where a call expects what is at `from`, and nothing else. */
interface Claim {
  readonly from: string;
  readonly to: string;
  readonly about: string;
  /** Set if the build's own files there are as welcome, as they are beside a compiled module. */
  readonly isShared: boolean;
}

function filesAt(path: string): string[] {
  if (!isDirectory(path)) return statOfGuess(path) ? [path] : [];
  return entriesOf(path).flatMap((entry) =>
    entry.isDirectory() ? filesAt(join(path, entry.name)) : [join(path, entry.name)],
  );
}

export class Folder {
  readonly #plan: Plan;
  readonly #policy: Policy;
  readonly #done = new Set<string>();
  readonly #claims = new Map<string, Claim>();

  constructor(plan: Plan, policy: Policy) {
    this.#plan = plan;
    this.#policy = policy;
  }

  /** `about` is the call that asks for it. */
  copy(from: string, to: string, about: string, manner?: Manner): void {
    const plan = this.#plan;
    if (this.#done.has(`${from}\0${to}`) || from === to) return;
    this.#done.add(`${from}\0${to}`);
    const taken = this.#policy.take(from, manner);
    if (taken.leftOut.some(({ path, why }) => path === from && why === IN_OUTPUT))
      return void plan.problems.push({
        about,
        why: `it names ${quote(from)}, which is in the output, and would look for it in ${quote(to)}. ${USE_TO}`,
      });
    plan.noteLacks(taken);
    for (const { path, kind } of taken.entries) {
      const destination = to + path.slice(from.length);
      const rival = plan.items.get(destination);
      if (!rival || !("from" in rival))
        plan.items.set(destination, {
          kind: kind === "file" ? kind : "directory",
          from: path,
          group: to,
        });
      else if (!isSameContent(rival.from, path))
        plan.problems.push({
          about,
          why: `${quote(path)} and ${quote(rival.from)} would both be looked for in ${quote(dirname(destination))}. ${USE_TO}`,
        });
    }
  }

  claim(claim: Claim): void {
    if (claim.to !== this.#plan.top) this.#claims.set(`${claim.from}\0${claim.to}`, claim);
  }

  /** Reports each call that would find a file which the project does not have there. */
  checkClaims(earlier: Earlier): void {
    const plan = this.#plan;
    const copies = [...plan.items].flatMap(([to, item]) =>
      item.kind === "file" && !plan.packages.has(item.group) ? [[to, item.from] as const] : [],
    );
    for (const { from, to, about, isShared } of this.#claims.values()) {
      const built = isShared
        ? []
        : filesAt(to)
            .filter((file) => !earlier.isOurs(file))
            .map((file) => [file, file] as const);
      const below =
        isDirectory(from) || !statOfGuess(from)
          ? copies.filter(([each]) => each.startsWith(to) && isWithin(to, each))
          : [];
      const [stranger] =
        [...below, ...built].find(
          ([place, content]) => !isSameContent(content, join(from, relative(to, place))),
        ) ?? [];
      if (stranger !== undefined)
        plan.problems.push({
          about,
          why: `it names ${quote(from)}, but would find ${quote(stranger)}, which is another file. ${USE_TO}`,
        });
    }
  }
}
