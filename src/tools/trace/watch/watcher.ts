// Decides what is worth a record. It records little and early: the report explains it later.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { isWithin } from "../../../shared/layout/paths.js";
import { SOURCE_FILE } from "../../../shared/layout/suffixes.js";
import { Cache } from "../../../shared/values/cache.js";
import { SCRATCH, SETTLED } from "../records.js";
import { isNodes, isUsers } from "../libraries.js";
import type { CwdOrigin, FileUse, StackLine } from "../records.js";
import type { Arguments } from "./arguments.js";
import { Origins, type KnownOrigin } from "./origins.js";
import type { Recorder } from "./recorder.js";
import {
  callerOfWrapper,
  DEEP,
  isGracefulFs,
  runningStack,
  shownStack,
  type Wrapper,
} from "./stack.js";

// As they are before anything is watched or stubbed.
const { existsSync } = fs;
// eslint-disable-next-line @typescript-eslint/unbound-method -- they use no `this`
const { dirname, isAbsolute, resolve } = path;
export const currentDirectory = process.cwd.bind(process);

/** Tells the places of a program apart: the nearest frame, and the nearest three of the user's. */
function placeKeyOf(stack: readonly StackLine[]): string {
  const frames = [...stack.slice(0, 1), ...stack.filter(({ file }) => isUsers(file)).slice(0, 3)];
  return frames.map(({ file, line, column }) => `${file}:${line}:${column}`).join();
}

function pathOfArgument(given: unknown): string | undefined {
  if (typeof given === "string") return given;
  if (given instanceof URL) return given.protocol === "file:" ? fileURLToPath(given) : undefined;
  return Buffer.isBuffer(given) ? given.toString() : undefined;
}

const isUsersSource = (file: string): boolean =>
  SOURCE_FILE.test(file) && isAbsolute(file) && isUsers(file);

/** The parts of Node that open a file which the program has named in another way, as with `new fs.Utf8Stream`. */
const OPENS_FOR_THE_PROGRAM = /^node:internal\/(fs\/streams|streams\/|http2\/|zip)/;

export interface UseOptions {
  /** Set where Node's own code stands between the program and the wrapper. */
  readonly isThroughNode?: boolean;
  /** Set for a module, to whose name Node may add a suffix. */
  readonly isModule?: boolean;
  /** Set if the function would do the same in any directory that exists, as `stat` does. */
  readonly needsOnlyPresence?: boolean;
}

export class Watcher {
  readonly recorder: Recorder;
  readonly arguments: Arguments;
  readonly #scratch = process.env[SCRATCH];
  readonly #origins = new Origins();
  readonly #start = currentDirectory();
  /** PWD, where it reaches the working directory through a link. */
  readonly #otherName = process.env.PWD === this.#start ? undefined : linkTo(this.#start);
  /** The latest paths that the program has given itself. */
  readonly #given = new Cache<string, true>();
  #isSettled = process.env[SETTLED] !== undefined;

  constructor(recorder: Recorder, args: Arguments) {
    this.recorder = recorder;
    this.arguments = args;
  }

  /** Whether the program has chosen its working directory from its own place. In a scratch directory, each path speaks for itself. */
  get isSettled(): boolean {
    return this.#isSettled && this.#scratch === undefined;
  }

  set isSettled(isSettled: boolean) {
    this.#isSettled = isSettled;
  }

  /** The program has got `made` from the working directory. With `needsAsking`, only if that code has asked for the directory. */
  noteMade(by: CwdOrigin["by"], made: string, wrapper: Wrapper, needsAsking = false): void {
    const caller = this.isSettled ? undefined : callerOfWrapper(wrapper);
    if (!caller || isNodes(caller.file) || isGracefulFs(caller.file)) return;
    if (needsAsking && !this.#origins.askedBy(caller.file)) return;
    const key = placeKeyOf(runningStack(wrapper, DEEP));
    const stackOf = (): StackLine[] => shownStack(wrapper);
    if (isWithin(made, currentDirectory()))
      this.#origins.noteAsked(made, caller.file, key, stackOf);
    else this.#origins.noteMade(by, made, key, stackOf);
  }

  /** How a path was given, and where it leads. Nothing if it cannot have come from the working directory. */
  #locate(text: string): Pick<FileUse, "form" | "path"> | undefined {
    const cwd = currentDirectory();
    if (!isAbsolute(text)) {
      const hasLeftScratch = this.#scratch !== undefined && !isWithin(this.#scratch, cwd);
      return hasLeftScratch ? undefined : { form: "relative", path: resolve(cwd, text) };
    }
    const whole = resolve(cwd, text);
    if (this.#scratch !== undefined)
      return isWithin(this.#scratch, whole) ? { form: "in scratch", path: whole } : undefined;
    if (this.#otherName !== undefined && isWithin(this.#otherName, whole))
      return { form: "absolute", path: this.#start + whole.slice(this.#otherName.length) };
    // Most of what a program opens as it starts is its packages.
    const isInProject = isWithin(cwd, whole) && !whole.includes("node_modules", cwd.length);
    return isInProject || this.#origins.of(whole) ? { form: "absolute", path: whole } : undefined;
  }

  noteUse(
    given: unknown,
    action: FileUse["action"],
    wrapper: Wrapper,
    options: UseOptions = {},
  ): void {
    const text = this.isSettled ? undefined : pathOfArgument(given);
    if (text && action === "read" && isUsersSource(text)) this.recorder.recordSource(text);
    const located = text ? this.#locate(text) : undefined;
    if (!text || !located) return;
    const { form, path: whole } = located;
    const cwd = currentDirectory();
    if (options.needsOnlyPresence && isWithin(whole, cwd)) return;
    if (!options.isThroughNode && !this.#isForProgram(callerOfWrapper(wrapper), whole)) return;

    let origin = form === "relative" ? undefined : this.#origins.of(whole, cwd);
    // What a library does with a directory that it has made itself needs no more of the stack.
    const isLibrarys = origin !== undefined && !isUsers(origin.stack[0]?.file ?? "");
    const nearest = isLibrarys ? runningStack(wrapper, 1) : [];
    const isByLibrary = nearest[0] && !isUsers(nearest[0].file) && !isNodes(nearest[0].file);
    const stack = isByLibrary ? nearest : runningStack(wrapper, DEEP);
    if (form !== "relative") origin ??= this.#askerOn(stack);

    const argument = this.arguments.sourceOf(text, whole);
    const hasFrames = stack.some(({ file }) => !isNodes(file));
    const place = hasFrames ? placeKeyOf(stack) : dirname(whole);
    if (!this.recorder.remember(`${action} ${form} ${argument} ${origin?.key} ${place}`, whole))
      return;
    const endings = options.isModule ? ["", ".js", ".json", ".node", ".ts", ".cjs"] : [""];
    const isMissing = action === "read" && !endings.some((ending) => existsSync(whole + ending));
    this.recorder.record({
      kind: "use",
      action: isMissing ? "missed" : action,
      path: whole,
      form,
      cwd,
      stack: hasFrames ? shownStack(wrapper) : [],
      origin,
      argument,
    });
  }

  /** Whether a use is the program's, and not Node's own work or the second half of a call that was seen. */
  #isForProgram(caller: StackLine | undefined, whole: string): boolean {
    if (!caller) return false;
    if (!isNodes(caller.file)) return this.#given.keep(whole, true);
    return OPENS_FOR_THE_PROGRAM.test(caller.file) && !this.#given.has(whole);
  }

  /** A library that has asked for the working directory, and is at work. */
  #askerOn(stack: readonly StackLine[]): KnownOrigin | undefined {
    const end = stack.findIndex(
      ({ file }) => isUsers(file) || file.startsWith("node:internal/modules"),
    );
    const libraries = stack.slice(0, end === -1 ? undefined : end);
    return libraries.map(({ file }) => this.#origins.askedBy(file)).find(Boolean);
  }

  /** Who gives a directory to `chdir` or to a child. */
  #giverOf(wrapper: Wrapper): { isUser: boolean; hasAsked: boolean; nearest: string } {
    const stack = runningStack(wrapper, DEEP).filter(({ file }) => !isNodes(file));
    return {
      isUser: stack.some(({ file }) => isUsers(file)),
      hasAsked: stack.some(({ file }) => this.#origins.askedBy(file)),
      nearest: stack[0]?.file ?? "",
    };
  }

  #isFixed(directory: string): boolean {
    if (!isAbsolute(directory)) return false;
    const whole = resolve(currentDirectory(), directory);
    return this.#scratch === undefined ? !this.#origins.of(whole) : !isWithin(this.#scratch, whole);
  }

  /** Whether the directory that a child is given is the program's own choice. A launcher's is not, nor is `process.cwd()`. */
  isChosenForChild(directory: string, wrapper: Wrapper): boolean {
    const { isUser, hasAsked } = this.#giverOf(wrapper);
    return this.#isFixed(directory) && isUser && !(hasAsked && directory === currentDirectory());
  }

  /** Whether the directory that the program changes to is its own choice, and not the one that it was started in. */
  isChosenForItself(directory: string, wrapper: Wrapper): boolean {
    const { hasAsked, nearest } = this.#giverOf(wrapper);
    if (!this.#isFixed(directory)) return false;
    if (!hasAsked || directory !== this.#start) return true;
    // cross-spawn enters a child's directory and comes back, also where the two are the same.
    const isProgram = isUsers(nearest) || /[\\/]chdir\.[cm]js$/.test(nearest);
    return isProgram && directory === currentDirectory();
  }
}

/** PWD, if it leads to `directory`. */
function linkTo(directory: string): string | undefined {
  const { PWD } = process.env;
  return PWD && existsSync(PWD) && fs.realpathSync(PWD) === directory ? PWD : undefined;
}
