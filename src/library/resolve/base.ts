// The directory that a call's segments are joined to.
import { installedPackageOf } from "../../shared/layout/installed.js";
import { warnOnce } from "../../shared/process/warn.js";
import {
  callerFrames,
  callingFrame,
  filesOnStack,
  sourceOf,
  sourceOfCall,
  type StackFrame,
} from "../caller/index.js";
import { DEFAULT_CRITERIA } from "../root/markers.js";
import { rootNotFound } from "../root/not-found.js";
import { currentOverride } from "../root/overrides.js";
import { searchRoot, type Search } from "../root/search.js";
import { boundStart } from "./bound.js";
import type { ResolverCall } from "./call.js";
import { warnIfBaseUnsure } from "./doubt.js";
import type { Start } from "./options.js";

export function startOf(call: ResolverCall): Start {
  return knownStart(call) ?? startAt(call, callerFrames(call.entry, 1, call.args));
}

/** The start of a call that needs no stack. */
export function knownStart({ settings, binding }: ResolverCall): Start | undefined {
  return settings.from ?? (binding && boundStart(binding, settings.sourceMaps !== false));
}

export function startAt(call: ResolverCall, frames: StackFrame[]): Start {
  return sourceOfCall(call, frames, call.settings.sourceMaps !== false);
}

/** The calling file, for later calls that each say whether they want source maps. */
export function callerOf(call: ResolverCall): (sourceMaps: boolean) => Start {
  const { binding } = call;
  if (binding) return (sourceMaps) => boundStart(binding, sourceMaps);
  const frame = callingFrame(call, callerFrames(call.entry, 1, call.args));
  return (sourceMaps) => sourceOf(frame, sourceMaps, call);
}

/** Overrides, then the walk, then outer frames, then the fallback. */
export function findRootFor(call: ResolverCall, start: Start): Search {
  const { markers = DEFAULT_CRITERIA, stopAt, outerFrames, fallback } = call.settings;
  const override = markers === DEFAULT_CRITERIA ? overrideFor(start) : undefined;
  if (override !== undefined) return { root: override, reason: "override", searched: [] };

  const isPlain = markers === DEFAULT_CRITERIA && stopAt === undefined;
  let result = (isPlain && start.root) || searchRoot(start.directory, markers, stopAt);
  if (result.root === undefined && outerFrames) result = searchOuterFrames(call, result);
  if (result.root !== undefined || fallback === undefined) return result;
  return { root: fallback, reason: "fallback", searched: result.searched };
}

/** The root that `withRoot`, `setRoot` or FROM_ROOT_DIR gives. A caller in an installed package keeps its own. */
function overrideFor({ overrides, directory }: Start): string | undefined {
  if (overrides === "never") return undefined;
  const root = currentOverride();
  if (root === undefined || overrides === "always") return root;
  return installedPackageOf(directory) === undefined ? root : undefined;
}

export function rootOf(call: ResolverCall, start: Start): string {
  const root = requireRoot(call, findRootFor(call, start));
  if (start.doubt?.kind === "misplaced")
    warnIfBaseUnsure(
      call,
      start,
      root,
      (directory) => findRootFor(call, { ...start, directory }).root,
    );
  return root;
}

export function requireRoot({ settings }: ResolverCall, search: Search): string {
  const { root, unlikely } = search;
  if (root === undefined) throw rootNotFound(search, settings.markers);
  if (unlikely) warnOnce("FROM_ROOT_UNLIKELY_ROOT", root, unlikely);
  return root;
}

function searchOuterFrames(call: ResolverCall, miss: Search): Search {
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
