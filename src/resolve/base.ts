// The directory that a call's segments are joined to.
import { dirname } from "node:path";
import { callerFrames, checkFrame, filesOnStack } from "../caller/caller.js";
import type { Frame } from "../caller/frame.js";
import { sourceOf } from "../caller/script.js";
import { DEFAULT_CRITERIA } from "../root/markers.js";
import { rootNotFound } from "../root/not-found.js";
import { currentOverride } from "../root/overrides.js";
import { searchRoot, type Search } from "../root/search.js";
import { Cache } from "../shared/cache.js";
import { entryScript } from "../shared/entry-script.js";
import { installedPackageOf } from "../shared/installed.js";
import { statIfPresent } from "../shared/stat.js";
import type { Call } from "./call.js";
import type { Start } from "./options.js";

export function startOf(call: Call): Start {
  return call.settings.from ?? startAt(call, callerFrames(call.entry, 1, call.args));
}

export function startAt({ settings }: Call, frames: Frame[]): Start {
  return sourceOf(checkFrame(frames[0]), settings.sourceMaps !== false);
}

export function workingDirectoryStart(): Start {
  const directory = process.cwd();
  return { file: directory, directory, overrides: true };
}

const applicationStarts = /* @__PURE__ */ new Cache<string, Start>(1);

export function applicationStart(): Start {
  const file = entryScript();
  if (file === undefined) return workingDirectoryStart();
  const start =
    applicationStarts.get(file) ??
    applicationStarts.keep(file, {
      file,
      directory: statIfPresent(file)?.isDirectory() ? file : dirname(file),
    });
  return installedPackageOf(start.directory) === undefined ? start : workingDirectoryStart();
}

/** Overrides, then the walk, then outer frames, then the fallback. */
export function search(call: Call, start: Start): Search {
  const { markers = DEFAULT_CRITERIA, stopAt, outerFrames, fallback } = call.settings;
  if (markers === DEFAULT_CRITERIA && start.overrides !== false) {
    const root = currentOverride();
    if (
      root !== undefined &&
      (start.overrides || installedPackageOf(start.directory) === undefined)
    ) {
      return { root, reason: "override", searched: [] };
    }
  }
  let result = searchRoot(start.directory, markers, stopAt);
  if (result.root === undefined && outerFrames) result = searchOuterFrames(call, result);
  if (result.root !== undefined || fallback === undefined) return result;
  return { root: fallback, reason: "fallback", searched: result.searched };
}

function searchOuterFrames({ entry, args, settings }: Call, miss: Search): Search {
  let result = miss;
  for (const { directory } of filesOnStack(entry, args, settings.sourceMaps !== false)) {
    if (installedPackageOf(directory) !== undefined || result.searched.includes(directory))
      continue;
    const outer = searchRoot(directory, settings.markers, settings.stopAt);
    result = { ...outer, searched: [...new Set([...result.searched, ...outer.searched])] };
    if (result.root !== undefined) break;
  }
  return result;
}

export function rootOf(call: Call, start: Start): string {
  return requireRoot(call, search(call, start));
}

export function requireRoot({ settings }: Call, { root, searched }: Search): string {
  if (root === undefined) throw rootNotFound(searched, settings.markers);
  return root;
}
