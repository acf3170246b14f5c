import { basename, resolve } from "node:path";
import { listFilesSync } from "../project/list.js";
import { formatTree, prune, toTree } from "../project/tree.js";
import { rootOf } from "../resolve/base.js";
import { readPath, wrongArgument } from "../shared/arguments.js";
import { locate } from "./locate.js";
import { print, printJson } from "./output.js";
import type { Invocation } from "./usage.js";

export function treeCommand({ flags, operands: [directory] }: Invocation): void {
  if (!/^\d+$/.test(flags.depth ?? "0"))
    throw wrongArgument("--depth", "a whole number", flags.depth);
  const root =
    directory === undefined
      ? rootOf(...locate(flags))
      : resolve(readPath(directory, "The directory"));
  const files = listFilesSync({ root, ignoreFiles: flags.all ? [] : undefined });
  const options = {
    name: basename(root) || root,
    depth: Number(flags.depth ?? Infinity),
    directoriesOnly: flags.dirs,
  };
  if (flags.json) printJson(prune(toTree(files), options));
  else print(formatTree(files, options));
}
