import type { PublicFunction, StackFrame } from "./frame.js";
import { framesWhenLocked } from "./locked.js";
import { parseStackText } from "./text.js";

interface StackSettings {
  prepareStackTrace?: unknown;
  stackTraceLimit?: number;
}

/** Bun 1.3 applies the limit before it cuts the stack, so this many more frames have to be asked for. */
export const OWN_FRAMES = 10;

const keepCallSites = (_: unknown, sites: StackFrame[]): StackFrame[] => sites;

/**
 * The `count` frames above `entry`, innermost first. The engine cuts the stack at the function
 * itself, so no file name has to tell the library's frames from the caller's.
 */
export function framesAbove(entry: PublicFunction, count: number): StackFrame[] {
  const settings: StackSettings = Error;
  const hook = Object.getOwnPropertyDescriptor(settings, "prepareStackTrace");
  const limit = Object.getOwnPropertyDescriptor(settings, "stackTraceLimit");
  // Either may be missing, as while Node builds a snapshot.
  if (!isSettable(limit) || !isSettable(hook)) return framesWhenLocked(entry, count);

  const holder: { stack?: StackFrame[] | string } = {};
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
  return Array.isArray(stack) ? stack : (parseStackText?.(stack, count) ?? []);
}

function isSettable(property: PropertyDescriptor | undefined): boolean {
  return property ? property.writable === true : Object.isExtensible(Error);
}
