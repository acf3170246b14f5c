// Which file runs at a frame.
import { basename, join } from "node:path";
import { isFile, readCode } from "../../shared/disk/look.js";
import { withoutVirtual } from "../../shared/layout/installed.js";
import { toPosix } from "../../shared/layout/paths.js";
import { isPlainNode, onBun, onDeno } from "../../shared/process/runtime.js";
import { quote } from "../../shared/text/printable.js";
import { readFile } from "../maps.lazy.js";
import { absolutePathOf, isTypedIn } from "../names.js";
import { callerNotFound } from "../not-found.js";
import { isBaseless, spellings } from "../spellings.js";
import type { Frame } from "../stack/frame.js";
import { bundleOfMissingSource } from "./bun-build.js";
import { asMappedByDeno } from "./deno.js";
import { isInExecutable } from "./executable.js";
import { unmappedScript, withoutMap, type Script } from "./reading.js";
import { isMappedInMemory } from "./vite.js";
import { evalScript } from "./webpack-eval.js";

/** `name` is the one that the engine gives the script. */
export function scriptNamed(name: string, frame: Frame): Script {
  const path = isPlainNode() ? absolutePathOf(name) : undefined;
  const isUsual = path !== undefined && !path.includes("?") && !path.includes("__virtual__");
  return isUsual ? fileScript(path, frame) : hostedScript(name, frame);
}

/** Which file runs, where the engine does not simply name it. */
function hostedScript(name: string, frame: Frame): Script {
  if (isInExecutable(name)) return { ...unmappedScript(process.execPath), standsForItself: true };
  const path = absolutePathOf(name);
  if (path === undefined) {
    if (isTypedIn(name))
      return { ...unmappedScript(join(process.cwd(), name)), standsForItself: true };
    if (isBaseless(name)) return evalScript(name);
    throw callerNotFound(`the call comes from ${quote(name)}, which is not a file`);
  }
  if (toPosix(path).includes("/node_modules/from-root/dist/"))
    throw callerNotFound("the stack shows only from-root itself");
  // Module runners and Bun keep an import's query in the name.
  const loadedAs = path.includes("?") ? (spellings(path).find(isFile) ?? path) : path;
  const file = withoutVirtual(loadedAs);
  if (onBun && !isFile(file) && !isTypedIn(basename(file)))
    return unmappedScript(bundleOfMissingSource(file));
  return (onDeno && asMappedByDeno(file, frame)) || { ...fileScript(file, frame), loadedAs };
}

/** Most files are plain sources, for which no code that reads maps is loaded. */
function fileScript(file: string, frame: Frame): Script {
  const hash = frame.getScriptHash?.();
  return {
    file,
    read() {
      const code = readCode(file);
      const isPlain =
        code !== undefined && !code.includes("sourceMappingURL") && !isMappedInMemory(file);
      return isPlain ? withoutMap(file, code, hash) : readFile(file, code, hash);
    },
  };
}
