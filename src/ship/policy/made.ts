// Which ignored files the build has made. The others are somebody's own, and stay unless they are needed.
import { basename, join } from "node:path";
import { sourceOfProduct } from "../../analysis/index.js";
import { signOfBuild, twinPlacesOf } from "../../caller/index.js";
import { entriesOf, isFile, readCode } from "../../shared/disk/look.js";
import { isOutputName } from "../../shared/layout/edges.js";
import { findModule } from "../../shared/layout/modules.js";
import { ancestorsOf, isWithin } from "../../shared/layout/paths.js";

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

const SAYS_GENERATED =
  /^(\s*(\/\/|\/?\*)|\s*$).*(@generated|(auto|code)[- ]?generated|generated (by|from|with)|do not edit)/im;

/** Whether a build has made a file, or a generator that says so at its top. */
export const isGenerated = (file: string): boolean =>
  isMade(file) || SAYS_GENERATED.test(readCode(file)?.slice(0, 1000) ?? "");

/** Whether a directory of this name is by custom a tool's to fill. */
export const isToolsName = (name: string): boolean =>
  /generated|codegen|^_*(gen|build|out|compiled)_*$/i.test(name) || isOutputName(name);

const isForTools = (directory: string): boolean =>
  isToolsName(basename(directory)) || isFile(join(directory, "package.json"));

/** The directory at or above one that a tool made, within the ignored directory `top`. Being ignored shows nothing. */
export function generatedAround(directory: string, top: string): string | undefined {
  const known = ancestorsOf(directory).findLast((each) => isWithin(top, each) && isForTools(each));
  if (known !== undefined) return known;
  const files = entriesOf(directory)
    .filter((entry) => entry.isFile())
    .slice(0, 50);
  const made = files.filter(({ name }) => isGenerated(join(directory, name)));
  return 2 * made.length > files.length ? directory : undefined;
}
