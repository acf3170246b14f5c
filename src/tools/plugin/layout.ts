// Where a build stands in its project, and so what its sites say.
import { dirname, isAbsolute, join, relative } from "node:path";
import { namedPackageAround } from "../../library/root/package.js";
import { projectRootOf } from "../../library/root/search.js";
import { isFile, realPath, statOfGuess } from "../../shared/disk/look.js";
import type { Site } from "../../shared/formats/site.js";
import { installedPackageOf, withoutVirtual } from "../../shared/layout/installed.js";
import { isWithin, toPosix } from "../../shared/layout/paths.js";
import { clearCache } from "../../shared/values/cache.js";

/** What a bundler says of a build. Paths are absolute. */
export interface BuildPlaces {
  /** The directory that it works in. */
  readonly directory: string;
  readonly entry?: string | undefined;
  /** The output directory. */
  readonly output?: string | undefined;
}

/** Gives the site of `source`, the original of a call in `module`. */
export type SiteMaker = (source: string, module: string) => Site;

/** Bundlers give modules by their real paths. The output need not exist yet. */
export function physical(path: string): string {
  if (statOfGuess(path) || dirname(path) === path) return realPath(path);
  return join(physical(dirname(path)), relative(dirname(path), path));
}

/** All that a build's sites rest on, as plain data. A cache must not outlive a change in it. */
export interface Facts {
  readonly root: string;
  /** The directory of the entry. */
  readonly start: string;
  readonly common: Omit<Site, "file" | "near">;
}

export interface Layout {
  readonly facts: Facts;
  readonly siteOf: SiteMaker;
  /** An output directory as a site names it. */
  outOf(output: string): string | undefined;
}

/** The nearest root above `output` that also holds the sources. Some tools copy the marker into their output. */
function rootHolding(sources: string, output: string): string | undefined {
  const root = projectRootOf(output);
  if (root === undefined || isWithin(root, sources)) return root;
  return root === dirname(root) ? undefined : rootHolding(sources, dirname(root));
}

export function layoutOf({ directory, entry, output }: BuildPlaces): Layout {
  clearCache(); // one process may build many times
  const hasOwnEntry =
    entry !== undefined && isFile(entry) && installedPackageOf(dirname(entry)) === undefined;
  const start = physical(hasOwnEntry ? dirname(entry) : directory);
  // Run time counts from the root of the output, wherever the bundler was started.
  const marked = (output && rootHolding(start, physical(output))) || projectRootOf(start);
  const built = namedPackageAround(start);
  const root =
    marked ??
    built?.directory ??
    physical(isWithin(physical(directory), start) ? directory : start);
  const fromTop = (path: string): string => toPosix(relative(root, path));
  const outOf = (path: string): string | undefined =>
    isWithin(root, physical(path)) ? fromTop(physical(path)) : undefined;

  const isOwn = built !== undefined && isWithin(root, built.directory);
  const common = {
    out: output && outOf(output),
    home: (isOwn && fromTop(built.directory)) || undefined,
    name: isOwn ? built.name : undefined,
    rootless: marked === undefined ? "1" : undefined,
  };
  const facts = { root, start, common };
  return { facts, outOf, siteOf: siteMakerOf(facts) };
}

export function siteMakerOf({ root, common }: Facts): SiteMaker {
  return (source) => {
    const file = withoutVirtual(source);
    const installed = installedPackageOf(dirname(file));
    // A package in a global cache is looked for again at run time.
    const isCached =
      installed !== undefined && !isWithin(root, file) && /\.zip[\\/]/.test(installed);
    const path = isCached ? toPosix(file).replace(/^.*\.zip\//, "") : toPosix(relative(root, file));
    if (isAbsolute(path))
      throw new Error(`from-root cannot name ${file} from ${root}, which is on another drive.`);
    return { file: path, ...common };
  };
}

/** For a tool that runs each module under its own name. */
export const unbundled: SiteMaker = (source, module) => ({
  near: toPosix(relative(dirname(module), source)),
});
