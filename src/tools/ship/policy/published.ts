// What a package of the project would publish, with its built code even if git ignores that.
import { basename, dirname, join, posix } from "node:path";
import loadPacklist from "inlined:npm-packlist";
import { isMade } from "../../../shared/built/tools.js";
import { isDirectory, isFile } from "../../../shared/disk/look.js";
import { manifestIn } from "../../../shared/layout/manifest.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import { builtin } from "../../../shared/process/runtime.js";
import { lazy } from "../../../shared/values/cache.js";
import { textsIn } from "../read/manifests.js";
import type { TakeOptions } from "./gate.js";
import type { Policy } from "./policy.js";

const packlist = lazy(() => loadPacklist(builtin));

/** The directories and files that hold a package's entries. */
export function builtPartsOf(directory: string): string[] {
  const { main, module, exports, imports, bin } = manifestIn(directory) ?? {};
  return textsIn([main ?? "index.js", module, exports, imports, bin])
    .map((entry) => posix.normalize(entry).split("/")[0]!)
    .filter((name) => !/^\.{0,2}$|\*/.test(name))
    .map((name) => join(directory, name));
}

export async function asPublished(directory: string, policy: Policy): Promise<TakeOptions> {
  const { files, main, browser, bin } = manifestIn(directory) ?? {};
  const listed = Array.isArray(files) ? textsIn(files) : undefined;
  // As npm hands them over.
  const [own, forBrowser] = [main, browser].map((each) =>
    typeof each === "string" ? posix.normalize(each) : undefined,
  );
  const commands = textsIn(bin).map((each) => posix.normalize(each));
  const names = await packlist()({
    path: directory,
    package: { files: listed, main: own, browser: forBrowser, bin: commands },
    isProjectRoot: true,
    edgesOut: new Map<string, never>(),
  });
  const published = new Set(names.flatMap((name) => ancestorsOf(join(directory, name))));
  const built = builtPartsOf(directory).filter(
    (each) => isDirectory(each) && policy.isIgnored(join(each, "any name")),
  );
  const isInBuilt = (path: string): boolean => built.some((each) => isWithin(each, path));
  // With no list of its own, npm goes by .gitignore, and would leave the built code out.
  const hasList = listed !== undefined || isFile(join(directory, ".npmignore"));
  return {
    isBuilt: (path) =>
      isInBuilt(path) ||
      (isDirectory(path) ? listed !== undefined : isMade(path)) ||
      (listed !== undefined && policy.isIgnored(dirname(path), true)),
    skips: (path) =>
      !published.has(path) &&
      (hasList || basename(path) === "node_modules" || !(isInBuilt(path) || isMade(path))),
  };
}
