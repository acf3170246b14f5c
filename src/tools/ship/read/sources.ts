// Which sources may hold the calls of some output.
import { dirname, join } from "node:path";
import { placeSite } from "../../../library/resolve/site.js";
import { isFile, realPath } from "../../../shared/disk/look.js";
import { sitesIn, type Site } from "../../../shared/formats/site.js";
import { installedPackageOf } from "../../../shared/layout/installed.js";
import { dependenciesOf, dependsOnLibrary, manifestIn } from "../../../shared/layout/manifest.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import { lookUpPackage, sourcesIn, withImported, withoutTests } from "../../analysis/index.js";

/**
 * The sites of the calls that people wrote. A framework may bundle its own output again, and the plugin
 * then adds a site in that intermediate build. It lies in the output directory of another site.
 */
export function writtenSitesIn(code: string): Site[] {
  const sites = sitesIn(code);
  const isIntermediate = ({ file = "", name }: Site): boolean =>
    sites.some(
      (first) =>
        first.name === name &&
        file.startsWith(`${first.out}/`) &&
        !first.file!.startsWith(`${first.out}/`),
    );
  return sites.filter((site) => !isIntermediate(site));
}

/** The source that a site names, in the project that was built. */
export const sourceOfSite = (site: Site, anchor: string): string =>
  placeSite(site, anchor, anchor).start.file;

/** The nearest directory that holds a package.json, within the root. */
export function packageWithinRoot(directory: string, root: string): string {
  return (
    ancestorsOf(directory).find(
      (each) => isWithin(root, each) && isFile(join(each, "package.json")),
    ) ?? root
  );
}

/** The sources of the packages that some files are in, without tests. */
export function sourcesAround(files: readonly string[], root: string, output?: string): string[] {
  const directories = new Set(
    files.map((file) => dirname(file)).filter((each) => installedPackageOf(each) === undefined),
  );
  const homes = new Set([...directories].map((each) => packageWithinRoot(each, root)));
  return [...homes].flatMap((home) =>
    withoutTests(
      sourcesIn(home).filter((file) => !output || !isWithin(output, file)),
      home,
    ),
  );
}

/** Whether a package may call the library. */
export function mayCallUs(directory: string): boolean {
  const manifest = manifestIn(directory);
  return (
    manifest?.name !== "from-root" &&
    (installedPackageOf(directory) === undefined || dependsOnLibrary(manifest))
  );
}

/** All that a built file may hold where nothing says more: the sources of its package and of its workspace dependencies. */
export function possibleSources(directory: string, root: string, output: string): string[] {
  const homes = new Set([packageWithinRoot(directory, root)]);
  for (const home of homes) {
    const manifest = manifestIn(home);
    // What is bundled is often only a devDependency.
    for (const name of [
      ...dependenciesOf(manifest),
      ...Object.keys(manifest?.devDependencies ?? {}),
    ]) {
      const found = name === "from-root" ? undefined : lookUpPackage(name, home);
      if (found !== undefined && installedPackageOf(realPath(found)) === undefined)
        homes.add(realPath(found));
    }
  }
  const own = sourcesAround(
    [...homes].map((home) => join(home, "package.json")),
    root,
    output,
  );
  return [...withImported(own)].filter((file) => !isWithin(output, file));
}
