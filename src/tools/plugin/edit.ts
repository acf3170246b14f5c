// An edit of some code that keeps its positions in a map.
import loadMagicString from "inlined:magic-string";
import { lazy } from "../../shared/values/cache.js";

export interface SourceMapJson {
  version: number;
  sources: string[];
  names: string[];
  mappings: string;
}

export interface Edited {
  readonly code: string;
  map(): SourceMapJson;
}

const magicString = lazy(loadMagicString);

/** Starts an edit of `code` that keeps its positions. */
export function edit(
  code: string,
  file: string,
): [InstanceType<ReturnType<typeof magicString>["default"]>, () => Edited] {
  const text = new (magicString().default)(code);
  const map = (): SourceMapJson => ({
    ...text.generateMap({ source: file, hires: "boundary", includeContent: true }),
  });
  return [text, () => ({ code: text.toString(), map })];
}
