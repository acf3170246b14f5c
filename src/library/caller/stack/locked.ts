// Reads the stack where `Error.prepareStackTrace` cannot be used.
import { builtin, onDeno } from "../../../shared/process/runtime.js";
import type { PublicFunction, StackFrame } from "./frame.js";
import { parseStackText } from "./text.js";

export function framesWhenLocked(entry: PublicFunction, count: number): StackFrame[] {
  // Text that a hook or a source map has rewritten no longer says which file runs.
  if (!parseStackText || isTextRewritten()) return framesFromOwnRealm(entry, count);
  const error = new Error();
  Error.captureStackTrace(error, entry);
  return parseStackText(error.stack, count) ?? framesFromOwnRealm(entry, count);
}

function isTextRewritten(): boolean {
  const hook = (Error as { prepareStackTrace?: unknown }).prepareStackTrace;
  const isCustom = typeof hook === "function" && hook.name !== "ErrorPrepareStackTrace";
  return isCustom || process.sourceMapsEnabled || onDeno;
}

let captureInOwnRealm: ((entry: PublicFunction, count: number) => unknown) | undefined;

/** A new realm has an `Error` that nobody has locked. Making one costs about 2 ms. */
function framesFromOwnRealm(entry: PublicFunction, count: number): StackFrame[] {
  captureInOwnRealm ??= builtin("node:vm").runInNewContext(`
    Error.prepareStackTrace = (_, sites) => sites;
    (entry, count) => {
      const holder = {};
      Error.stackTraceLimit = count;
      Error.captureStackTrace(holder, entry);
      return holder.stack;
    }`) as (entry: PublicFunction, count: number) => unknown;
  const stack = captureInOwnRealm(entry, count);
  return Array.isArray(stack) ? (stack as StackFrame[]) : [];
}
