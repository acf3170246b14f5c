// Without `rootDir`, tsc 5 mirrors the common directory of its inputs.
import { dirname, join } from "node:path";
import { ownEntriesOf } from "../disk/below.js";
import { isDirectory } from "../disk/look.js";
import { DiskCache } from "../disk/real-fs.js";
import { ancestorsOf, isWithin } from "../layout/paths.js";
import { sourceEndingIn, SUFFIX } from "../layout/suffixes.js";
import type { CompilerOptions } from "../layout/tsconfig.js";

const known = /* @__PURE__ */ new DiskCache<string, string[]>(16);

/** That directory, then those above it inside the tsconfig.json's `directory`: an import may bring in further inputs. */
export function inputRootsOf(options: CompilerOptions, directory: string): string[] {
  return known.get(directory) ?? known.keep(directory, findRoots(options, directory));
}

function findRoots(options: CompilerOptions, directory: string): string[] {
  const { files = [], include = files.length > 0 ? [] : [directory], exclude = [] } = options;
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
  const common = commonOf(starts.flatMap((each) => rootAt(each) ?? []));
  return common === undefined
    ? []
    : ancestorsOf(common).filter((each) => isWithin(directory, each));
}

function commonOf(paths: string[]): string | undefined {
  const [first] = paths;
  return first && ancestorsOf(first).find((each) => paths.every((path) => isWithin(each, path)));
}
