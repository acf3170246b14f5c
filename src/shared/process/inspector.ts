// V8 tells an inspector session inside this process which scripts it has compiled.
import type { Session } from "node:inspector";
import { builtin } from "./runtime.js";

const HELD = Symbol.for("from-root.debugger");

/** Throws where Node was built without the inspector, or runs with --permission. */
export function connectInspector(): Session {
  const session = new (builtin("node:inspector").Session)();
  session.connect();
  return session;
}

/**
 * When its last debugger leaves, V8 drops the counters of block coverage, and all code then counts
 * as covered. So one that never pauses stays, shared by every copy of the library in the thread.
 */
export function holdDebugger(): void {
  const holder = builtin("node:inspector").Session as { [HELD]?: Session };
  if (holder[HELD]) return;
  const session = connectInspector();
  holder[HELD] = session;
  session.post("Debugger.enable");
  session.post("Debugger.setSkipAllPauses", { skip: true });
}
