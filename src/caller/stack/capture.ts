import { builtin } from "../../shared/builtin.js";
import type { Entry, Frame } from "./frame.js";
import { onDeno } from "../../shared/runtime.js";
import { parseStackText } from "./text.js";

interface StackSettings {
  prepareStackTrace?: unknown;
  stackTraceLimit?: number;
}

const keepCallSites = (_: unknown, sites: Frame[]): Frame[] => sites;

/**
 * The `count` frames above `entry`, innermost first. The engine cuts the stack at the function
 * itself, so no file name has to tell the library's frames from the caller's.
 */
export function framesAbove(entry: Entry, count: number): Frame[] {
  const settings: StackSettings = Error;
  const hook = Object.getOwnPropertyDescriptor(settings, "prepareStackTrace");
  const limit = Object.getOwnPropertyDescriptor(settings, "stackTraceLimit");
  // Either may be missing, as while Node builds a snapshot.
  if (!isSettable(limit) || !isSettable(hook)) return framesWhenLocked(entry, count);

  const holder: { stack?: Frame[] | string } = {};
  let stack;
  try {
    settings.prepareStackTrace = keepCallSites;
    settings.stackTraceLimit = count;
    Error.captureStackTrace(holder, entry);
    stack = holder.stack;
  } finally {
    if (limit) settings.stackTraceLimit = limit.value as number;
    else delete settings.stackTraceLimit;
    if (hook) settings.prepareStackTrace = hook.value;
    else delete settings.prepareStackTrace;
  }
  // While another error's hook is running, V8 calls no hook and gives text.
  return Array.isArray(stack) ? stack : (parseStackText(stack, count) ?? []);
}

function isSettable(property: PropertyDescriptor | undefined): boolean | undefined {
  return property ? property.writable : Object.isExtensible(Error);
}

function framesWhenLocked(entry: Entry, count: number): Frame[] {
  // Text that a hook or a source map has rewritten no longer says which file runs.
  if (isTextRewritten()) return framesFromOwnRealm(entry, count);
  const error = new Error();
  Error.captureStackTrace(error, entry);
  return parseStackText(error.stack, count) ?? framesFromOwnRealm(entry, count);
}

function isTextRewritten(): boolean {
  const hook = (Error as StackSettings).prepareStackTrace;
  const isCustom = typeof hook === "function" && hook.name !== "ErrorPrepareStackTrace";
  return isCustom || process.sourceMapsEnabled || onDeno;
}

let captureInOwnRealm: ((entry: Entry, count: number) => unknown) | undefined;

/** A new realm has an `Error` that nobody has locked. Making one costs about 2 ms. */
function framesFromOwnRealm(entry: Entry, count: number): Frame[] {
  captureInOwnRealm ??= builtin("node:vm").runInNewContext(`
    Error.prepareStackTrace = (_, sites) => sites;
    (entry, count) => {
      const holder = {};
      Error.stackTraceLimit = count;
      Error.captureStackTrace(holder, entry);
      return holder.stack;
    }`) as (entry: Entry, count: number) => unknown;
  const stack = captureInOwnRealm(entry, count);
  return Array.isArray(stack) ? (stack as Frame[]) : [];
}
