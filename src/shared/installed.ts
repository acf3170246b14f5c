import { toPosix } from "./paths.js";

/** Each matches from the start of a path to the end of the innermost package's directory. */
const LAYOUTS = [
  /^.*\/node_modules\/(?:@[^/]+\/[^/]+|[^/.@][^/]*)/s,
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
