import type { Entry } from "../caller/stack/frame.js";
import { rootOf, startOf } from "../resolve/base.js";
import { readCall } from "../resolve/call.js";
import { publish } from "../resolve/entry.js";
import { readAbsolutePath, readOptions, readStrings, wrongArgument } from "../shared/arguments.js";
import { runAsync, runSync, type Task } from "../shared/io.js";
import { scan } from "./scan.js";

/**
 * Options of `listFiles` and `listFilesSync`.
 *
 * @example
 * await listFiles({ root: fromHere(), exclude: ["*.test.ts"], ignoreFiles: [".gitignore", ".cursorignore"] });
 */
export interface ListOptions {
  /**
   * The directory to list. Absolute.
   * @default the caller's root
   */
  root?: string | URL | undefined;
  /**
   * Gitignore patterns, relative to `root`. They win over every ignore file.
   * @default []
   */
  exclude?: readonly string[] | undefined;
  /**
   * The names of the ignore files to read in each directory. `.git/info/exclude` goes with `.gitignore`.
   * @default [".gitignore"]
   */
  ignoreFiles?: readonly string[] | undefined;
}

function readFileNames(value: unknown, name: string): readonly string[] {
  const wrong = readStrings(value, name).find((each) => /^\.{0,2}$|[\\/\0]/.test(each));
  if (wrong !== undefined)
    throw wrongArgument(`${name}: each item`, "a file's name, without a directory", wrong);
  return value as readonly string[];
}

function* listing(entry: Entry, args: unknown[]): Task<string[]> {
  const readers = { root: readAbsolutePath, exclude: readStrings, ignoreFiles: readFileNames };
  const {
    root,
    exclude = [],
    ignoreFiles = [".gitignore"],
  } = readOptions<ListOptions & { root?: string }>(args[0], readers);
  const call = { ...readCall(entry, []), args };
  return yield* scan(root ?? rootOf(call, startOf(call)), exclude, ignoreFiles);
}

/**
 * The project's files as git sees them, though git is not needed: sorted, relative to the root,
 * with `/`.
 *
 * @example
 * await listFiles(); // [".gitignore", "package.json", "src/main.ts"]
 */
export function listFiles(options?: ListOptions): Promise<string[]>;
export async function listFiles(...args: unknown[]): Promise<string[]> {
  return await runAsync(listing(listFiles, args));
}

/**
 * The synchronous `listFiles`.
 *
 * @example
 * listFilesSync({ exclude: ["*.json"] }); // [".gitignore", "src/main.ts"]
 */
export function listFilesSync(options?: ListOptions): string[];
export function listFilesSync(...args: unknown[]): string[] {
  return [...runSync(listing(listFilesSync, args))]; // spread, so that this is no tail call
}

publish({ listFiles, listFilesSync });
