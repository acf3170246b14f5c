import { toPosix } from "../../../shared/layout/paths.js";

/** The part of V8's CallSite that is used. Lines and columns count from 1. */
export interface StackFrame {
  getFileName(): string | null | undefined;
  getScriptNameOrSourceURL(): string | null | undefined;
  getEvalOrigin(): string | null | undefined;
  getLineNumber(): number | null;
  getColumnNumber(): number | null;
  isAsync(): boolean;
  /** SHA-256 of the code that runs. Only Node has it. */
  getScriptHash?(): string;
}

/** A public function. The frame directly above it is the caller. */
export type PublicFunction = (...args: never[]) => unknown;

/** What a public function received, for comparison with the text at a frame's place. */
export interface Received {
  readonly entry: PublicFunction;
  readonly args: readonly unknown[];
}

/** A frame for a place known by other means than a call site. */
export function frameAt(name: string, line?: number, column?: number, isAsync = false): StackFrame {
  return {
    getFileName: () => name,
    getScriptNameOrSourceURL: () => name,
    getEvalOrigin: () => undefined,
    getLineNumber: () => line ?? null,
    getColumnNumber: () => column ?? null,
    isAsync: () => isAsync,
  };
}

/** The place in a file that created an `eval` or `new Function`, however deeply they nest. */
export function evalOriginOf(frame: StackFrame): StackFrame | undefined {
  let origin = frame.getEvalOrigin();
  if (!origin) return undefined;
  // "eval at f (eval at g (/app/m.js:3:1))" comes down to "/app/m.js:3:1".
  const wrapped = /^eval at .*? \((.*)\)$/s;
  while (wrapped.test(origin)) origin = origin.replace(wrapped, "$1");
  const [, name, line, column] = /^(.*):(\d+):(\d+)$/s.exec(origin) ?? [];
  return name !== undefined ? frameAt(name, Number(line), Number(column)) : frameAt(origin);
}

const SPY_LIBRARY =
  /\/node_modules\/(\.store\/)?(jest-mock|@vitest.spy|tinyspy|sinon|jasmine-core|testdouble|chai-spies)(\/|-npm-|-virtual-)|^node:internal\/test_runner\/mock\//;

/** Whether a frame is that of a test library's wrapper around a function. */
export function isSpyFrame(frame: StackFrame | undefined): boolean {
  const name = frame?.getFileName() ?? "";
  return name.includes("node") && SPY_LIBRARY.test(toPosix(name));
}
