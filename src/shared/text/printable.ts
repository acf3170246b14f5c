// Control characters, line separators and the marks that reorder text on a screen.
// eslint-disable-next-line no-control-regex
const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

/** Escapes what a terminal would act on, in a notation that is also valid inside a JSON string. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) =>
    character === "\n" ? "\\n" : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function quote(text: string): string {
  return `"${printable(text)}"`;
}

export function messageOf(error: unknown): string {
  return printable(String((error as Partial<Error> | undefined)?.message ?? error));
}

/** A text as it stands in a regular expression. */
export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
}
