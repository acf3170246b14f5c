// Test runners and loaders compile a file again before they run it. A call site's position is then
// one in that code, which only the map at the end of that code can read.
import { readFileSync } from "node:fs";
import { isFile } from "../../shared/stat.js";
import { markedEncoding } from "../../shared/text.js";
import type { Frame } from "../frame.js";
import { mapAt, type SourceMap } from "../maps/source-map.js";

/** Whether the code that runs is other than what `file` holds. */
export function isRecompiled(file: string, frame: Frame): boolean {
  const running = frame.getScriptHash?.();
  if (!running || !isFile(file)) return false;
  const code = readFileSync(file);
  const { createHash } = process.getBuiltinModule("node:crypto");
  // Node drops the byte-order mark of an ES module.
  const forms = markedEncoding(code) ? [code, code.subarray(3)] : [code];
  return forms.every((form) => createHash("sha256").update(form).digest("hex") !== running);
}

/** The map of the code that runs, which V8 gives to an inspector session inside this process. */
export function mapInMemory(file: string, frame: Frame): SourceMap | undefined {
  const hash = frame.getScriptHash?.();
  if (!hash) return undefined;
  let url: string | undefined;
  let session;
  try {
    session = new (process.getBuiltinModule("node:inspector").Session)();
    session.connect();
  } catch {
    return undefined; // built without the inspector, or run with --permission
  }
  session.on("Debugger.scriptParsed", ({ params }) => {
    if (params.hash === hash) url = params.sourceMapURL;
  });
  session.post("Debugger.enable"); // reports every loaded script before it returns
  session.disconnect();
  return url ? mapAt(url, file) : undefined;
}
