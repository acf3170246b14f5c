// Which sources the build has compiled, so that a release can do without them.
import { basename, dirname, join } from "node:path";
import { sourcesOfBuilt } from "../../../library/caller/index.js";
import { twinPlacesOf } from "../../../shared/built/index.js";
import { readCode } from "../../../shared/disk/look.js";
import { installedPackageOf } from "../../../shared/layout/installed.js";
import { findModule } from "../../../shared/layout/modules.js";
import { isWithin } from "../../../shared/layout/paths.js";
import { withImported } from "../../analysis/index.js";
import type { Unit } from "../read/output.js";
import type { Work } from "./work.js";

/** They are known by their twins, by what bundles say, and by the imports of those. A source in doubt is not among them. */
export function compiledSources(
  { order: { root, output }, code }: Work,
  units: readonly Unit[],
): Set<string> {
  if (output === root) return new Set();
  const places = new Map<string, string[]>();
  const sources = units.flatMap(({ by, source }) => (by === "nothing" ? [] : source));
  for (const built of code.keys()) {
    if (!isWithin(output, built) || !built.endsWith("js") || installedPackageOf(built)) continue;
    const directory = dirname(built);
    if (!places.has(directory))
      places.set(
        directory,
        twinPlacesOf(built).flatMap(({ source, output }) =>
          output === "other" ? [] : dirname(source),
        ),
      );
    const twin = places
      .get(directory)!
      .map((each) => findModule(join(each, basename(built))))
      .find(Boolean);
    if (twin !== undefined) sources.push(twin);
    else
      for (const { source } of sourcesOfBuilt(built, readCode(built) ?? "").origins)
        sources.push(source);
  }
  return withImported(sources.filter((file) => !isWithin(output, file)));
}
