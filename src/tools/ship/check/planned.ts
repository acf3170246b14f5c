// A plan, seen as the directory that it will make.
import { basename, dirname, join } from "node:path";
import { isDirectory, isFile } from "../../../shared/disk/look.js";
import { manifestIn, type Manifest } from "../../../shared/layout/manifest.js";
import { isWithin } from "../../../shared/layout/paths.js";
import type { Disk } from "../../analysis/index.js";
import type { Work } from "../collect/work.js";
import type { Plan } from "../plan.js";

export class Planned implements Disk {
  readonly #plan: Plan;
  /** Set in place, where what the build has made stays, and wins. */
  readonly #isBuilds: ((path: string) => boolean) | undefined;
  readonly #directories = new Set<string>();
  readonly #followed = new Map<string, string>();

  constructor({ plan, order, earlier }: Work) {
    this.#plan = plan;
    if (order.release === undefined)
      this.#isBuilds = (path) => isFile(path) && !earlier.isOurs(path);
    for (const [to, { kind }] of plan.items) {
      let above = kind === "directory" ? to : dirname(to);
      for (; !this.#directories.has(above) && above !== plan.top; above = dirname(above))
        this.#directories.add(above);
    }
  }

  /** Where a path leads by the links of the plan. */
  follow(path: string): string {
    const { top, items } = this.#plan;
    if (path === top || !isWithin(top, path)) return path;
    if (!this.#followed.has(path)) {
      const at = join(this.follow(dirname(path)), basename(path));
      const item = items.get(at);
      this.#followed.set(path, item?.kind === "link" ? item.to : at);
    }
    return this.#followed.get(path)!;
  }

  /** The file on disk whose content will be at a path. */
  contentAt(path: string): string | undefined {
    if (!isWithin(this.#plan.top, path)) return undefined;
    if (this.#isBuilds?.(path)) return path;
    const item = this.#plan.items.get(this.follow(path));
    return item?.kind === "file" ? item.from : undefined;
  }

  isFile(path: string): boolean {
    return (
      this.contentAt(path) !== undefined || this.#plan.items.get(this.follow(path))?.kind === "text"
    );
  }

  isDirectory(path: string): boolean {
    if (!isWithin(this.#plan.top, path)) return false;
    return this.#directories.has(this.follow(path)) || (!!this.#isBuilds && isDirectory(path));
  }

  manifestIn(directory: string): Manifest | undefined {
    const file = join(directory, "package.json");
    const [content, item] = [this.contentAt(file), this.#plan.items.get(this.follow(file))];
    if (content !== undefined) return manifestIn(dirname(content));
    return item?.kind === "text" ? (JSON.parse(item.text) as Manifest) : undefined;
  }
}
