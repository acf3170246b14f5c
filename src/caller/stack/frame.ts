/** The part of V8's CallSite that is used. Lines and columns count from 1. */
export interface Frame {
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
export type Entry = (...args: never[]) => unknown;

/** What a public function received, for comparison with the text at a frame's place. */
export interface Received {
  readonly entry: Entry;
  readonly args: readonly unknown[];
}

/** A frame for a place known by other means than a call site. */
export function frameAt(name: string, line?: number, column?: number, isAsync = false): Frame {
  return {
    getFileName: () => name,
    getScriptNameOrSourceURL: () => name,
    getEvalOrigin: () => undefined,
    getLineNumber: () => line ?? null,
    getColumnNumber: () => column ?? null,
    isAsync: () => isAsync,
  };
}
