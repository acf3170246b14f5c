import { ancestorsOf, toPosix, withSeparator } from "./paths.js";

/** Each matches from the start of a path to the end of the innermost package's directory. */
const LAYOUTS = [
  // Yarn's `nodeLinker: pnpm` installs into .store.
  /^.*\/node_modules\/(?:@[^/]+\/[^/]+|[^/.@][^/]*|\.store\/[^/]+\/package(?![^/]))/s,
  // Without node_modules, Deno and Bun run packages straight from their caches:
  // npm/<registry host>/name/1.0.0 and name@1.0.0@@@1.
  /^.*\/npm\/[^/]+\.[^/]+\/(?:@[^/]+\/)?[^/]+\/\d+\.\d+\.\d+[^/]*/s,
  /^.*@@@\d+(?=\/|$)/s,
];

/** The directory of the innermost installed package that holds `directory`, if one does. */
export function installedPackageOf(directory: string): string | undefined {
  const path = toPosix(directory);
  // Most paths are spared the patterns, which are slow to compile.
  if (!path.includes("node_modules") && !path.includes("npm") && !path.includes("@@@"))
    return undefined;
  for (const layout of LAYOUTS) {
    const match = layout.exec(path);
    if (match) return directory.slice(0, match[0].length);
  }
  return undefined;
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
