// Code inside a single-file executable has a made-up name, or the one it had when it was built.
import { isAbsolute } from "node:path";
import { toPosix } from "../../../shared/layout/paths.js";
import { executableKind } from "../../../shared/process/program.js";
import { loadedModules } from "../../../shared/process/runtime.js";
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
