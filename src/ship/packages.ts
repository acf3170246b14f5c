// The packages that built code still imports, without which a copy of it would not start.
import { dirname, join } from "node:path";
import { specifiersIn } from "../caller/index.js";
import { findPackage, namedPackageAround } from "../root/package.js";
import { isFile } from "../shared/disk/look.js";
import { manifestIn, type Manifest } from "../shared/layout/manifest.js";
import { ancestorsOf, isWithin } from "../shared/layout/paths.js";
import { builtin } from "../shared/process/runtime.js";
import type { Plan } from "./plan.js";

export function packagesImportedBy(code: string): string[] {
  return specifiersIn(code)
    .filter((specifier) => !builtin("node:module").isBuiltin(specifier))
    .flatMap((specifier) => /^(@[\w.~-]+\/)?\w[\w.~-]*(?=\/|$)/.exec(specifier)?.[0] ?? []);
}

export function dependenciesOf(manifest: Manifest | undefined): string[] {
  return ["dependencies", "optionalDependencies", "peerDependencies"].flatMap((key) =>
    Object.keys(manifest?.[key] ?? {}),
  );
}

/** Lays packages out as npm would: at the top, and below their user where two versions meet. */
export class PackageShipper {
  /** The originals, by their places in the output. */
  readonly #placed = new Map<string, string>();
  readonly #ahead: [from: string, to: string][] = [];
  readonly #plan: Plan;
  readonly #project: string;
  readonly #isBuilds: (file: string) => boolean;

  /** `project` is the directory that the output's imports were resolved from. */
  constructor(plan: Plan, project: string, isBuilds: (file: string) => boolean) {
    this.#plan = plan;
    this.#project = project;
    this.#isBuilds = isBuilds;
  }

  /** Notes a package that a built file imports. */
  add(name: string, built: string): void {
    const { output } = this.#plan;
    const places = ancestorsOf(dirname(built)).filter((directory) => isWithin(output, directory));
    const manifests = places.map((directory) =>
      join(directory, "node_modules", name, "package.json"),
    );
    if (manifests.some((file) => isFile(file) && this.#isBuilds(file))) return;
    const own = namedPackageAround(this.#project);
    const found = own?.name === name ? undefined : findPackage(name, this.#project);
    if (found === undefined) return;
    const manifest = manifestIn(own?.directory ?? this.#project);
    const isForDevelopment =
      name !== "from-root" &&
      Object.hasOwn(manifest?.devDependencies ?? {}, name) &&
      !dependenciesOf(manifest).includes(name);
    if (isForDevelopment)
      this.#plan.leftOut.push({ about: found, why: "it is only a devDependency" });
    else this.#place(name, found, output);
  }

  #place(name: string, original: string, user: string): void {
    const { output } = this.#plan;
    const seen = ancestorsOf(user)
      .map((directory) => this.#placed.get(join(directory, "node_modules", name)))
      .find(Boolean);
    if (seen === original) return;
    const to = join(seen === undefined ? output : user, "node_modules", name);
    this.#placed.set(to, original);
    this.#ahead.push([original, to]);
  }

  /** Plans the copies of those noted, and of all that they depend on. Gives those that depend on the library. */
  finish(): [from: string, to: string][] {
    for (const [from, to] of this.#ahead) {
      const lacking = this.#plan.copy(from, to, from);
      const entry = builtEntryOf(from);
      if (lacking.some((path) => isWithin(path, entry)))
        this.#plan.problems.push({
          about: from,
          why: "git ignores the code of this linked package. --include takes it",
        });
      for (const name of dependenciesOf(manifestIn(from))) {
        const found = findPackage(name, from);
        // Two versions that need each other would nest for ever.
        if (found !== undefined && to.split("node_modules").length < 20)
          this.#place(name, found, to);
      }
    }
    return this.#ahead.filter(([from]) => dependenciesOf(manifestIn(from)).includes("from-root"));
  }
}

function builtEntryOf(directory: string): string {
  const { main, exports } = manifestIn(directory) ?? {};
  return join(
    directory,
    /\.\/[^"*]+\.[cm]?js(?=")/.exec(JSON.stringify(exports ?? ""))?.[0] ??
      (typeof main === "string" ? main : "index.js"),
  );
}
