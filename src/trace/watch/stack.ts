// The stack above a watched function.
import { fileURLToPath } from "node:url";
import { isNodes, type StackLine } from "../records.js";

/** Deep enough to reach the user's line from inside a library. */
export const DEEP = 30;

type Watched = (...args: never[]) => unknown;

function fileNamed(name: string): string {
  try {
    return name.startsWith("file:") ? fileURLToPath(name) : name.replace(/\?.*/, "");
  } catch {
    return name;
  }
}

function captured(above: Watched, depth: number, prepare: unknown): unknown {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only put back
  const { stackTraceLimit, prepareStackTrace } = Error;
  const holder: { stack?: unknown } = {};
  try {
    Error.stackTraceLimit = depth;
    Error.prepareStackTrace = prepare as typeof prepareStackTrace;
    Error.captureStackTrace(holder, above);
    return holder.stack;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
    Error.prepareStackTrace = prepareStackTrace;
  }
}

/** The places in the code that runs. This is quick. */
export function runningStack(above: Watched, depth: number): StackLine[] {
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
export function shownStack(above: Watched): StackLine[] {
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
