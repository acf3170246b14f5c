// Decides what is worth a record. It records little and early: the report explains it later.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { isWithin } from "../../shared/layout/paths.js";
import {
  isNodes,
  isUsers,
  SETTLED,
  type FileUse,
  type Recorded,
  type StackLine,
} from "../records.js";
import { Origins, type KnownOrigin } from "./origins.js";
import { DEEP, runningStack, shownStack } from "./stack.js";

// As they are before anything is watched.
const { appendFileSync, existsSync } = fs;
// eslint-disable-next-line @typescript-eslint/unbound-method -- they use no `this`
const { dirname, isAbsolute, resolve } = path;
const currentDirectory = process.cwd.bind(process);

const MOST_PATHS_OF_A_PLACE = 8;
const MOST_PLACES = 5000;

export type Wrapper = (...args: never[]) => unknown;

const textOf = ({ file, line, column }: StackLine): string => `${file}:${line}:${column}`;
const keyOf = (stack: readonly StackLine[]): string =>
  [...stack.slice(0, 1), ...stack.filter(({ file }) => isUsers(file)).slice(0, 3)]
    .map(textOf)
    .join();

/** It stands between its users and `fs`, and asks for the working directory only to remember it. */
const isGoBetween = (file: string): boolean => file.includes("graceful-fs");

function pathIn(given: unknown): string | undefined {
  if (typeof given === "string") return given;
  if (given instanceof URL) return given.protocol === "file:" ? fileURLToPath(given) : undefined;
  return Buffer.isBuffer(given) ? given.toString() : undefined;
}

export class Watcher {
  /** Set once the program has chosen its working directory from its own place. */
  isSettled = process.env[SETTLED] !== undefined;
  readonly #origins = new Origins();
  readonly #seen = new Map<string, Set<string>>();
  readonly #file: string;
  readonly #start = currentDirectory();
  #isBusy = false;

  constructor(directory: string) {
    this.#file = path.join(
      directory,
      `${Date.now()}-${process.pid}-${Math.random().toString(36).slice(2)}`,
    );
  }

  /** Whatever goes wrong in `look`, the program goes on. What `look` itself does is not watched. */
  quietly<Result>(look: () => Result): Result | undefined {
    if (this.#isBusy) return undefined;
    this.#isBusy = true;
    try {
      return look();
    } catch {
      return undefined;
    } finally {
      this.#isBusy = false;
    }
  }

  record(record: Recorded): void {
    appendFileSync(this.#file, `${JSON.stringify(record)}\n`);
  }

  /** Records something once. */
  mention(kind: "addon" | "runtime" | "limit", name: string): void {
    if (this.#seen.has(kind + name)) return;
    this.#seen.set(kind + name, new Set());
    this.record({ kind, name });
  }

  /** The nearest caller, unless that is Node itself at its own work. */
  #callerOf(wrapper: Wrapper): StackLine | undefined {
    const [caller] = runningStack(wrapper, 1);
    // A function may have been passed on, as to `promisify` or `map`.
    const isPassing =
      !caller || isGoBetween(caller.file) || /^node:(internal\/(util|url)$|url)/.test(caller.file);
    if (!isPassing) return isNodes(caller.file) ? undefined : caller;
    const further = runningStack(wrapper, 6).filter(
      ({ file }) => !/^node:(internal\/(util|url)$|url)/.test(file),
    );
    const next = further.find(({ file }) => !isGoBetween(file)) ?? further[0];
    return next && isNodes(next.file) ? further.find(({ file }) => isGoBetween(file)) : next;
  }

  /** `made` came from the working directory, or is that. With `ifAsked`, only if its maker has asked for that directory. */
  noteMade(made: string, wrapper: Wrapper, ifAsked = false): void {
    const caller = this.isSettled ? undefined : this.#callerOf(wrapper);
    if (!caller || isGoBetween(caller.file) || (ifAsked && !this.#origins.askedBy(caller.file)))
      return;
    const [key, cwd] = [keyOf(runningStack(wrapper, DEEP)), currentDirectory()];
    const stackOf = (): StackLine[] => shownStack(wrapper);
    if (isWithin(made, cwd)) this.#origins.noteAsked(made, caller.file, key, stackOf);
    else this.#origins.noteMade(resolve(made), key, stackOf);
  }

  /** `isByNode` is set where Node's own code stands between the program and the wrapper. */
  noteUse(given: unknown, action: FileUse["action"], wrapper: Wrapper, isByNode = false): void {
    const text = this.isSettled ? undefined : pathIn(given);
    if (!text) return;
    const isRelative = !isAbsolute(text);
    // Most of what a program opens as it starts is its packages.
    if (
      !isRelative &&
      (!this.#origins.hasAny || (text.includes("node_modules") && !this.#origins.of(text)))
    )
      return;
    const cwd = currentDirectory();
    const whole = resolve(cwd, text);
    let origin = isRelative ? undefined : this.#origins.of(whole);
    if (!isRelative && !origin && !isWithin(cwd, whole)) return;
    const caller = isByNode
      ? runningStack(wrapper, DEEP).find(({ file }) => !isNodes(file))
      : this.#callerOf(wrapper);
    if (!caller) return;

    // What a library does with a directory that it was given needs no more of the stack.
    const stack =
      origin && !isUsers(caller.file) && !isUsers(origin.stack[0]?.file ?? "")
        ? [caller]
        : runningStack(wrapper, DEEP);
    if (!isRelative) origin ??= this.#askerOn(stack);
    const key = `${action} ${isRelative} ${origin?.key} ${keyOf(stack)}`;
    if (!this.#remember(key, whole)) return;
    const isMissing = action === "read" && !isByNode && !existsSync(whole);
    this.#recordUse({
      action: isMissing ? "missed" : action,
      path: whole,
      isRelative,
      stack: shownStack(wrapper),
      origin,
    });
  }

  /**
   * Node asks for the real path of each ES module that it resolves, with no frame of the importer's.
   * So the use counts as being where the path was made, or else the report looks for its `import()`.
   */
  noteIfImported(path: unknown, wrapper: Wrapper): void {
    if (this.isSettled || typeof path !== "string" || !this.#origins.hasAny) return;
    const origin = this.#origins.at(path);
    if (!origin && (path.includes("node_modules") || !isWithin(currentDirectory(), path))) return;
    if (runningStack(wrapper, 1)[0]?.file !== "node:internal/modules/esm/resolve") return;
    if (this.#remember(`import ${origin?.key ?? dirname(path)}`, path))
      this.#recordUse({
        action: "read",
        path,
        isRelative: false,
        stack: origin?.stack ?? [],
        origin,
      });
  }

  /** Remembers the first few paths at a place, and says whether this one was added. */
  #remember(place: string, path: string): boolean {
    if (!this.#seen.has(place) && this.#seen.size >= MOST_PLACES) {
      this.mention("limit", String(MOST_PLACES));
      return false;
    }
    const paths = this.#seen.get(place) ?? this.#seen.set(place, new Set()).get(place)!;
    if (paths.size >= MOST_PATHS_OF_A_PLACE || paths.has(path)) return false;
    paths.add(path);
    return true;
  }

  #recordUse(use: Omit<FileUse, "kind" | "cwd" | "argv" | "script">): void {
    this.record({
      kind: "use",
      ...use,
      cwd: currentDirectory(),
      argv: process.argv.slice(1),
      script: process.env.npm_lifecycle_script,
    });
  }

  /** A library that has asked for the working directory, and is at work. */
  #askerOn(stack: readonly StackLine[]): KnownOrigin | undefined {
    const end = stack.findIndex(
      ({ file }) => isUsers(file) || file.startsWith("node:internal/modules"),
    );
    const libraries = stack.slice(0, end === -1 ? undefined : end);
    return libraries.map(({ file }) => this.#origins.askedBy(file)).find(Boolean);
  }

  /** Whether a directory that the program gives to `chdir`, or to a child, is one of its own choosing. */
  isChosen(directory: string, wrapper: Wrapper, isForChild: boolean): boolean {
    if (!isAbsolute(directory) || this.#origins.of(resolve(directory))) return false;
    const stack = runningStack(wrapper, DEEP).filter(({ file }) => !isNodes(file));
    const hasAsked = stack.some(({ file }) => this.#origins.askedBy(file));
    // A launcher's choice is not the program's.
    if (isForChild)
      return (
        stack.some(({ file }) => isUsers(file)) && !(hasAsked && directory === currentDirectory())
      );
    const goesBack = hasAsked && directory === this.#start && directory !== currentDirectory();
    return !goesBack;
  }
}
