// After an edit, `next dev` rewrites a chunk and its map while the chunk's other modules keep running
// the old code. That code still says, in a line above each module, which file it came from.
import { dirname } from "node:path";
import { lastUpTo } from "../maps/position.js";
import type { MapSource, SourceMap } from "../maps/types.js";

const HEADER = /"\[project\]\/([^"]+?) \[[\w-]+\] \(ecmascript[^"]*", ?\(+__turbopack_context__/;

export function moduleHeadersOf(file: string, code: string): SourceMap | undefined {
  const modules = code.split("\n").flatMap((text, index) => {
    if (!/", ?\(+(function\s*\()?__turbopack_context__[,)]/.test(text)) return [];
    const path = HEADER.exec(text)?.[1];
    const source: MapSource = {
      name: path ? `turbopack:///${path}` : "",
      directory: dirname(file),
    };
    return [{ line: index + 1, column: 0, source }];
  });
  if (modules.length === 0) return undefined;
  return {
    sources: modules.map(({ source }) => source),
    lacksColumns: false,
    sourceAt(position) {
      const at = position();
      const source = at && modules[lastUpTo(modules, at)]?.source;
      return source?.name ? { source, at: () => undefined } : undefined;
    },
  };
}
