// A method that needs no argument may serve as a callback, and then gets whatever its caller passes:
// an exit code, a chunk of data, an event. Only what has a meaning for the method is taken.
import { isPlainObject, readOptions, type Readers } from "../../shared/values/arguments.js";

/** The options in `given` that `readers` know. */
export function knownOptions<Options>(given: unknown, readers: Readers<Options>): Partial<Options> {
  const entries = isPlainObject(given) ? Object.entries(given) : [];
  return readOptions(
    Object.fromEntries(entries.filter(([key]) => Object.hasOwn(readers, key))),
    readers,
  );
}

export function segmentsIn(args: string[]): string[] {
  return typeof args[0] === "string" ? args : [];
}

const OWNER_MAY_LIST = 0o500;

/** Whether a bare number is a directory's mode, as `node:fs` takes it. No exit code is large enough. */
export function isDirectoryMode(given: unknown): given is number {
  return (
    Number.isInteger(given) &&
    (given as number) >= 0 &&
    (given as number) <= 0o7777 &&
    ((given as number) & OWNER_MAY_LIST) === OWNER_MAY_LIST
  );
}
