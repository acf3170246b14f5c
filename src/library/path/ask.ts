import type { Stats } from "node:fs";
import { dirname, isAbsolute, resolve } from "node:path";
import { hasCode, isAbsence } from "../../shared/disk/codes.js";
import { io, optional, type Task } from "../../shared/disk/io.js";
import { readBoolean } from "../../shared/values/arguments.js";
import { knownOptions } from "./callback.js";

const leadsNowhere = (error: unknown): boolean => isAbsence(error) || hasCode(error, "ELOOP");

function statIfThere(path: string): Task<Stats | undefined> {
  return optional(io("stat", path), leadsNowhere);
}

export function* exists(path: string): Task<boolean> {
  return (yield* statIfThere(path)) !== undefined;
}

export function* isFile(path: string): Task<boolean> {
  return (yield* statIfThere(path))?.isFile() ?? false;
}

export function* isDirectory(path: string): Task<boolean> {
  return (yield* statIfThere(path))?.isDirectory() ?? false;
}

export function* isSymlink(path: string): Task<boolean> {
  return (yield* optional(io("lstat", path), leadsNowhere))?.isSymbolicLink() ?? false;
}

export function* isEmpty(path: string): Task<boolean> {
  const stats = yield* io("stat", path);
  if (!stats.isDirectory()) return stats.size === 0;
  const entries = yield* io("readdir", path, { withFileTypes: true });
  return entries.length === 0;
}

export function* access(path: string, mode = 0): Task<boolean> {
  try {
    yield* io("access", path, mode);
    return true;
  } catch (error) {
    if (leadsNowhere(error) || hasCode(error, "EACCES", "EPERM", "EROFS")) return false;
    throw error;
  }
}

export function* readLink(path: string): Task<string> {
  const target = yield* io("readlink", path);
  // ".." in a target counts from where the link really is.
  const isUpward = !isAbsolute(target) && target.split(/[\\/]/).includes("..");
  return resolve(isUpward ? yield* io("realpath", dirname(path)) : dirname(path), target);
}

export function* stat(name: "stat" | "lstat", path: string, options: unknown): Task<Stats> {
  const { bigint } = knownOptions<{ bigint?: boolean }>(options, { bigint: readBoolean });
  return yield* bigint ? io(name, path, { bigint }) : io(name, path);
}
