// Code that only compilers and bundlers write.
import { BIND } from "../formats/library.js";

/** Each is how some line starts. */
const TOOL_LINES: readonly RegExp[] = [
  // webpack, Rspack and ncc
  /\/\*{6}\/ |;\/\/ (?:\.\/|external |CONCATENATED )|module\.exports ?= ?\[\d+,/,
  // Bun
  /\/\/ @bun/,
  // the helpers of esbuild and Rolldown
  /var __(?:defProp|create|commonJS|toESM) = /,
  // the helpers of tsc, Babel and swc, written out or imported
  /var __\w+ = \(this && this\.__/,
  /function _(?:class_call_check|define_property|async_to_generator|ts_decorate)\(/,
  /function _(?:classCallCheck|defineProperty|asyncToGenerator)\(/,
  /import .*\b_\w+.* from ["'](?:tslib|@swc\/helpers|@babel\/runtime|[\w@/-]+\/jsx-(?:dev-)?runtime)/,
  // an ES module that was turned into CommonJS
  /(?:"use strict";\s*)?Object\.defineProperty\(exports, ?(?:["']__esModule|Symbol\.toStringTag)/,
  // minifiers
  /var \w+=Object\.create|var [a-z]=require\("[^"]+"\)[;,]\w|"use strict";[\w(]|\(\(\)=>\{/,
];

/** An import as a minifier prints it, which may stand anywhere in a line. */
const MINIFIED_IMPORT = /(?:^|[;}])import[ {*][^"'\n;]*from"/m;

/** Whether a long line gives values to many one-letter names with no space, as in `let e=1,t=2`. */
function hasMinifiedLine(code: string): boolean {
  const assignments = (line: string): number => line.match(/[ ,;({][a-z]=[^\s=]/g)?.length ?? 0;
  return code.split("\n").some((line) => line.length > 200 && assignments(line) >= 5);
}

let anyToolLine: RegExp | undefined;

export function hasToolCode(code: string): boolean {
  // A plugin has bound a call here, or a bundler has copied the library in.
  if (code.includes(BIND)) return true;
  anyToolLine ??= new RegExp(`^(?:${TOOL_LINES.map(({ source }) => source).join("|")})`, "m");
  return anyToolLine.test(code) || MINIFIED_IMPORT.test(code) || hasMinifiedLine(code);
}
