import { runAsync, runSync } from "../../shared/disk/io.js";
import {
  readAbsolutePath,
  readBoolean,
  readOptions,
  readStrings,
  wrongArgument,
  type PathLike,
} from "../../shared/values/arguments.js";
import type { PublicFunction } from "../caller/index.js";
import { rootOf, startOf } from "../resolve/base.js";
import { readCall } from "../resolve/call.js";
import { makeBindable } from "../resolve/entry.js";
import { lsFiles, lsFilesSync } from "./git.js";
import { scan } from "./scan.js";
import { filesInGitOutput, GIT_FLAGS } from "./tracked.js";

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
  root?: PathLike | undefined;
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
  /**
   * Ask git itself for the tracked and the unignored files. Needs git and a repository.
   * @default false
   */
  git?: boolean | undefined;
}

function readFileNames(value: unknown, name: string): readonly string[] {
  const wrong = readStrings(value, name).find((each) => /^\.{0,2}$|[\\/\0]/.test(each));
  if (wrong !== undefined)
    throw wrongArgument(`${name}: each item`, "a file's name, without a directory", wrong);
  return value as readonly string[];
}

interface Listing {
  root: string;
  exclude: readonly string[];
  ignoreFiles: readonly string[];
  git?: boolean;
}

function readListing(entry: PublicFunction, args: unknown[]): Listing {
  const call = { ...readCall(entry, []), args };
  const readers = {
    root: readAbsolutePath,
    exclude: readStrings,
    ignoreFiles: readFileNames,
    git: readBoolean,
  };
  const given = readOptions<Listing>(args[0], readers);
  if (given.git && given.ignoreFiles)
    throw new TypeError(
      'The options "git" and "ignoreFiles" do not go together: git reads its own.',
    );
  return {
    exclude: [],
    ignoreFiles: [".gitignore"],
    ...given,
    root: given.root ?? rootOf(call, startOf(call)),
  };
}

/**
 * The project's files that its ignore files do not exclude: sorted, relative to the root, with `/`.
 * Git is not needed, unless `git: true` asks for its own view.
 *
 * @example
 * await listFiles(); // [".gitignore", "package.json", "src/main.ts"]
 */
export function listFiles(options?: ListOptions): Promise<string[]>;
export async function listFiles(...args: unknown[]): Promise<string[]> {
  const { root, exclude, ignoreFiles, git } = readListing(listFiles, args);
  return git
    ? filesInGitOutput(await lsFiles(root, GIT_FLAGS), root, exclude)
    : await runAsync(scan(root, exclude, ignoreFiles));
}

/**
 * The synchronous `listFiles`.
 *
 * @example
 * listFilesSync({ exclude: ["*.json"] }); // [".gitignore", "src/main.ts"]
 */
export function listFilesSync(options?: ListOptions): string[];
export function listFilesSync(...args: unknown[]): string[] {
  const { root, exclude, ignoreFiles, git } = readListing(listFilesSync, args);
  return git
    ? filesInGitOutput(lsFilesSync(root, GIT_FLAGS), root, exclude)
    : runSync(scan(root, exclude, ignoreFiles));
}

makeBindable({ listFiles, listFilesSync });
