// Which sources may hold the calls of some output.
import { basename, dirname, join } from "node:path";
import { sourcesIn, withoutTests } from "../analysis/sources.js";
import { placeSite } from "../resolve/site.js";
import { isDirectory, isFile } from "../shared/disk/look.js";
import type { Site } from "../shared/formats/site.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { dependsOnLibrary, manifestIn } from "../shared/layout/manifest.js";
import { ancestorsOf, isWithin } from "../shared/layout/paths.js";

/** The source that a site names, in the project that was built. */
export const sourceOfSite = (site: Site, anchor: string): string =>
  placeSite(site, anchor, anchor).start.file;

/** The nearest directory that holds a package.json, within the root. */
export function homeOf(directory: string, root: string): string {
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
  const homes = new Set([...directories].map((each) => homeOf(each, root)));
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

/** Where Node finds a package from a directory, before it follows links. */
export function lookUp(name: string, from: string): string | undefined {
  return ancestorsOf(from)
    .filter((each) => basename(each) !== "node_modules")
    .map((each) => join(each, "node_modules", name))
    .find(isDirectory);
}
