import { readFileSync } from "node:fs";
import { hasCode, isAbsence } from "../../shared/stat.js";

const KEY = "sourceMappingURL=";

/** The URL in the map comment that ends a file. The same words inside its code do not count. */
export function mapUrlIn(file: string): string | undefined {
  let code: string;
  try {
    code = readFileSync(file, "utf8");
  } catch (error) {
    // What is too long to be a string is no JavaScript.
    if (isAbsence(error) || hasCode(error, "ERR_STRING_TOO_LONG")) return undefined;
    throw error;
  }
  const at = code.lastIndexOf(KEY);
  if (at === -1 || !/\/[/*][#@]\s*$/.test(code.slice(Math.max(0, at - 8), at))) return undefined;

  const [first = "", ...rest] = code.slice(at + KEY.length).split(/[\r\n]+/);
  const url = first.replace(/\*\/\s*$/, "").trim();
  const endsString = /["`]|'\s*[;,)+]/.test(url) && !url.startsWith("data:application/json,{");
  const onlyCommentsFollow = rest.every((line) => /^\s*($|\/\/|\/\*.*\*\/\s*$)/.test(line));
  return url && !endsString && onlyCommentsFollow ? url : undefined;
}
