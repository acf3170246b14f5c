// Which source file is calling:  call site -> running script -> source, with its basis.
//
// A public function must still be on the stack when it asks, and Bun removes a function that ends
// in a call. So it asks inside an argument or an operand: `return pathUnder(rootOf(call), call)`.
import { nameAt } from "../../shared/built/index.js";
import { readCode } from "../../shared/disk/look.js";
import { DiskCache, onRealDisk } from "../../shared/disk/real-fs.js";
import { CallerNotFoundError } from "../../shared/errors.js";
import { unlessLean } from "../../shared/formats/lean.js";
import { recordedSource, shippedAround, warnIfStale } from "../../shared/formats/shipped.js";
import { onBun, onDeno } from "../../shared/process/runtime.js";
import { mapUrlIn } from "../../shared/text/map-comment.js";
import { Cache, lazy } from "../../shared/values/cache.js";
import { isOutOfSight } from "./late.js";
import { droppedName, sourceByMap } from "./maps.lazy.js";
import { warnOfBrokenMap } from "./maps/broken.js";
import { isTypedIn, nameInDenoRepl } from "./names.js";
import { callerNotFound } from "./not-found.js";
import { framesUnderBun } from "./runtimes.early.js";
import type { ScriptMap, RunningScript } from "./script/reading.js";
import { scriptNamed } from "./script/script.js";
import { isInVite } from "./script/vite.js";
import { sourceAt, unmappedSource, type Source } from "./source.js";
import { framesAbove, OWN_FRAMES } from "./stack/capture.js";
import {
  evalOriginOf,
  isSpyFrame,
  type PublicFunction,
  type Received,
  type StackFrame,
} from "./stack/frame.js";

/** The frames above `entry`, which was called with `args`. */
export const callerFrames: typeof framesUnderBun = onBun ? framesUnderBun : framesAbove;

/** More frames than any spy library puts around a function. */
const SPY_DEPTH = 16;

/** The answers given for one script. */
interface Answers {
  /** Tells a file that was rebuilt and loaded again from its earlier self. */
  readonly version: string | null | undefined;
  readonly script: RunningScript;
  readonly reading: () => ScriptMap;
  readonly running: Source;
  /** The source of every call, once that is known not to depend on the position. */
  everywhere: Source | undefined;
  readonly byPosition: Map<number, Source>;
}

const latest = new DiskCache<string, Answers>();
const earlier = new Cache<string, Answers>(onDeno ? 4096 : 64);

/** The frame that made the call, or the one `depth` further out. `frames` reach that far. */
export function callingFrame(received: Received, frames: StackFrame[], depth = 0): StackFrame {
  const withoutSpies = frames.some(isSpyFrame)
    ? framesAbove(received.entry, SPY_DEPTH * (depth + 1)).filter((each) => !isSpyFrame(each))
    : frames;
  const frame = withoutSpies[depth];
  if (frame === undefined) throw callerNotFound("the stack has no frame above the call");
  if (frame.isAsync())
    throw callerNotFound("the call comes from a promise, and the next frame merely awaits it");
  return frame;
}

/**
 * The name of a module that Vite or Rspack runs through `eval`. Finding it takes the inspector, so
 * other evaluated code is not asked about. Rspack's shows by an origin such as `eval at ./src/a.js`.
 */
function nameOfEvaluated(frame: StackFrame): string | undefined {
  const origin = frame.getEvalOrigin() ?? "";
  const hash = frame.getScriptHash?.();
  return hash && (isInVite(origin) || /^eval at \S*\//.test(origin))
    ? droppedName(hash)
    : undefined;
}

const nameInText = /* @__PURE__ */ unlessLean(nameOfEvaluated);

function scriptNameOf(frame: StackFrame): string | undefined {
  // Deno's `getFileName` has been through the source map.
  const given = (!onDeno && frame.getFileName()) || frame.getScriptNameOrSourceURL();
  return given || nameInDenoRepl(given) || nameInText?.(frame);
}

/** `received` is what the call at `frame` passed, if that is a call of ours. */
export function sourceOf(frame: StackFrame, sourceMaps: boolean, received?: Received): Source {
  const name = scriptNameOf(frame);
  if (!name) {
    const origin = evalOriginOf(frame);
    if (!origin) throw callerNotFound("the call comes from a built-in function");
    return sourceOf(origin, sourceMaps);
  }
  // Deno shows a bundle as one script for each of its sources.
  const version = onDeno ? frame.getFileName() : frame.getScriptHash?.();
  let answers = latest.get(name);
  if (!answers || answers.version !== version) answers = answersFor(name, version, frame);
  return answerAt(answers, frame, sourceMaps, received);
}

/** The source of the frame that made a call. A script that has called before is no spy library, so that test is skipped. */
export function sourceOfCall(
  received: Received,
  frames: StackFrame[],
  sourceMaps: boolean,
): Source {
  const frame = frames[0];
  const answers = frame && !onDeno ? latest.get(frame.getFileName()!) : undefined;
  const isCurrent = answers && answers.version === frame!.getScriptHash?.();
  return isCurrent && !frame!.isAsync()
    ? answerAt(answers, frame!, sourceMaps, received)
    : sourceOf(callingFrame(received, frames), sourceMaps, received);
}

function answerAt(
  answers: Answers,
  frame: StackFrame,
  sourceMaps: boolean,
  received?: Received,
): Source {
  if (!sourceMaps) return answers.running;
  if (answers.everywhere) return answers.everywhere;
  // The line and the column as one number, which is quicker to look up than a text.
  const position = (frame.getLineNumber() ?? 0) * 2 ** 29 + (frame.getColumnNumber() ?? 0);
  return answers.byPosition.get(position) ?? findSource(answers, frame, position, received);
}

function answersFor(name: string, version: Answers["version"], frame: StackFrame): Answers {
  const replaced = latest.get(name);
  const known = earlier.get(`${name}\0${version}`);
  if (replaced) earlier.keep(`${name}\0${replaced.version}`, replaced);
  if (known) return latest.keep(name, known);

  return onRealDisk(() => {
    const script = scriptNamed(name, frame);
    const { file, loadedAs, standsForItself } = script;
    const answers: Answers = {
      version,
      script,
      reading: lazy(() => script.read()),
      running: { ...sourceAt(file, file, "given"), loadedAs },
      everywhere: standsForItself ? sourceAt(file, file, "file") : undefined,
      byPosition: new Map(),
    };
    // Typed-in code moves with the working directory.
    return standsForItself && isTypedIn(name) ? answers : latest.keep(name, answers);
  });
}

function findSource(
  answers: Answers,
  frame: StackFrame,
  position: number,
  received?: Received,
): Source {
  const { found, needsPosition } = onRealDisk(() =>
    (byAnyEvidence ?? byHints)(answers, frame, received),
  );
  const source = { ...found, loadedAs: answers.script.loadedAs };
  // Without `received` the place was not checked, which a later call may need.
  if (needsPosition || (!received && source.evidence === "map"))
    answers.byPosition.set(position, source);
  else answers.everywhere = source;
  return source;
}

interface Finding {
  readonly found: Source;
  /** Whether a call at another position in the script may have another source. */
  readonly needsPosition: boolean;
}

function byMapOrHints(answers: Answers, frame: StackFrame, received?: Received): Finding {
  const { file } = answers.script;
  try {
    const reading = answers.reading();
    if (reading.kind === "no map") return byHints(answers, frame);
    let needsPosition = false;
    const at = lazy(() => {
      needsPosition = true;
      return reading.kind === "map" ? reading.positionOf(frame) : undefined;
    });
    const found = sourceByMap(file, reading, at, received);
    return { found, needsPosition };
  } catch (error) {
    if (!isOutOfSight(error)) throw error;
    if (mapUrlIn(readCode(file) ?? "") !== undefined)
      warnOfBrokenMap(file, "from-root's own files are no longer there", "Restart the process.");
    return { found: unmappedSource(file), needsPosition: false };
  }
}

const byAnyEvidence = /* @__PURE__ */ unlessLean(byMapOrHints);

/** For a script that has no map. */
function byHints({ script: { file }, reading }: Answers, frame: StackFrame): Finding {
  const { isBundle, sections } = reading() as ScriptMap & { kind: "no map" };
  const line = isBundle ? (frame.getLineNumber() ?? 0) : undefined;
  const shipped = isBundle ? shippedAround(file) : undefined;
  const recorded = shipped && recordedSource("leftBehind", file, nameAt(sections(), line!));
  if (!recorded)
    return { found: unmappedSource(file, { line, sections }), needsPosition: isBundle };
  warnIfStale(shipped);
  return { found: sourceAt(recorded, file, "build"), needsPosition: true };
}

/** The file that runs at the call of `entry`. That must not be a tail call, whose frame Bun drops. */
export function runningAbove(entry: PublicFunction): Source {
  const frames = framesAbove(entry, 1 + OWN_FRAMES).slice(0, 1);
  return sourceOf(callingFrame({ entry, args: [] }, frames), false);
}

/** The source files of all frames above the call, innermost first. */
export function filesOnStack({ entry, args }: Received, sourceMaps: boolean): Source[] {
  return callerFrames(entry, Infinity, args).flatMap((frame) => {
    try {
      return isSpyFrame(frame) ? [] : [sourceOf(frame, sourceMaps)];
    } catch (error) {
      if (error instanceof CallerNotFoundError) return [];
      throw error;
    }
  });
}
