// What the adapters share.
import { extname, isAbsolute, resolve } from "node:path";
import { spellings } from "../../caller/index.js";
import { isFile } from "../../shared/disk/look.js";
import { MENTION } from "../../shared/formats/library.js";
import type { SiteMaker } from "../layout.js";
import { rewrite } from "../rewrite.js";

/** The first of a bundler's entries, which may be one, a list or a table. */
export function firstEntry(entries: unknown, directory: string): string | undefined {
  const [first] =
    typeof entries === "object" && entries !== null
      ? (Object.values(entries) as unknown[])
      : [entries];
  if (typeof first === "object" && first !== null) return firstEntry(first, directory);
  return typeof first === "string" ? resolve(directory, first) : undefined;
}

/**
 * A `transform` hook that runs after the compilers, so that it also sees the calls in templates.
 * `siteMaker` gives nothing for a module that is to be left alone.
 */
export function transformHook<Context, Options>(
  siteMaker: (context: Context, options?: Options) => SiteMaker | undefined,
  wantsMap: (context: Context) => boolean = () => true,
): object {
  return {
    order: "post",
    filter: { code: MENTION },
    handler(this: Context, code: string, id: string, options?: Options) {
      // Older bundlers ignore the filter.
      const siteOf = isAbsolute(id) && MENTION.test(code) ? siteMaker(this, options) : undefined;
      const file = siteOf && spellings(id).find(isFile);
      const rewritten = siteOf && file ? rewrite(code, resolve(file), siteOf) : undefined;
      return rewritten
        ? { code: rewritten.code, map: wantsMap(this) ? rewritten.map() : null }
        : null;
    },
  };
}

/** The loader that esbuild or Bun picks for a file of code. Bun allows JSX in `.js`. */
export function defaultLoader(file: string, isBun: boolean): string {
  const suffix = extname(file);
  return isBun && suffix === ".js" ? "jsx" : suffix.replace(/^\.[cm]?/, "");
}
