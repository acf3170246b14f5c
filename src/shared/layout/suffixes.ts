// The suffixes of code, in one table. The patterns that several files share are made from it.

/** Each is without its dot, as a part of a regular expression. */
export const SUFFIX = {
  /** What Node runs as it is, and so what a build writes. */
  js: "[cm]?js",
  jsOrJsx: "[cm]?jsx?",
  ts: "[cm]?tsx?",
  /** Any of those. */
  script: "[cm]?[jt]sx?",
  /** Markup with scripts in it. */
  component: "vue|svelte|astro",
  /** What a build makes CSS from. */
  style: "scss|sass|less|styl",
} as const;

/** The same kinds as lists, in the order in which a module is looked for. */
export const JS_SUFFIXES: readonly string[] = [".js", ".cjs", ".mjs"];
export const TS_SUFFIXES: readonly string[] = [".ts", ".tsx", ".mts", ".cts"];
export const SCRIPT_SUFFIXES: readonly string[] = [...TS_SUFFIXES, ".js", ".jsx", ".mjs", ".cjs"];

/** Matches the end of a name that has one of these suffixes, from its dot on. */
export function endingIn(...suffixes: string[]): RegExp {
  return new RegExp(`\\.(?:${suffixes.join("|")})$`);
}

/** The same, but not for a declaration file such as `a.d.ts`. */
export function sourceEndingIn(...suffixes: string[]): RegExp {
  return new RegExp(`(?<!\\.d)${endingIn(...suffixes).source}`);
}

export const JS_FILE: RegExp = /* @__PURE__ */ endingIn(SUFFIX.js);
export const JS_OR_JSX_FILE: RegExp = /* @__PURE__ */ endingIn(SUFFIX.jsOrJsx);
export const TS_FILE: RegExp = /* @__PURE__ */ endingIn(SUFFIX.ts);
export const SCRIPT_FILE: RegExp = /* @__PURE__ */ endingIn(SUFFIX.script);

/** The files that people write code in. */
export const SOURCE_FILE: RegExp = /* @__PURE__ */ sourceEndingIn(SUFFIX.script, SUFFIX.component);

export const isTypeScript = (file: string): boolean => TS_FILE.test(file);
