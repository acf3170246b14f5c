// Without `rootDir`, tsc 5 mirrors the common directory of its inputs.
import { dirname, join } from "node:path";
import { ownEntriesOf } from "../disk/below.js";
import { isDirectory } from "../disk/look.js";
import { ancestorsOf, isWithin } from "../layout/paths.js";
import { sourceEndingIn, SUFFIX } from "../layout/suffixes.js";
import type { CompilerOptions } from "../layout/tsconfig.js";

/**
 * That directory, then those above it inside the package, since an import may bring in further inputs.
 * `project` is the directory of the tsconfig.json.
 */
export function inputRootsOf(options: CompilerOptions, project: string, home: string): string[] {
  const { files = [], include = files.length > 0 ? [] : [project], exclude = [] } = options;
  const input = sourceEndingIn(options.allowJs ? SUFFIX.script : SUFFIX.ts);
  /** The common directory of the inputs at or below a path, if there are any. */
  const rootAt = (path: string): string | undefined => {
    if (path === options.outDir || exclude.includes(path)) return undefined;
    if (!isDirectory(path)) return input.test(path) ? dirname(path) : undefined;
    const inside = ownEntriesOf(path);
    if (inside.some(({ name }) => input.test(name))) return path;
    const inner = inside.filter((each) => each.isDirectory()).map(({ name }) => join(path, name));
    return commonOf(inner.flatMap((each) => rootAt(each) ?? []));
  };
  const starts = [...files, ...include].map((each) => each.replace(/[\\/][^\\/]*[*?].*/, ""));
  // A deployment may lack the inputs, and still have the data in their directories.
  const common =
    commonOf(starts.flatMap((each) => rootAt(each) ?? [])) ?? commonOf(starts.filter(isDirectory));
  return common === undefined ? [] : ancestorsOf(common).filter((each) => isWithin(home, each));
}

function commonOf(paths: string[]): string | undefined {
  const [first] = paths;
  return first && ancestorsOf(first).find((each) => paths.every((path) => isWithin(each, path)));
}
