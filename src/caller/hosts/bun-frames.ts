// Chooses the calling frame under Bun, where tail calls drop frames (see bun-evidence.ts).
import { quote } from "../../shared/printable.js";
import { frameAt, type Entry, type Frame } from "../frame.js";
import { callerNotFound } from "../not-found.js";
import { framesAbove } from "../stack.js";
import { judgeFrame } from "./bun-evidence.js";

let bound: { entry: Entry; wrapper: Entry; importer: string | undefined } | undefined;

/** A copy of `entry` whose calls belong to `importer` unless the stack proves otherwise. */
export function bindToImporter(entry: Entry, importer: string | undefined): Entry {
  // Not named after `entry`: Bun cuts the stack at the first function with the same name.
  function wrapper(...args: never[]): unknown {
    const outer = bound;
    bound = { entry, wrapper, importer };
    try {
      return entry(...args);
    } finally {
      bound = outer;
    }
  }
  return wrapper;
}

/** `framesAbove`, with a first frame that is the caller's as far as can be known. */
export function framesUnderBun(entry: Entry, count: number, args: readonly unknown[]): Frame[] {
  const { wrapper, importer } =
    bound?.entry === entry ? bound : { wrapper: entry, importer: undefined };
  const frames = framesAbove(wrapper, count).map(withoutEvalPosition);
  if (/^(0|false)$/.test(process.env.BUN_JSC_useTailCalls ?? "")) return frames;

  const [frame] = frames;
  const verdict = frame ? judgeFrame(frame, entry, wrapper, args) : "unknown";
  if (importer !== undefined) {
    const isOwn = frame?.getFileName() === importer && !frame.isAsync() && verdict !== "lost";
    return isOwn || verdict === "sound" ? frames : [frameAt(importer), ...frames];
  }
  if (frame && verdict === "lost") {
    const place = `${frame.getFileName()}:${frame.getLineNumber()}:${frame.getColumnNumber()}`;
    throw callerNotFound(`the nearest frame, ${quote(place)}, is a call to another function`);
  }
  return frames;
}

/** Bun gives evaluated code its file's URL as a name, and a position that is not in that file. */
function withoutEvalPosition(frame: Frame): Frame {
  const name = frame.getFileName();
  return name?.startsWith("file:") ? frameAt(name) : frame;
}
