// What a package reads of its own, and does not publish.
import { basename, dirname, join, relative } from "node:path";
import { matcherOf } from "../../library/project/rules.js";
import { filesBelow } from "../../shared/disk/below.js";
import { isDirectory, isFile } from "../../shared/disk/look.js";
import { isApplication, manifestIn } from "../../shared/layout/manifest.js";
import { ancestorsOf, isWithin, toPosix } from "../../shared/layout/paths.js";
import { lazy } from "../../shared/values/cache.js";
import type { Fault } from "./fault.js";
import type { NamedPath } from "./reading.js";
import { isNamedLikeTest } from "./sources.js";

/** npm publishes these whatever `files` says. */
const ALWAYS = ["/package.json", "/[Rr][Ee][Aa][Dd][Mm][Ee]*", "/[Ll][Ii][Cc][Ee][Nn][CcSs][Ee]*"];

interface Published {
  has(file: string): boolean;
  /** Whether any file of this name is published, as a build's copy would be. */
  hasName(name: string): boolean;
}

function publishedIn(home: string): Published | undefined {
  const manifest = manifestIn(home);
  if (!Array.isArray(manifest?.files) || manifest.private || isApplication(manifest))
    return undefined;
  const listed = manifest.files.map((each) => String(each).replace(/^(!?)\.\//, "$1/"));
  const isListed = matcherOf([...listed.filter((each) => !each.startsWith("!")), ...ALWAYS]);
  const isTakenBack = matcherOf(listed.flatMap((each) => /^!(.*)/.exec(each)?.[1] ?? []));
  const names = lazy(() => {
    const tops = listed.map((each) => join(home, each.replace(/[^/]*[*{].*/, "")));
    const inner = tops.filter((top) => relative(home, top) !== "" && isDirectory(top));
    const files = inner.flatMap((top) => filesBelow(top).map((name) => join(top, name)));
    return new Set(files.filter(has).map((file) => basename(file)));
  });
  const has = (file: string): boolean => {
    const name = toPosix(relative(home, file));
    return isListed(name) && !isTakenBack(name);
  };
  return { has, hasName: (name) => names().has(name) };
}

/** Gives the function that finds such a fault in a path. */
export function unpublishedFinder(): (named: NamedPath) => Fault | undefined {
  const known = new Map<string, Published | undefined>();
  return ({ base, path, use, isSure }) => {
    if (use !== "read" || !isSure || base.by === "fromApp" || base.isRunning) return undefined;
    const home = ancestorsOf(dirname(base.source)).find((each) =>
      isFile(join(each, "package.json")),
    );
    if (home === undefined || !isWithin(home, path) || path === home) return undefined;
    if (!known.has(home)) known.set(home, publishedIn(home));
    const published = known.get(home);
    const caller = relative(home, base.source);
    // A script or a test does not run for those who install it.
    const runs =
      (/^(src|source)[\\/]/.test(caller) || published?.has(base.source)) &&
      !isNamedLikeTest(caller);
    if (!published || !runs) return undefined;
    const files = isFile(path) ? [path] : filesBelow(path).map((name) => join(path, name));
    const isThere = (file: string): boolean =>
      published.has(file) || (base.by === "fromHere" && published.hasName(basename(file)));
    return files.length === 0 || files.some(isThere)
      ? undefined
      : { kind: "unpublished", path, package: join(home, "package.json") };
  };
}
