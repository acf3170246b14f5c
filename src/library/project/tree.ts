import { printable, quote } from "../../shared/text/printable.js";
import {
  readBoolean,
  readCount,
  readOptions,
  readString,
  readStrings,
  wrongArgument,
} from "../../shared/values/arguments.js";

/**
 * A directory: each name leads to another directory, or to `null` for a file.
 *
 * @example
 * const tree: Tree = toTree(["src/main.ts"]);
 * Object.keys(tree); // ["src"]
 */
export interface Tree {
  [name: string]: Tree | null;
}

/**
 * Options of `formatTree`.
 *
 * @example
 * formatTree(["src/jobs/report.ts"], { name: "my-app", depth: 1, directoriesOnly: true });
 */
export interface FormatOptions {
  /**
   * The first line.
   * @default "."
   */
  name?: string | undefined;
  /**
   * How many levels to draw.
   * @default Infinity
   */
  depth?: number | undefined;
  /**
   * Leave files out.
   * @default false
   */
  directoriesOnly?: boolean | undefined;
}

/**
 * Relative paths with `/` as a nested object. The objects have no prototype, so any name is safe.
 *
 * @example
 * toTree(["README.md", "src/main.ts"]); // { "README.md": null, src: { "main.ts": null } }
 */
export function toTree(files: readonly string[]): Tree {
  const top = emptyTree();
  for (const file of readStrings(files, "The files")) {
    if (/(^|\/)\.{0,2}(\/|$)/.test(file))
      throw wrongArgument("Each file", "a normalized relative path", file);
    const names = file.split("/");
    const last = names.pop()!;
    let tree: Tree | null | undefined = top;
    for (const name of names) {
      if (!tree) break; // an earlier name is a file's
      if (!(name in tree)) tree[name] = emptyTree();
      tree = tree[name];
    }
    if (!tree || tree[last])
      throw new TypeError(`${quote(file)} makes one name both a file and a directory.`);
    tree[last] = null;
  }
  return top;
}

function emptyTree(): Tree {
  return Object.create(null) as Tree;
}

/** The part of a tree that the options ask for. */
export function prune(tree: Tree, { depth = Infinity, directoriesOnly }: FormatOptions): Tree {
  const pruned = emptyTree();
  for (const [name, child] of depth > 0 ? Object.entries(tree) : []) {
    if (child || !directoriesOnly)
      pruned[name] = child && prune(child, { depth: depth - 1, directoriesOnly });
  }
  return pruned;
}

/**
 * Draws files as a tree, directories first, with control characters in names escaped.
 *
 * @example
 * formatTree(["README.md", "src/main.ts"], { name: "my-app" });
 * // my-app
 * // ├── src
 * // │   └── main.ts
 * // └── README.md
 */
export function formatTree(files: readonly string[], options?: FormatOptions): string {
  const settings = readOptions<FormatOptions>(options, {
    name: readString,
    depth: readCount,
    directoriesOnly: readBoolean,
  });
  return drawTree(prune(toTree(files), settings), settings.name ?? ".");
}

/** `asDirectory` may dress up the name of a directory, which has been escaped. */
export function drawTree(top: Tree, name: string, asDirectory = (text: string) => text): string {
  const lines = [asDirectory(printable(name))];
  const draw = (tree: Tree, indent: string): void => {
    const names = Object.keys(tree).sort();
    const directories = names.filter((name) => tree[name]);
    const files = names.filter((name) => !tree[name]);
    for (const [index, name] of [...directories, ...files].entries()) {
      const isLast = index === names.length - 1;
      const text = tree[name] ? asDirectory(printable(name)) : printable(name);
      lines.push(`${indent}${isLast ? "└── " : "├── "}${text}`);
      if (tree[name]) draw(tree[name], indent + (isLast ? "    " : "│   "));
    }
  };
  draw(top, "");
  return lines.join("\n");
}
