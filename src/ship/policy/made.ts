// Which ignored files the build has made. The others are somebody's own, and stay unless they are needed.
import { sourceOfProduct } from "../../analysis/index.js";
import { signOfBuild, twinPlacesOf } from "../../caller/index.js";
import { findModule } from "../../shared/layout/modules.js";

/** For a file among others that git does not ignore. */
export function isMade(path: string): boolean {
  const file = path.replace(/\.map$/, "").replace(/\.d\.([cm]?)ts$/, ".$1js");
  if (sourceOfProduct(file) !== undefined) return true;
  if (!/\.[cm]?js$/.test(file)) return false;
  const hasSource = twinPlacesOf(file).some(({ source }) =>
    /\.[cm]?tsx?$/.test(findModule(source) ?? ""),
  );
  return hasSource || signOfBuild(file) !== undefined;
}
