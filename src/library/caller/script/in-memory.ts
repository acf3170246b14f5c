// The code that really runs, which V8 gives to an inspector session inside this process.
import type { Debugger, Session } from "node:inspector";
import { builtin } from "../../../shared/process/runtime.js";

export interface CodeInMemory {
  readonly code: string;
  readonly mapUrl: string | undefined;
  /** What the loader told the engine to add to each line, and to the columns of the first. */
  readonly startLine: number;
  readonly startColumn: number;
}

const HELD = Symbol.for("from-root.debugger");

/**
 * When its last debugger leaves, V8 drops the counters of block coverage, and all code then counts
 * as covered. So one that never pauses stays, shared by every copy of the library in the thread.
 */
function holdDebugger(connect: () => Session): void {
  const holder = builtin("node:inspector").Session as { [HELD]?: Session };
  if (holder[HELD]) return;
  const session = (holder[HELD] = connect());
  session.post("Debugger.enable");
  session.post("Debugger.setSkipAllPauses", { skip: true });
}

export function codeInMemory(hash: string | undefined): CodeInMemory | undefined {
  if (!hash) return undefined;
  const connect = (): Session => {
    const session = new (builtin("node:inspector").Session)();
    session.connect();
    return session;
  };
  let session;
  try {
    holdDebugger(connect);
    session = connect();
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
