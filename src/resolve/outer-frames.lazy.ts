import { filesOnStack } from "../caller/whole-stack.js";
import { searchRoot, type Search } from "../root/search.js";
import { installedPackageOf } from "../shared/installed.js";
import type { Call } from "./call.js";

export function searchOuterFrames(call: Call, miss: Search): Search {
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
