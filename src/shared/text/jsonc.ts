/** Parses JSON that may have comments and trailing commas. With nothing else in it, it is `null`. */
export function parseJsonc(text: string): unknown {
  const string = String.raw`("(?:[^"\\]|\\.)*")`;
  const without = (pattern: RegExp, from: string): string =>
    from.replace(new RegExp(`${string}|${pattern.source}`, "g"), "$1");
  return JSON.parse(
    without(/,(?=\s*[}\]])/, without(/\/\/.*|\/\*[^]*?\*\//, text)).trim() || "null",
  );
}
