// Follows the places of a stack through the source maps on disk.
import { SourceMap, type SourceMapPayload, type SourceMapping } from "node:module";
import { resolve } from "node:path";
import { mappedSources, readMapJson } from "../../../library/caller/index.js";
import { isFile, readCode } from "../../../shared/disk/look.js";
import { mapUrlIn } from "../../../shared/text/map-comment.js";
import type { StackLine } from "../records.js";
import { isUsers } from "../libraries.js";

type Lookup = (at: StackLine) => StackLine | undefined;

function lookupIn(file: string): Lookup | undefined {
  const code = readCode(file) ?? "";
  const url = mapUrlIn(code);
  try {
    const { json, directory } = readMapJson(url!, file)!;
    const [map, named] = [
      new SourceMap(json as SourceMapPayload),
      new Map(mappedSources(file, code)),
    ];
    return ({ line, column }) => {
      const found = map.findEntry(line - 1, column - 1) as Partial<SourceMapping>;
      const name = found.originalSource;
      const source =
        name && (named.get(name) ?? resolve(directory, name.replace(/^\w+:\/\/[^/]*\//, "../")));
      return source && isFile(source)
        ? { file: source, line: found.originalLine! + 1, column: found.originalColumn! + 1 }
        : undefined;
    };
  } catch {
    return undefined; // it has no map, or a broken one
  }
}

/** Gives the function that finds a place in the sources. A place that no map leads on from stays as it is. */
export function sourceFinder(): (at: StackLine) => StackLine {
  const known = new Map<string, Lookup | undefined>();
  return function sourceOf(at, steps = 5): StackLine {
    if (!at.file.endsWith("js") || !isUsers(at.file) || steps === 0) return at;
    if (!known.has(at.file)) known.set(at.file, lookupIn(at.file));
    const next = known.get(at.file)?.(at);
    return next && next.file !== at.file ? sourceOf(next, steps - 1) : (next ?? at);
  };
}
