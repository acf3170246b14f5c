// JavaScriptCore drops the frame of a function that ends in a call. The frame above a public
// function may so be its caller's caller. The text at that frame's position can give this away.
import { readFileSync } from "node:fs";
import { isAbsolute } from "node:path";
import { Cache } from "../../shared/cache.js";
import { isFile } from "../../shared/stat.js";
import type { Entry, Frame } from "../frame.js";
import {
  callAt,
  declaresFunction,
  definesForwardingMethod,
  importsOf,
  isAssignedBound,
  isPropertyRead,
  mayBeRebound,
  mayStoreAs,
  type CallText,
} from "./bun-call-text.js";
import { loadedModules } from "./runtime.js";

export type Verdict = "sound" | "lost" | "unknown";

interface CallSite {
  /** What the call there calls: a function, or the name of one that the program declares. */
  target?: unknown;
  isGetter?: boolean;
  args?: CallText["args"];
}

const callSites = new Cache<string, CallSite>();
const texts = new Cache<string, string>(8);

/**
 * Whether the call that `frame` shows is the one that `entry` received, with `args`. Under the
 * preload it came through `wrapper`: a module that re-exports it holds that, and the package `entry`.
 */
export function judgeFrame(
  frame: Frame,
  entry: Entry,
  wrapper: Entry,
  args: readonly unknown[],
): Verdict {
  const [file, line, column] = [
    frame.getFileName(),
    frame.getLineNumber(),
    frame.getColumnNumber(),
  ];
  if (!file || !line || !column) return "unknown";
  const key = `${file}:${line}:${column}`;
  const {
    target,
    isGetter,
    args: shown,
  } = callSites.get(key) ?? callSites.keep(key, readCallSite(file, line, column));

  if (target === entry || target === wrapper) return "sound";
  if (isGetter || (target !== undefined && target !== entry.name)) return "lost";
  const differs =
    shown &&
    (shown.length !== args.length ||
      shown.some((text, at) => text !== undefined && text !== args[at]));
  return differs ? "lost" : "unknown";
}

function readCallSite(file: string, line: number, column: number): CallSite {
  if (!isAbsolute(file) || !isFile(file)) return {};
  const text =
    texts.get(file) ?? texts.keep(file, readFileSync(file, "utf8").replace(/^\ufeff/, ""));
  const lineEnd = /\r\n?|[\n\u2028\u2029]/g;
  for (let passed = 1; passed < line; passed++) if (!lineEnd.test(text)) return {};
  const offset = lineEnd.lastIndex + column - 1;

  const call = callAt(text, offset);
  if (!call) return { isGetter: isPropertyRead(text, offset) };
  const [name = "", ...members] = call.callee;
  const last = members.at(-1) ?? name;
  if ((members.length > 0 && /^(call|apply)$/.test(last)) || isAssignedBound(text, last)) return {};
  const unresolved = (): CallSite => ({
    target: members.length > 0 && isForwardingMethod(last, text) ? last : undefined,
    args: call.args,
  });
  if (name === "" || mayBeRebound(text, name)) return unresolved();

  const [only, another] = importsOf(text, name);
  if (only && !another) {
    const target = loadedValue(file, only.specifier, [...only.keys, ...members]);
    if (typeof target !== "function") return unresolved();
    // A bound function or a proxy has no frame of its own to lose.
    return Function.prototype.toString.call(target).includes("[native code]") ? {} : { target };
  }
  const isDeclared = !only && members.length === 0 && declaresFunction(text, name);
  return isDeclared ? { target: name, args: call.args } : unresolved();
}

/** Whether the files that use the library know `name` only as a method that ends in a call of it. */
function isForwardingMethod(name: string, callingText: string): boolean {
  if (/^from(Root|Here|Id)$/.test(name)) return false;
  const loaded = loadedModules().filter((file) => /\.[cm]?[jt]sx?$/.test(file) && isFile(file));
  const users = loaded.flatMap((file) => {
    const text = readFileSync(file, "utf8");
    return /["']from-root["'/]/.test(text) ? [text] : [];
  });
  users.push(callingText);
  return (
    users.some((text) => definesForwardingMethod(text, name)) &&
    !users.some((text) => mayStoreAs(text, name))
  );
}

/** Looks into a module that is already loaded, without running any of the program's code. */
function loadedValue(importer: string, specifier: string, keys: string[]): unknown {
  const load = process.getBuiltinModule("node:module").createRequire(importer);
  try {
    return keys.reduce(propertyValue, load.cache[load.resolve(specifier)]?.exports);
  } catch {
    return undefined; // not resolvable, or not yet initialized
  }
}

function propertyValue(owner: unknown, key: string): unknown {
  if (owner === undefined || owner === null) return undefined;
  const property = Object.getOwnPropertyDescriptor(owner, key);
  return property ? property.value : propertyValue(Object.getPrototypeOf(owner), key);
}
