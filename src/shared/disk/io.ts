// File-system work is written once, as a generator that yields each call it needs.
// `runSync` and `runAsync` then make those calls in either manner.
import type { Dirent, Stats } from "node:fs";
import imported from "node:fs";
import { isAbsence } from "./codes.js";

/** The functions of `node:fs` that tasks use, in the overloads that they use. */
interface Calls {
  access(path: string, mode?: number): void;
  chmod(path: string, mode: number): void;
  close(descriptor: number): void;
  copyFile(from: string, to: string, mode: number): void;
  fsync(descriptor: number): void;
  lchown(path: string, uid: number, gid: number): void;
  lstat(path: string, options?: { bigint?: boolean | undefined }): Stats;
  mkdir(path: string, options?: { recursive?: boolean; mode?: number }): unknown;
  mkdtemp(prefix: string): string;
  open(path: string, flags: string, mode?: number): number;
  read(
    descriptor: number,
    into: Uint8Array,
    offset: number,
    length: number,
    position: number,
  ): number;
  readdir(path: string, options: { withFileTypes: true; encoding?: "latin1" }): Dirent[];
  readFile(path: string): Buffer;
  readlink(path: string): string;
  realpath(path: string): string;
  rename(from: string, to: string): void;
  rm(path: string, options: { recursive: boolean; force?: boolean }): void;
  rmdir(path: string): void;
  stat(path: string, options?: { bigint?: boolean | undefined }): Stats;
  symlink(target: string, path: string, type?: "dir" | "file"): void;
  unlink(path: string): void;
  utimes(path: string, accessed: Date | number, modified: Date | number): void;
  writeFile(file: string | number, data: Uint8Array, options?: { flag: string }): void;
}

type Step = { name: keyof Calls; args: unknown[] } | Task<unknown>[];
export type Task<Result> = Generator<Step, Result, unknown>;

export function* io<Name extends keyof Calls>(
  name: Name,
  ...args: Parameters<Calls[Name]>
): Task<ReturnType<Calls[Name]>> {
  return (yield { name, args }) as ReturnType<Calls[Name]>;
}

/** Runs tasks side by side where the runner can. */
export function* all<Result>(tasks: Task<Result>[]): Task<Result[]> {
  return (yield tasks) as Result[];
}

/** The task's result, or `undefined` if it failed in the expected way: by default, nothing was there. */
export function* optional<Result>(
  task: Task<Result>,
  isExpected: (error: unknown) => boolean = isAbsence,
): Task<Result | undefined> {
  try {
    return yield* task;
  } catch (error) {
    if (isExpected(error)) return undefined;
    throw error;
  }
}

function fsFunction(name: string): (...args: unknown[]) => unknown {
  const fs = programFs();
  const found = fs[name as keyof typeof fs] as { native?: unknown };
  // Only the native realpath gives names in the letter case that they have on disk.
  return (found.native ?? found) as (...args: unknown[]) => unknown;
}

export function runSync<Result>(task: Task<Result>): Result {
  let state = task.next();
  while (!state.done) {
    const step = state.value;
    let result: unknown;
    try {
      result = Array.isArray(step)
        ? step.map(runSync)
        : fsFunction(`${step.name}Sync`)(...step.args);
    } catch (error) {
      state = task.throw(error);
      continue;
    }
    state = task.next(result);
  }
  return state.value;
}

function perform(step: Step): Promise<unknown> {
  if (Array.isArray(step)) return Promise.all(step.map(runAsync));
  return new Promise((resolve, reject) => {
    fsFunction(step.name)(...step.args, (error: Error | null, result: unknown) =>
      error ? reject(error) : resolve(result),
    );
  });
}

export async function runAsync<Result>(task: Task<Result>): Promise<Result> {
  let state = task.next();
  while (!state.done) {
    state = await perform(state.value).then(
      (result) => task.next(result),
      (error) => task.throw(error),
    );
  }
  return state.value;
}

/** The `fs` that the program itself would get: under `jest.mock("fs")`, the mock. */
export function programFs(): typeof import("node:fs") {
  // The CommonJS build imports the real module, so it asks again. The ES build has no `module`.
  if (typeof module !== "object") return imported;
  // Not spelt `module.require(…)`, which bundlers would try to follow.
  const load = Reflect.get(module, "require") as ((id: string) => typeof imported) | undefined;
  const found = ["fs", "node:fs"].map((id) => load?.call(module, id));
  return found.find((each) => each && each !== imported) ?? imported;
}
