import { join, parse, resolve } from "node:path";
import { onWindows } from "../layout/paths.js";
import { quote } from "../text/printable.js";
import { io, optional, type Task } from "./io.js";

const MOST_LINKS = 40;

/**
 * Where an absolute path leads once every symlink is followed. Unlike `realpath`, it also answers
 * for what does not exist yet, so it tells where a write through a dangling link would land.
 */
export function* physicalPath(path: string): Task<string> {
  const real = yield* optional(io("realpath", path));
  if (real !== undefined) return real;

  let reached = "";
  const ahead: string[] = [];
  const follow = (target: string): void => {
    const { root } = parse(target);
    if (root) reached = resolve(reached, root);
    ahead.unshift(...target.slice(root.length).split(onWindows ? /[\\/]/ : "/"));
  };
  follow(path);
  let links = 0;
  while (ahead.length > 0) {
    const next = join(reached, ahead.shift()!);
    const stats = yield* optional(io("lstat", next));
    if (!stats?.isSymbolicLink()) {
      reached = stats ? yield* io("realpath", next) : next;
      continue;
    }
    links++;
    if (links > MOST_LINKS) {
      const error = new Error(`ELOOP: too many symlinks in ${quote(path)}`);
      throw Object.assign(error, { code: "ELOOP", path });
    }
    follow(yield* io("readlink", next));
  }
  return reached;
}
