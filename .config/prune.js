// A bundler cannot drop what a CommonJS file exports. The library only ever looks one position up in a
// plain map with no source root or contents, so the rest of source-map-support and of source-map is cut out before they are copied in.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { parse } from "@babel/parser";

/** By file, how the top-level statements start that nothing reaches. */
const UNUSED = {
  "source-map-support.js": /^exports\.(?!mapSourcePosition)|^var bufferFrom/,
  "util.js":
    /^(function |exports\.|var )(join|relative|normalize|isAbsolute|url(Parse|Generate|Regexp)|computeSourceURL|(to|from)SetString|supportsNullProto|dataUrlRegexp|compareBy(GeneratedPositionsInflated|OriginalPositions))\b/,
  "quick-sort.js": /^exports\.quickSort/,
  "array-set.js": /^ArraySet\.prototype\.(size|indexOf) /,
  "base64.js": /^(exports\.encode|var intToCharMap)/,
  "base64-vlq.js": /^exports\.encode/,
  "source-map-consumer.js":
    /^(function |exports\.|Object\.defineProperty\()?IndexedSourceMapConsumer\b|^[\w.]+\.(eachMapping|allGeneratedPositionsFor|fromSourceMap|computeColumnSpans|generatedPositionFor|hasContentsOfAllSources|sourceContentFor|_findSourceIndex) =|^Object\.defineProperty\([\w.]+, '(_originalMappings|sources)'|^SourceMapConsumer\.(\w+_ORDER|prototype\._parseMappings) =/,
};

/** The library numbers a map's sources, so no name needs to be tidied or resolved. Nor does it look up an original position. */
const STAND_INS = {
  "util.js":
    "exports.normalize = (name) => name; exports.computeSourceURL = (_, name) => name; exports.compareByOriginalPositions = () => 0;",
  "quick-sort.js": "exports.quickSort = (items, compare) => items.sort(compare);",
};

function pruned(code, unused) {
  let statements = parse(code).program.body.map(({ start, end }) => code.slice(start, end));
  const count = statements.length;
  statements = statements.filter((text) => !unused.test(text));
  if (statements.length === count) throw new Error(`Nothing matches ${unused}.`);
  const isUnnamed = (text) => {
    const name = /^function (\w+)/.exec(text)?.[1];
    return name && !statements.some((other) => other !== text && other.includes(name));
  };
  while (statements.some(isUnnamed)) statements = statements.filter((text) => !isUnnamed(text));
  return statements.join("\n");
}

/** The library hands error-stack-parser only lines that V8 has written, so its readers for other engines are cut out too. */
function withoutOtherEngines(code) {
  const method = /^ {8}parse(FFOrSafari|Opera\d*): function[^]*?^ {8}\},?$/gm;
  if (!method.test(code)) throw new Error(`Nothing matches ${method}.`);
  return code.replace(method, "");
}

/** An esbuild plugin. */
export const prune = {
  name: "prune",
  setup(build) {
    build.onLoad({ filter: /error-stack-parser\.js$/ }, ({ path }) => ({
      contents: withoutOtherEngines(readFileSync(path, "utf8")),
    }));
    build.onLoad(
      {
        filter:
          /source-map-(support|consumer)\.js$|source-map.lib.(util|array-set|quick-sort|base64(-vlq)?)\.js$/,
      },
      ({ path }) => ({
        contents: `${pruned(readFileSync(path, "utf8"), UNUSED[basename(path)])}\n${STAND_INS[basename(path)] ?? ""}`,
      }),
    );
  },
};
