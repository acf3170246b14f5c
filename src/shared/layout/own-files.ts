// Whether a file is one of from-root's own.
import { isAbsolute } from "node:path";
import { BANNER } from "../formats/library.js";
import { packageNameIn } from "./manifest.js";
import { toPosix } from "./paths.js";

const IN_DIST = /^(.*\/)?dist\/(?:bundler\/)?[\w-]+\.[cm]js$/s;
/** Yarn's `nodeLinker: pnpm` installs into .store. */
const OWN_DIRECTORY = /(^|\/)(from-root|\.store\/from-root-[^/]+\/package)\/$/;

/**
 * `path` is a file on disk, or the name that a source map gives to one. The package.json decides where
 * there is one. Otherwise the name of the directory does, or the first line of the file's `text`.
 */
export function isLibraryFile(path: string, text = ""): boolean {
  const match = path.includes("dist") ? IN_DIST.exec(toPosix(path)) : null;
  if (!match) return false;
  const directory = match[1] ?? "";
  const name = isAbsolute(path) ? packageNameIn(directory) : undefined;
  return name === undefined
    ? OWN_DIRECTORY.test(directory) || text.startsWith(BANNER)
    : name === "from-root";
}
