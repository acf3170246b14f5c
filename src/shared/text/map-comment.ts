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

function endOfCode(code: string): number {
  const comment = code.lastIndexOf(`# ${KEY}`);
  return comment === -1 ? code.length : comment;
}

/**
 * Whether code has so few lines for its length that a minifier may have moved its functions about.
 * Only lines that end like code count, since a licence stays as it was written.
 */
export function isMinified(code: string): boolean {
  const end = endOfCode(code);
  const lineEnd = /[;{}]\r?\n/g;
  for (let lacking = Math.max(3, end / 400); lacking > 0; lacking--)
    if (!lineEnd.test(code) || lineEnd.lastIndex > end) return true;
  return false;
}

/** How many lines end between two offsets. */
export function lineEndsIn(code: string, start: number, end: number): number {
  let count = 0;
  for (let at = code.indexOf("\n", start); at !== -1 && at < end; at = code.indexOf("\n", at + 1))
    count++;
  return count;
}

export const linesBeforeMap = (code: string): number => lineEndsIn(code, 0, endOfCode(code));

export function isBuiltByBun(code: string): boolean {
  return /^(#!.*\n)?\/\/ @bun/.test(code);
}
