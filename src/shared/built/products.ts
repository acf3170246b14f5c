// Which files a build has made, scripts or not. `ship` takes those though git ignores them.
import { basename, dirname, extname, join } from "node:path";
import { entriesOf, isFile, readCode } from "../disk/look.js";
import { ancestorsOf, isWithin } from "../layout/paths.js";
import { isTypeScript, JS_FILE, JS_SUFFIXES, SUFFIX } from "../layout/suffixes.js";
import { isToolsName } from "./directories.js";
import { namesakeOf } from "./namesakes.js";
import { signOfBuild } from "./origin.js";

/** The suffixes of the sources from which a build makes a file with this one. */
function sourceSuffixesOf(suffix: string): string[] {
  if (suffix === ".css") return SUFFIX.style.split("|").map((each) => `.${each}`);
  return JS_SUFFIXES.includes(suffix) ? [suffix.replace("j", "t"), ".ts", ".tsx", ".jsx"] : [];
}

/** The source that a build would make `path` from. */
export function sourceOfProduct(path: string): string | undefined {
  const suffix = extname(path);
  const suffixes = sourceSuffixesOf(suffix);
  return suffixes.map((each) => join(dirname(path), basename(path, suffix) + each)).find(isFile);
}

/** A map and a declaration file are made if their script is. */
export function isMade(path: string): boolean {
  const script = path.replace(/\.map$/, "").replace(/\.d\.([cm]?)ts$/, ".$1js");
  if (sourceOfProduct(script) !== undefined) return true;
  if (!JS_FILE.test(script)) return false;
  // A build may write declarations alone.
  if (!isFile(script) && isTypeScript(namesakeOf(script)?.source ?? "")) return true;
  return signOfBuild(script) !== undefined;
}

const SAYS_GENERATED =
  /^(\s*(\/\/|\/?\*)|\s*$).*(@generated|(auto|code)[- ]?generated|generated (by|from|with)|do not edit)/im;

/** Whether a build has made a file, or a generator that says so at its top. */
export const isGenerated = (file: string): boolean =>
  isMade(file) || SAYS_GENERATED.test(readCode(file)?.slice(0, 1000) ?? "");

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
