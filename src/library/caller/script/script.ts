// Which file runs at a frame.
import { basename, isAbsolute, join } from "node:path";
import { isFile, readCode } from "../../../shared/disk/look.js";
import { unlessLean } from "../../../shared/formats/lean.js";
import { withoutVirtual } from "../../../shared/layout/installed.js";
import { isLibraryFile } from "../../../shared/layout/own-files.js";
import { toPosix } from "../../../shared/layout/paths.js";
import { executableKind } from "../../../shared/process/program.js";
import { isPlainNode, loadedModules, onBun, onDeno } from "../../../shared/process/runtime.js";
import { quote } from "../../../shared/text/printable.js";
import { findScriptMap } from "../maps.lazy.js";
import { absolutePathOf, isTypedIn } from "../names.js";
import { callerNotFound } from "../not-found.js";
import { asMappedByDeno, bundleOfMissingSource } from "../runtimes.early.js";
import { isBaseless, spellings } from "../spellings.js";
import type { StackFrame } from "../stack/frame.js";
import { unmappedScript, withoutMap, type ScriptMap, type RunningScript } from "./reading.js";
import { isInVite, isMappedInMemory } from "./vite.js";
import { evalScript } from "./webpack-eval.js";

const readMapped = /* @__PURE__ */ unlessLean(readIfMapped);
const pathsMeant = /* @__PURE__ */ unlessLean(spellings) ?? ((path) => [path, path.split("?")[0]!]);
const evaluated = /* @__PURE__ */ unlessLean(evalScript);
const mappedByDeno = /* @__PURE__ */ unlessLean(asMappedByDeno);

/** Module runners and Bun keep an import's query in the name, and Vite writes a space as `%20`. */
const isSpelt = (path: string): boolean => path.includes("?") || path.includes("%");

/** `name` is the one that the engine gives the script. */
export function scriptNamed(name: string, frame: StackFrame): RunningScript {
  const path = isPlainNode() ? absolutePathOf(name) : undefined;
  if (isInVite(name))
    throw callerNotFound(
      "Vite runs the module without its name, as it does where the path has a space",
      "Use Vite 8, or pass { from: import.meta }.",
    );
  const isUsual = path !== undefined && !isSpelt(path) && !path.includes("__virtual__");
  return isUsual ? fileScript(path, frame) : hostedScript(name, frame);
}

/** Which file runs, where the engine does not simply name it. */
function hostedScript(name: string, frame: StackFrame): RunningScript {
  if (isInExecutable(name)) return { ...unmappedScript(process.execPath), standsForItself: true };
  const path = absolutePathOf(name);
  if (path === undefined) {
    if (isTypedIn(name))
      return { ...unmappedScript(join(process.cwd(), name)), standsForItself: true };
    if (evaluated && isBaseless(name)) return evaluated(name);
    throw callerNotFound(`the call comes from ${quote(name)}, which is not a file`);
  }
  if (isLibraryFile(path)) throw callerNotFound("the stack shows only from-root itself");
  const loadedAs = isSpelt(path) ? (pathsMeant(path).find(isFile) ?? path) : path;
  const file = withoutVirtual(loadedAs);
  if (onBun && !isFile(file) && !isTypedIn(basename(file)))
    return unmappedScript(bundleOfMissingSource(file));
  // Deno gives positions in the sources, which say nothing about a bundle's comments.
  if (onDeno && !mappedByDeno && absolutePathOf(frame.getFileName() ?? "") !== file)
    return unmappedScript(file);
  return (onDeno && mappedByDeno?.(file, frame)) || { ...fileScript(file, frame), loadedAs };
}

/** Most files are plain sources, for which no code that reads maps is loaded. */
function readIfMapped(file: string, code?: string, hash?: string): ScriptMap | undefined {
  const isPlain =
    code !== undefined && !code.includes("sourceMappingURL") && !isMappedInMemory(file);
  return isPlain ? undefined : findScriptMap(file, code, hash);
}

function fileScript(file: string, frame: StackFrame): RunningScript {
  const hash = frame.getScriptHash?.();
  return {
    file,
    read() {
      const code = readCode(file);
      return readMapped?.(file, code, hash) ?? withoutMap(file, code ?? "", hash);
    },
  };
}

/**
 * Code inside a single-file executable has a made-up name, or the one it had when it was built. Such a
 * program may load real files too.
 */
function isInExecutable(name: string): boolean {
  const kind = executableKind();
  if (kind === undefined || name.startsWith("node:")) return false;
  const path = absolutePathOf(name);
  if (path === undefined) return true;
  if (kind === "node") return isAbsolute(name) && !loadedModules().includes(path);
  return /^([A-Z]:)?\/(\$bunfs|~BUN|snapshot)\/|\/deno-compile-/.test(toPosix(path));
}
