// The stack above a watched function.
import { fileURLToPath } from "node:url";
import type { StackLine } from "../records.js";
import { isNodes } from "../libraries.js";

/** Deep enough to reach the user's line from inside a library. */
export const DEEP = 30;

/** The function of ours that stands in the place of a watched one. */
export type Wrapper = (...args: never[]) => unknown;

function fileNamed(name: string): string {
  try {
    return name.startsWith("file:") ? fileURLToPath(name) : name.replace(/\?.*/, "");
  } catch {
    return name;
  }
}

function captured(above: Wrapper, depth: number, prepare: unknown): unknown {
  const hook = Object.getOwnPropertyDescriptor(Error, "prepareStackTrace");
  const { stackTraceLimit } = Error;
  const holder: { stack?: unknown } = {};
  try {
    Error.stackTraceLimit = depth;
    // A program may have made it an accessor, whose setter must not run.
    Object.defineProperty(Error, "prepareStackTrace", { value: prepare, configurable: true });
    Error.captureStackTrace(holder, above);
    return holder.stack;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
    if (hook) Object.defineProperty(Error, "prepareStackTrace", hook);
    else Reflect.deleteProperty(Error, "prepareStackTrace");
  }
}

/** The places in the code that runs. This is quick. */
export function runningStack(above: Wrapper, depth: number): StackLine[] {
  const sites = captured(above, depth, (_: unknown, all: unknown) => all) as NodeJS.CallSite[];
  return sites
    .map((site) => ({
      file: fileNamed(site.getFileName() ?? ""),
      line: site.getLineNumber() ?? 0,
      column: site.getColumnNumber() ?? 0,
    }))
    .filter(({ file }) => file !== "" && file !== __filename);
}

/** The places as an error would show them, for which a loader such as tsx applies the maps that it holds in memory. */
export function shownStack(above: Wrapper): StackLine[] {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called by the engine
  const text = captured(above, DEEP, Error.prepareStackTrace);
  const lines = (typeof text === "string" ? text.split("\n") : []).flatMap((each) => {
    const [, name, line, column] =
      /^\s+at .*? \((.+):(\d+):(\d+)\)$/.exec(each) ??
      /^\s+at (?:async )?(.+):(\d+):(\d+)$/.exec(each) ??
      [];
    return name ? { file: fileNamed(name), line: Number(line), column: Number(column) } : [];
  });
  const others = lines.filter(({ file }) => file !== __filename && !file.startsWith("eval at "));
  return others.some(({ file }) => !isNodes(file)) ? others : runningStack(above, DEEP);
}

/** It stands between its users and `fs`, and asks for the working directory only to remember it. */
export const isGracefulFs = (file: string): boolean => file.includes("graceful-fs");

/** Node's code that only passes a call on, as `promisify` does. */
const isNodesGoBetween = (file: string): boolean => /^node:(internal\/(util|url)$|url)/.test(file);

/** The code that has called a watched function. It may be Node's, at its own work. */
export function callerOfWrapper(wrapper: Wrapper): StackLine | undefined {
  const [caller] = runningStack(wrapper, 1);
  if (caller && !isGracefulFs(caller.file) && !isNodesGoBetween(caller.file)) return caller;
  const further = runningStack(wrapper, 6).filter(({ file }) => !isNodesGoBetween(file));
  const next = further.find(({ file }) => !isGracefulFs(file));
  // graceful-fs may do later what it was asked for.
  return next && !isNodes(next.file)
    ? next
    : (further.find(({ file }) => isGracefulFs(file)) ?? next);
}
