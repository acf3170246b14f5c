// The directory that a call's segments are joined to.
import { callerFrames, callingFrame, filesOnStack, sourceOf } from "../caller/caller.js";
import type { Frame } from "../caller/stack/frame.js";
import { DEFAULT_CRITERIA } from "../root/markers.js";
import { rootNotFound } from "../root/not-found.js";
import { currentOverride } from "../root/overrides.js";
import { searchRoot, type Search } from "../root/search.js";
import { Cache } from "../shared/cache.js";
import { entryScript } from "../shared/entry-script.js";
import { installedPackageOf } from "../shared/installed.js";
import { statIfPresent } from "../shared/disk.js";
import { boundStart } from "./bound.lazy.js";
import type { Call } from "./call.js";
import { requirePlace, vouchForBase, vouchForPlace } from "./doubt.js";
import { givenStart, type Start } from "./options.js";
import { place } from "./place.js";

export function startOf(call: Call): Start {
  return knownStart(call) ?? startAt(call, callerFrames(call.entry, 1, call.args));
}

/** The start of a call that needs no stack. */
export function knownStart({ settings, binding }: Call): Start | undefined {
  return settings.from ?? (binding && boundStart(binding, settings.sourceMaps !== false));
}

export function startAt(call: Call, frames: Frame[]): Start {
  return sourceOf(callingFrame(call, frames), call.settings.sourceMaps !== false, call);
}

/** The calling file, for later calls that each say whether they want source maps. */
export function callerOf(call: Call): (sourceMaps: boolean) => Start {
  const { binding } = call;
  if (binding) return (sourceMaps) => boundStart(binding, sourceMaps);
  const frame = callingFrame(call, callerFrames(call.entry, 1, call.args));
  return (sourceMaps) => sourceOf(frame, sourceMaps, call);
}

/** A call's result beside its source. */
export function beside(call: Call, start: Start): string {
  return vouchForPlace(call, start, place(requirePlace(start), call));
}

export function workingDirectoryStart(): Start {
  return { ...givenStart(process.cwd(), true), overrides: true };
}

const applicationStarts = /* @__PURE__ */ new Cache<string, Start>(1);

export function applicationStart(): Start {
  const file = entryScript();
  if (file === undefined) return workingDirectoryStart();
  const start =
    applicationStarts.get(file) ??
    applicationStarts.keep(file, givenStart(file, statIfPresent(file)?.isDirectory() ?? false));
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
  const isPlain = markers === DEFAULT_CRITERIA && stopAt === undefined;
  let result = (isPlain && start.root) || searchRoot(start.directory, markers, stopAt);
  if (result.root === undefined && outerFrames) result = searchOuterFrames(call, result);
  if (result.root !== undefined || fallback === undefined) return result;
  return { root: fallback, reason: "fallback", searched: result.searched };
}

function searchOuterFrames(call: Call, miss: Search): Search {
  const { settings } = call;
  let result = miss;
  for (const { directory } of filesOnStack(call, settings.sourceMaps !== false)) {
    if (installedPackageOf(directory) !== undefined || result.searched.includes(directory))
      continue;
    const outer = searchRoot(directory, settings.markers, settings.stopAt);
    result = { ...outer, searched: [...new Set([...result.searched, ...outer.searched])] };
    if (result.root !== undefined) break;
  }
  return result;
}

export function rootOf(call: Call, start: Start): string {
  const root = requireRoot(call, search(call, start));
  if (start.doubt?.kind === "misplaced")
    vouchForBase(call, start, root, (directory) => search(call, { ...start, directory }).root);
  return root;
}

export function requireRoot({ settings }: Call, { root, searched }: Search): string {
  if (root === undefined) throw rootNotFound(searched, settings.markers);
  return root;
}
