// Code inside a single-file executable has a made-up name, or the one it had when it was built.
import { isAbsolute } from "node:path";
import { executableKind } from "../../shared/executable.js";
import { toPosix } from "../../shared/paths.js";
import { loadedModules } from "../../shared/runtime.js";
import { absolutePathOf } from "../names.js";

/** Such a program may load real files too. */
export function isInExecutable(name: string): boolean {
  const kind = executableKind();
  if (kind === undefined || name.startsWith("node:")) return false;
  const path = absolutePathOf(name);
  if (path === undefined) return true;
  if (kind === "node") return isAbsolute(name) && !loadedModules().includes(path);
  return /^([A-Z]:)?\/(\$bunfs|~BUN|snapshot)\/|\/deno-compile-/.test(toPosix(path));
}
