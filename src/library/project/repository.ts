// What the listing needs to know of a git repository, read without git.
import { dirname, join, resolve } from "node:path";
import { io, optional, type Task } from "../../shared/disk/io.js";

export interface Repository {
  /** The top of the work tree. */
  readonly top: string;
  readonly excludeFile: string;
  readonly ignoreCase: boolean;
}

function* readTrimmed(file: string): Task<string | undefined> {
  return (yield* optional(io("readFile", file)))?.toString().trim();
}

/** Where the repository of the work tree at `directory` is kept, if git would take it for one. */
export function* gitDirectoryOf(directory: string): Task<string | undefined> {
  let own = join(directory, ".git");
  if ((yield* optional(io("stat", own)))?.isFile()) {
    const pointer = /^gitdir: (.+)/.exec((yield* readTrimmed(own)) ?? "")?.[1];
    if (pointer === undefined) return undefined;
    own = resolve(directory, pointer);
  }
  // A linked worktree has its own HEAD and shares the rest.
  const common = resolve(own, (yield* readTrimmed(join(own, "commondir"))) ?? ".");
  for (const path of [join(own, "HEAD"), join(common, "objects"), join(common, "refs")]) {
    if (!(yield* optional(io("lstat", path)))) return undefined;
  }
  return common;
}

export function* repositoryAround(directory: string): Task<Repository | undefined> {
  const git = yield* gitDirectoryOf(directory);
  if (git === undefined)
    return dirname(directory) === directory
      ? undefined
      : yield* repositoryAround(dirname(directory));
  const config = (yield* readTrimmed(join(git, "config"))) ?? "";
  return {
    top: directory,
    excludeFile: join(git, "info", "exclude"),
    ignoreCase: ignoresCase(config),
  };
}

/** `core.ignoreCase`, which `git init` turns on where the file system ignores case. */
function ignoresCase(config: string): boolean {
  const core = config.split(/^\s*(?=\[)/m).filter((section) => /^\[core\]/i.test(section));
  const last = [...core.join("\n").matchAll(/^\s*ignorecase\b[ \t]*(?:=[ \t]*"?(\w*))?/gim)].at(-1);
  return last !== undefined && /^(true|yes|on|1)$/i.test(last[1] ?? "true");
}
