// What a workspace package would publish, with its built code even if git ignores that.
import { basename, join, posix, relative } from "node:path";
import { sourceOfProduct } from "../analysis/products.js";
import { asBytes, isIgnored, layerOf, readPatterns } from "../project/rules.js";
import { optional, runSync } from "../shared/disk/io.js";
import { isDirectory } from "../shared/disk/look.js";
import { manifestIn } from "../shared/layout/manifest.js";
import { ancestorsOf, isWithin, toPosix } from "../shared/layout/paths.js";
import type { Manner } from "./policy.js";

const textsIn = (value: unknown): string[] =>
  typeof value === "string"
    ? [value]
    : Object.values((value as object | null) ?? {}).flatMap(textsIn);

/** The part of a path or a glob that names a whole directory or file. */
const wholePart = (glob: string): string =>
  posix.normalize(glob).replace(/(^|\/)[^/]*[*?{[].*/s, "");

/** Tests a path against gitignore patterns. The nearest directory that one has an opinion on decides. */
function matcher(directory: string, patterns: string): (path: string) => boolean {
  const layer = layerOf(patterns, "", false);
  const always = layerOf("*", "", false);
  return (path) => {
    for (const each of ancestorsOf(path).filter(
      (above) => above !== directory && isWithin(directory, above),
    )) {
      const name =
        asBytes(toPosix(relative(directory, each))) +
        (each !== path || isDirectory(path) ? "/" : "");
      if (isIgnored([layer], name)) return true;
      if (!isIgnored([layer, always], name)) return false;
    }
    return false;
  };
}

/** The directories and files that hold a package's entries. */
export function builtPartsOf(directory: string): string[] {
  const { main, module, exports, imports, bin } = manifestIn(directory) ?? {};
  const entries = textsIn([main ?? "index.js", module, exports, imports, bin]).map(wholePart);
  return entries
    .filter((each) => !/^\.{0,2}(\/|$)/.test(each))
    .map((each) => join(directory, each.split("/")[0]!));
}

export function asPublished(directory: string): Manner {
  const { files, main } = manifestIn(directory) ?? {};
  const built = builtPartsOf(directory);
  const listed = Array.isArray(files) ? textsIn(files) : undefined;
  const starts = (listed ?? [])
    .filter((each) => !each.startsWith("!"))
    .map((each) => join(directory, wholePart(each)));
  const isListed = matcher(
    directory,
    asBytes((listed ?? []).map((each) => each.replace(/^(!?)(\.?\/)?/, "$1/")).join("\n")),
  );
  const isUnwanted = matcher(
    directory,
    runSync(optional(readPatterns(join(directory, ".npmignore")))) ?? "",
  );
  const isAlways = (path: string): boolean =>
    /^(package\.json|(readme|licen[cs]e)(\.\w+)?)$/i.test(relative(directory, path)) ||
    (typeof main === "string" && isWithin(path, join(directory, main)));
  const leadsToListed = (path: string): boolean =>
    isDirectory(path) && starts.some((each) => isWithin(path, each) || isWithin(each, path));
  return {
    isBuilt: (path) =>
      (listed ? isListed(path) || leadsToListed(path) : false) ||
      built.some((each) => isWithin(each, path)) ||
      sourceOfProduct(path.replace(/\.map$/, "")) !== undefined,
    skips(path) {
      if (basename(path) === ".git" || path === join(directory, "node_modules")) return true;
      if (isAlways(path)) return false;
      return listed ? !isListed(path) && !leadsToListed(path) : isUnwanted(path);
    },
  };
}
