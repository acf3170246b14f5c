// The code that really runs, which V8 gives to an inspector session inside this process.
import type { Debugger } from "node:inspector";
import { connectInspector, holdDebugger } from "../../../shared/process/inspector.js";

export interface CodeInMemory {
  readonly code: string;
  readonly mapUrl: string | undefined;
  /** What the loader told the engine to add to each line, and to the columns of the first. */
  readonly startLine: number;
  readonly startColumn: number;
}

export function codeInMemory(hash: string | undefined): CodeInMemory | undefined {
  if (!hash) return undefined;
  let session;
  try {
    holdDebugger();
    session = connectInspector();
  } catch {
    return undefined; // built without the inspector, or run with --permission
  }
  let script: Debugger.ScriptParsedEventDataType | undefined;
  let found: CodeInMemory | undefined;
  session.on("Debugger.scriptParsed", ({ params }) => {
    if (params.hash === hash) script = params;
  });
  // Inside the process, each request is answered before it returns.
  session.post("Debugger.enable");
  if (script) {
    const { scriptId, sourceMapURL, startLine, startColumn } = script;
    session.post("Debugger.getScriptSource", { scriptId }, (error, result) => {
      if (!error)
        found = { code: result.scriptSource, mapUrl: sourceMapURL, startLine, startColumn };
    });
  }
  session.disconnect();
  return found;
}
