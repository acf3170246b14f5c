import { dirname } from "node:path";
import { io, optional, type Task } from "../../shared/disk/io.js";
import { decoderOf, decodeText, markedEncoding } from "../../shared/text/encoding.js";
import {
  readBoolean,
  readOptions,
  readString,
  wrongArgument,
} from "../../shared/values/arguments.js";
import { writeAtomically } from "./atomic.js";
import { mkdir } from "./change.js";
import { parseJson, stringifyJson } from "./json.js";

/**
 * Options of `readText` and `readJson`.
 *
 * @example
 * await Path.fromHere("legacy.csv").readText({ encoding: "windows-1252" });
 */
export interface ReadOptions {
  /**
   * A `TextDecoder` label. A byte-order mark in the file wins over it.
   * @default "utf-8"
   */
  encoding?: string | undefined;
}

/**
 * Options of `writeText`, `writeBytes`, `writeJson` and `appendText`.
 *
 * @example
 * await Path.fromRoot("out", "state.json").writeJson({ runs: 1 }, { mkdirs: true, atomic: true });
 */
export interface WriteOptions {
  /**
   * Create the file's parent directories.
   * @default false
   */
  mkdirs?: boolean | undefined;
  /**
   * Leave the old content or the new, even if the process is killed.
   * @default false
   */
  atomic?: boolean | undefined;
}

function readEncoding(value: unknown, name: string): string {
  try {
    return decoderOf(readString(value, name)).encoding;
  } catch {
    throw wrongArgument(name, 'an encoding such as "utf-16le" or "windows-1252"', value);
  }
}

export function* readText(path: string, options?: ReadOptions): Task<string> {
  const { encoding } = readOptions<ReadOptions>(options, { encoding: readEncoding });
  const fix =
    'Name its encoding with the encoding option, as in { encoding: "windows-1252" }, or save it as UTF-8.';
  return decodeText(yield* io("readFile", path), path, fix, encoding);
}

export function* readJson<Value>(path: string, options?: ReadOptions): Task<Value> {
  return parseJson(yield* readText(path, options), path) as Value;
}

/** Checks the options, makes the directories, and says whether the write is to be atomic. */
function* prepareWrite(path: string, options: WriteOptions | undefined): Task<boolean> {
  const { mkdirs, atomic } = readOptions<WriteOptions>(options, {
    mkdirs: readBoolean,
    atomic: readBoolean,
  });
  if (mkdirs) yield* mkdir(dirname(path));
  return atomic ?? false;
}

export function* writeBytes(path: string, bytes: Uint8Array, options?: WriteOptions): Task<void> {
  if (!ArrayBuffer.isView(bytes)) throw wrongArgument("The content", "a Uint8Array", bytes);
  const isAtomic = yield* prepareWrite(path, options);
  yield* isAtomic ? writeAtomically(path, bytes) : io("writeFile", path, bytes);
}

function checkText(text: string): string {
  if (readString(text, "The content").isWellFormed()) return text;
  throw new TypeError("The content holds half of a surrogate pair, which no encoding can store.");
}

export function* writeText(path: string, text: string, options?: WriteOptions): Task<void> {
  yield* writeBytes(path, Buffer.from(checkText(text)), options);
}

export function* writeJson(path: string, value: unknown, options?: WriteOptions): Task<void> {
  yield* writeText(path, stringifyJson(value, path), options);
}

export function* appendText(path: string, text: string, options?: WriteOptions): Task<void> {
  checkText(text);
  const isAtomic = yield* prepareWrite(path, options);
  const hasContent = !!(yield* optional(io("stat", path)))?.size;
  const encoding = hasContent ? yield* encodingOf(path) : undefined;

  const bytes = Buffer.from(text, encoding?.startsWith("utf-16") ? "utf16le" : "utf8");
  if (encoding === "utf-16be") bytes.swap16();
  if (!isAtomic) return yield* io("writeFile", path, bytes, { flag: "a" });
  yield* writeAtomically(
    path,
    hasContent ? Buffer.concat([yield* io("readFile", path), bytes]) : bytes,
  );
}

function* encodingOf(path: string): Task<string | undefined> {
  const descriptor = yield* io("open", path, "r");
  try {
    const head = Buffer.alloc(3);
    return markedEncoding(head.subarray(0, yield* io("read", descriptor, head, 0, head.length, 0)));
  } finally {
    yield* io("close", descriptor);
  }
}
