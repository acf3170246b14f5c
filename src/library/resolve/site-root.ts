// Which directory now stands for the root that a build had.
import { dirname, join, posix, resolve } from "node:path";
import { isDirectory, isFile } from "../../shared/disk/look.js";
import type { Site } from "../../shared/formats/site.js";
import { packageNameIn } from "../../shared/layout/manifest.js";
import { ancestorsOf, isWithin, toPosix } from "../../shared/layout/paths.js";
import { variableOverride } from "../root/overrides.js";

export interface BuildRoot {
  readonly root: string;
  readonly by: "marker" | "output" | "variable";
}

/** `directory` holds the built file, and `marked` is the root above that. */
export function findBuildRoot(
  site: Site,
  directory: string,
  marked: string | undefined,
): BuildRoot | undefined {
  const implied = aboveOutput(site.out, directory);
  if (implied !== undefined) {
    const isProject =
      marked === undefined
        ? !isNamesake(implied, directory, site)
        : isCopyBelow(marked, implied, site);
    if (isProject) return { root: implied, by: "output" };
  }
  if (marked !== undefined) return { root: marked, by: "marker" };
  const root = variableOverride();
  return root === undefined ? undefined : { root, by: "variable" };
}

/** The directory from which `directory` lies in `out`, the place that the build gave its output. */
export function aboveOutput(out: string | undefined, directory: string): string | undefined {
  if (out === undefined) return undefined;
  const isOutputTheRoot = out === "";
  if (isOutputTheRoot) return directory;
  const output = ancestorsOf(directory).find((each) => toPosix(each).endsWith(`/${out}`));
  return output && resolve(output, posix.relative(`/${out}`, "/"));
}

/** What shows that the project is under `root`, the surest first: its package's name, the source, the source's directory. */
const SIGNS: readonly ((root: string, site: Site) => boolean)[] = [
  (root, { home = "", name }) => name !== undefined && packageNameIn(join(root, home)) === name,
  (root, { file = "" }) => isFile(resolve(root, file)),
  (root, { file = "" }) => file.includes("/") && isDirectory(dirname(resolve(root, file))),
];

/** Whether `inner` is a copy of the project inside another root. The first sign that tells them apart decides. */
function isCopyBelow(outer: string, inner: string, site: Site): boolean {
  if (inner === outer || !isWithin(outer, inner)) return false;
  const telling = SIGNS.find((sign) => sign(inner, site) !== sign(outer, site));
  return (telling ? [telling] : SIGNS).some((sign) => sign(inner, site));
}

/** Whether a directory only happens to have the output's name, as in /srv/dist/app: the project shows in it, and not above it. */
function isNamesake(above: string, directory: string, site: Site): boolean {
  const output = resolve(above, site.out!);
  const showsProject = (root: string): boolean => {
    const sources = dirname(resolve(root, site.file ?? ""));
    return isWithin(output, root) && !isWithin(sources, directory) && isDirectory(sources);
  };
  // A build may copy the sources' data into its output, so that alone has to be named as the root.
  const roots = ancestorsOf(directory).filter(
    (each) => each !== output || each === process.env.FROM_ROOT_DIR,
  );
  return !SIGNS.some((sign) => sign(above, site)) && roots.some(showsProject);
}
