// Which file runs, where the engine does not simply name it.
import { basename, join } from "node:path";
import { isFile } from "../../shared/disk.js";
import { withoutVirtual } from "../../shared/layout.js";
import { toPosix } from "../../shared/paths.js";
import { quote } from "../../shared/printable.js";
import { onBun, onDeno } from "../../shared/runtime.js";
import { absolutePathOf, isTypedIn } from "../names.js";
import { isBaseless, spellings } from "../spellings.js";
import { callerNotFound } from "../not-found.js";
import type { Frame } from "../stack/frame.js";
import { bundleOfMissingSource } from "./bun-build.js";
import { asMappedByDeno } from "./deno.js";
import { isInExecutable } from "./executable.js";
import { fileScript } from "./file-script.js";
import { unmappedScript, type Script } from "./reading.js";
import { evalScript } from "./webpack-eval.js";

/** `name` is the one that the engine gives the script. */
export function hostedScript(name: string, frame: Frame): Script {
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
