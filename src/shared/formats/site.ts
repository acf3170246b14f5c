// What a build plugin writes at a call. Published packages hold this text, so every release reads it.
// It is one string without quotes or backslashes, which `ship` can find again in minified code.

/** Paths have `/`, and count from the root that the build had. */
export interface Site {
  /** The source. */
  readonly file?: string;
  /** In place of all else, where the module runs under its own name: the source, from the module's directory. */
  readonly near?: string;
  /** The output directory. */
  readonly out?: string;
  /** The directory and the name of the package that was built. */
  readonly home?: string;
  readonly name?: string;
  /** Set if the build had no marker, and counted from some directory instead. */
  readonly rootless?: string;
}

export const SITE_PREFIX = "from-root:1:";

export function escapeField(value: string): string {
  return encodeURIComponent(value.toWellFormed())
    .replace(/%2F|%40/g, decodeURIComponent)
    .replaceAll("'", "%27");
}

export function encodeSite(site: Site): string {
  const fields = Object.entries(site).filter(
    (field): field is [string, string] => field[1] !== undefined,
  );
  return SITE_PREFIX + fields.map(([key, value]) => `${key}=${escapeField(value)}`).join("&");
}

export function decodeSite(text: string): Site {
  const fields = text.slice(SITE_PREFIX.length).split("&");
  return Object.fromEntries(
    fields.map((field) => field.split("=").map(decodeURIComponent)),
  ) as Site;
}

/** The sites in some built code. */
export function sitesIn(code: string): Site[] {
  return [...new Set(code.match(/from-root:1:file=[\w.~!*()%/@&=-]+/g))].map(decodeSite);
}
