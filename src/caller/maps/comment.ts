const KEY = "sourceMappingURL=";

/** The URL in the map comment that ends some code. The same words inside the code do not count. */
export function mapUrlIn(code: string): string | undefined {
  const at = code.lastIndexOf(KEY);
  if (at === -1 || !/\/[/*][#@]\s*$/.test(code.slice(Math.max(0, at - 8), at))) return undefined;

  const [first = "", ...rest] = code.slice(at + KEY.length).split("\n");
  const line = first.trim();
  const url = line.endsWith("*/") ? line.slice(0, -2).trim() : line;
  const endsString = /["`]|'\s*[;,)+]/.test(url) && !url.startsWith("data:application/json,{");
  const onlyCommentsFollow = rest.every(
    (each) => each === "" || /^\s*($|\/\/|\/\*.*\*\/\s*$)/.test(each),
  );
  return url && !endsString && onlyCommentsFollow ? url : undefined;
}

/** Whether code has so few lines for its length that a minifier may have moved its functions about. */
export function isMinified(code: string): boolean {
  const comment = code.lastIndexOf(KEY);
  const length = comment === -1 ? code.length : comment;
  const enough = Math.max(3, length / 200);
  let lines = 0;
  for (let at = -1; lines < enough && (at = code.indexOf("\n", at + 1)) !== -1 && at < length;)
    lines++;
  return lines < enough;
}

/**
 * Whether the map comment that ends some code came along with one module of a bundle, and says
 * nothing of the others. The code then goes on past the `lines` that the map describes.
 */
export function isLeftOver(code: string, lines: () => number): boolean {
  const end = code.lastIndexOf(KEY);
  const isBundle =
    code.includes("__webpack_") ||
    code.includes("\n;// ") ||
    code.includes("/******/") ||
    /^\/\/# sourceMappingURL=.*\s+[^\s/]/m.test(code);
  if (!isBundle) return false;
  const beyond = code.slice(0, end).split("\n").slice(lines());
  return beyond.some((line) => !/^\s*(\/[/*]|export\b|[});\s]*$)|webpack/.test(line));
}
