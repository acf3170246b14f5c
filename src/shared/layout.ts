// What the names of directories say about a project.
import { DEFAULT_MARKERS } from "./default-markers.js";
import { ancestorsOf, toPosix, withSeparator } from "./paths.js";
import { statOfGuess } from "./disk.js";

/** The nearest directory that sets itself apart from what lies around it. */
export function edgeAround(directory: string): string | undefined {
  return ancestorsOf(directory).find((each) =>
    DEFAULT_MARKERS.some((name) => statOfGuess(withSeparator(each) + name)),
  );
}

/** Lists what `ship` put into a directory. */
export const SHIPPED_LIST = ".from-root-shipped.json";

export function isShipped(directory: string): boolean {
  return statOfGuess(withSeparator(directory) + SHIPPED_LIST) !== undefined;
}

/** Whether only tools write into a directory of this name. */
export function isOutputName(name: string): boolean {
  return /^(dist|\.next|\.nuxt|\.output|\.svelte-kit|\.angular|\.webpack)$/.test(name);
}

/** Yarn PnP runs a package that has peer dependencies from a made-up directory. Gives the real one. */
export function withoutVirtual(path: string): string {
  if (!path.includes("__virtual__")) return path;
  const match = /^(.*?)\/__virtual__\/[^/]*[\da-f]\/(\d+)(?=\/|$)/s.exec(toPosix(path));
  if (!match) return path;
  const above = ancestorsOf(path.slice(0, match[1]!.length));
  const base = above[Number(match[2])] ?? above.at(-1)!;
  const rest = path.slice(match[0].length + 1);
  return rest ? withSeparator(base) + rest : base;
}
