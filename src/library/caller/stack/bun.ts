// JavaScriptCore drops the frame of a function that ends in a call. The frame above a public
// function may so be its caller's caller. The text at that frame's place can give this away.
import { isAbsolute } from "node:path";
import { isFile, readCode } from "../../../shared/disk/look.js";
import { unlessLean } from "../../../shared/formats/lean.js";
import { SCRIPT_FILE } from "../../../shared/layout/suffixes.js";
import { builtin, loadedModules } from "../../../shared/process/runtime.js";
import { quote } from "../../../shared/text/printable.js";
import { Cache } from "../../../shared/values/cache.js";
import { hasOtherArguments, readPlace, type Callee, type CallAtPosition } from "../call/judge.js";
import { callerNotFound } from "../not-found.js";
import { framesAbove, OWN_FRAMES } from "./capture.js";
import { frameAt, type PublicFunction, type StackFrame } from "./frame.js";

const places = /* @__PURE__ */ new Cache<string, CallAtPosition>();
const texts = /* @__PURE__ */ new Cache<string, string>(8);

/** The files that the preload has rewritten, whose frames have positions in this text. */
const rewritten = new Map<string, string>();

export function noteRewritten(file: string, code: string): void {
  rewritten.set(file, code);
}

/** `framesAbove`, refusing a first frame that is evidently not the call of `entry` with `args`. */
export function framesUnderBun(
  entry: PublicFunction,
  count: number,
  args: readonly unknown[],
): StackFrame[] {
  const frames = framesAbove(entry, count + OWN_FRAMES)
    .slice(0, count)
    .map(withoutEvalPosition);
  if (!/^(0|false)$/.test(process.env.BUN_JSC_useTailCalls ?? ""))
    requireOwnCall?.(frames[0], entry, args);
  return frames;
}

function refuseOtherCall(
  frame: StackFrame | undefined,
  entry: PublicFunction,
  args: readonly unknown[],
): void {
  const [file, line, column] = [
    frame?.getFileName(),
    frame?.getLineNumber(),
    frame?.getColumnNumber(),
  ];
  if (!file || !line || !column || !isAbsolute(file)) return;
  const where = `${file}:${line}:${column}`;
  const key = `${entry.name} ${where}`;
  const place = places.get(key) ?? places.keep(key, placeIn(file, line, column - 1, entry));
  if (place.callee === "other" || hasOtherArguments(place, args))
    throw callerNotFound(`the nearest frame, ${quote(where)}, is a call to another function`);
}

const requireOwnCall = /* @__PURE__ */ unlessLean(refuseOtherCall);

/** Bun gives evaluated code its file's URL as a name, and a position that is not in that file. */
function withoutEvalPosition(frame: StackFrame): StackFrame {
  const name = frame.getFileName();
  return name?.startsWith("file:") ? frameAt(name) : frame;
}

function placeIn(
  file: string,
  line: number,
  column: number,
  entry: PublicFunction,
): CallAtPosition {
  const text = rewritten.get(file) ?? texts.get(file) ?? texts.keep(file, readCode(file) ?? "");
  return readPlace(text, { line, column }, entry.name, {
    imported: (specifier, keys) => calleeOf(loadedValue(file, specifier, keys), entry),
    users: () =>
      loadedModules()
        .filter((each) => SCRIPT_FILE.test(each) && isFile(each))
        .map((each) => readCode(each) ?? "")
        .filter((code) => /["']from-root["'/]/.test(code)),
  });
}

function calleeOf(value: unknown, entry: PublicFunction): Callee | undefined {
  if (typeof value !== "function") return undefined;
  if (value === entry) return "ours";
  // A bound function or a proxy has no frame of its own to lose.
  return Function.prototype.toString.call(value).includes("[native code]") ? "unknown" : "other";
}

/** Looks into a module that is already loaded, without running any of the program's code. */
function loadedValue(importer: string, specifier: string, keys: readonly string[]): unknown {
  const load = builtin("node:module").createRequire(importer);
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
