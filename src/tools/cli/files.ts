// The commands `list` and `tree`.
import { basename } from "node:path";
import { ignoreTestFor } from "../../library/project/ignored.js";
import { listFilesSync } from "../../library/project/list.js";
import { drawTree, prune, toTree } from "../../library/project/tree.js";
import { realPath } from "../../shared/disk/look.js";
import { quote } from "../../shared/text/printable.js";
import { wrongArgument } from "../../shared/values/arguments.js";
import { existingDirectory, rootBy } from "./locate.js";
import { asDirectory, note, print, printJson, printList } from "./output.js";
import type { Invocation } from "./usage.js";

function listed({ flags, operands: [directory] }: Invocation): [root: string, files: string[]] {
  if (flags.git && flags.all) throw new TypeError("Pass --git or --all, not both.");
  const root = directory === undefined ? rootBy(flags) : existingDirectory(directory);
  const files = listFilesSync({
    root,
    exclude: flags.exclude,
    git: flags.git,
    ignoreFiles: flags.all ? [] : undefined,
  });
  if (files.length === 0 && !flags.all) {
    const real = realPath(root);
    const isHidden =
      ignoreTestFor(real).isIgnored(real) ||
      listFilesSync({ root, exclude: flags.exclude, ignoreFiles: [] }).length > 0;
    if (isHidden) note(`git ignores everything in ${quote(directory ?? root)}. --all shows it.`);
  }
  return [root, files];
}

export function listCommand(invocation: Invocation): void {
  const [, files] = listed(invocation);
  printList(files, invocation.flags.null);
}

export function treeCommand(invocation: Invocation): void {
  const { flags } = invocation;
  if (!/^\d+$/.test(flags.depth ?? "0"))
    throw wrongArgument("--depth", "a whole number", flags.depth);
  const [root, files] = listed(invocation);
  const tree = prune(toTree(files), {
    depth: Number(flags.depth ?? Infinity),
    directoriesOnly: flags.dirs,
  });
  if (flags.json) printJson(tree);
  else print(drawTree(tree, basename(root) || root, asDirectory));
}
