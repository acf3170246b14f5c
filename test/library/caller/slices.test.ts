import { SourceMap } from "node:module";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { lookUpPosition } from "../../../src/library/caller/maps/look-up.ts";
import { findCuts } from "../../../src/library/caller/maps/slices.ts";
import { checkout } from "../../support/files.ts";

test.for([false, true])(
  "a look-up in a slice equals Node's in the whole map (minified: %s)",
  (minify) => {
    const options = {
      absWorkingDir: checkout,
      entryPoints: ["src/index.ts"],
      external: ["inlined:*"],
      outdir: "unused",
    };
    const [map, code] = buildSync({
      ...options,
      minify,
      bundle: true,
      platform: "node",
      sourcemap: true,
      write: false,
    }).outputFiles;
    const json = JSON.parse(map.text);
    const whole = new SourceMap(json);
    const lines = code.text.split("\n");
    const cuts = findCuts(json.mappings, 50);
    expect(cuts.length).toBeGreaterThan(100);

    const anywhere = fc
      .tuple(fc.nat(lines.length - 1), fc.nat())
      .map(([line, column]) => ({ line: line + 1, column: column % (lines[line].length + 1) }));
    const atCut = fc
      .tuple(fc.constantFrom(...cuts), fc.integer({ min: -1, max: 1 }))
      .map(([{ line, column }, step]) => ({ line, column: Math.max(0, column + step) }));
    const agrees = (at) => {
      const entry = whole.findEntry(at.line - 1, at.column);
      const expected =
        entry.generatedLine === at.line - 1
          ? {
              source: json.sources.indexOf(entry.originalSource),
              line: entry.originalLine + 1,
              column: entry.originalColumn,
            }
          : undefined;
      expect(lookUpPosition(json.mappings, cuts, at)).toEqual(expected);
    };
    fc.assert(fc.property(fc.oneof(anywhere, atCut), agrees), { seed: 1, numRuns: 400 });
  },
);

test("segments out of order are not cut apart", () => {
  const mappings = "UAAA,UCAA,fCAA"; // columns 10, 20, 5
  expect(lookUpPosition(mappings, findCuts(mappings, 1), { line: 1, column: 7 })?.source).toBe(2);
});
