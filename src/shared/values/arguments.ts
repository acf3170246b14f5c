import { isAbsolute, resolve } from "node:path";
import { onWindows } from "../layout/paths.js";
import { builtin } from "../process/runtime.js";
import { messageOf, printable, quote } from "../text/printable.js";

/** Checks one argument, throwing a `TypeError` that holds `name`, and gives the form used inside. */
export type Reader<Value> = (value: unknown, name: string) => Value;
export type Readers<Options> = { [Name in keyof Options]-?: Reader<NonNullable<Options[Name]>> };

function describe(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return printable(String(value));
  return `an instance of ${printable(value.constructor?.name ?? "Object")}`;
}

export function wrongArgument(name: string, expected: string, value: unknown): TypeError {
  return new TypeError(`${name} must be ${expected}, but is ${describe(value)}.`);
}

/** Reads an options object by a table of readers. An option set to `undefined` is left out. */
export function readOptions<Options>(given: unknown, readers: Readers<Options>): Partial<Options> {
  const options: Partial<Options> = {};
  if (given === undefined) return options;
  if (!isPlainObject(given)) throw wrongArgument("The options", "a plain object", given);
  for (const [key, value] of Object.entries(given)) {
    if (!Object.hasOwn(readers, key)) {
      const known = Object.keys(readers).join(", ");
      throw new TypeError(`Unknown option ${quote(key)}. The options are: ${known}.`);
    }
    const name = key as keyof Options;
    if (value !== undefined) options[name] = readers[name](value, `The option "${key}"`);
  }
  return options;
}

export function readBoolean(value: unknown, name: string): boolean {
  if (typeof value !== "boolean") throw wrongArgument(name, "true or false", value);
  return value;
}

/** What a test function of the user's has returned. A promise is refused, since it would always count as true. */
export function readAnswer(answer: unknown, name: string): boolean {
  if (typeof (answer as PromiseLike<unknown> | undefined)?.then === "function")
    throw wrongArgument(name, "true or false", answer);
  return Boolean(answer);
}

export function readString(value: unknown, name: string): string {
  if (typeof value !== "string") throw wrongArgument(name, "a string", value);
  return value;
}

function isUrl(value: unknown): value is URL {
  return Object.prototype.toString.call(value) === "[object URL]";
}

/** A string, a `file:` URL, or a `Path` of from-root/path. */
export type PathLike = string | URL | { readonly posix: string; readonly url: URL };

/** By its shape, since this entry loads nothing of that class. */
function isPathInstance(value: unknown): boolean {
  return (
    typeof (value as { posix?: unknown } | undefined)?.posix === "string" &&
    isUrl((value as { url?: unknown }).url)
  );
}

/** A path, relative or not, from a string, a `file:` URL (an object or its text) or a `Path`. */
export function readPath(value: unknown, name: string): string {
  let path = isPathInstance(value) ? String(value) : value;
  if (isUrl(value) || (typeof value === "string" && value.startsWith("file://"))) {
    try {
      path = builtin("node:url").fileURLToPath(String(value));
    } catch (cause) {
      const reason = messageOf(cause);
      throw new TypeError(
        `${name} is not a usable file: URL (${reason}): ${quote(String(value))}.`,
        { cause },
      );
    }
  }
  if (typeof path !== "string" || path === "" || path.includes("\0")) {
    throw wrongArgument(name, "a path (not empty, without NUL) or a file: URL", value);
  }
  return path;
}

export function readAbsolutePath(value: unknown, name: string): string {
  const path = readPath(value, name);
  // On Windows, "\dir" counts as absolute but takes its drive from the working directory.
  if (!isAbsolute(path) || (onWindows && /^[\\/](?![\\/])/.test(path))) {
    throw wrongArgument(
      name,
      "an absolute path, so that the working directory plays no part",
      value,
    );
  }
  return resolve(path);
}

export function readStrings(value: unknown, name: string): readonly string[] {
  if (!Array.isArray(value)) throw wrongArgument(name, "an array of strings", value);
  for (const item of value) readString(item, `${name}: each item`);
  return value as string[];
}

/** Also true for an object literal from another realm, such as a Jest sandbox. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function readCount(value: unknown, name: string): number {
  if (value === Infinity || (Number.isInteger(value) && (value as number) >= 0))
    return value as number;
  throw wrongArgument(name, "a whole number, 0 or more", value);
}
