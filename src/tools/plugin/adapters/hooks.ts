// What the adapters share.
import { isAbsolute, join, resolve } from "node:path";
import { spellings } from "../../../library/caller/index.js";
import { isFile } from "../../../shared/disk/look.js";
import { MENTION } from "../../../shared/formats/library.js";
import { isLibrary } from "../../analysis/index.js";
import { unbundled, type Layout, type SiteMaker } from "../layout.js";
import { WORTH_READING } from "../lean.js";
import { rewrite } from "../rewrite.js";
import { digestOfChunks, isScript, showToTracers } from "../tracing.js";

/** The first of a bundler's entries, which may be one, a list or a table. */
export function firstEntry(entries: unknown, directory: string): string | undefined {
  const [first] =
    typeof entries === "object" && entries !== null
      ? (Object.values(entries) as unknown[])
      : [entries];
  if (typeof first === "object" && first !== null) return firstEntry(first, directory);
  return typeof first === "string" ? resolve(directory, first) : undefined;
}

/** Rolldown hands a file to plugins before it wraps that as text or as an asset, and says which it is. */
const isScriptModule = (options: unknown): boolean =>
  /^[jt]sx?$/.test((options as { moduleType?: string } | undefined)?.moduleType ?? "js");

/**
 * A `transform` hook that runs after the compilers, so that it also sees the calls in templates.
 * `siteMaker` gives nothing for a module that is to be left alone.
 */
export function transformHook<Context, Options>(
  siteMaker: (context: Context, options?: Options) => SiteMaker | undefined,
  lean: boolean,
  wantsMap: (context: Context) => boolean = () => true,
): object {
  const wanted = lean ? WORTH_READING : MENTION;
  return {
    order: "post",
    filter: { code: wanted },
    handler(this: Context, code: string, id: string, options?: Options) {
      // Older bundlers ignore the filter.
      const isWanted = isAbsolute(id) && isScriptModule(options) && wanted.test(code);
      const siteOf = isWanted ? siteMaker(this, options) : undefined;
      const file = siteOf && spellings(id).find(isFile);
      const watch = (other: string): void =>
        void (
          isFile(other) && (this as { addWatchFile?(file: string): void }).addWatchFile?.(other)
        );
      // A development server does not bundle the library, so that stays whole.
      const warnIfLean =
        lean && siteOf !== unbundled
          ? (message: string) => (this as BundleContext).warn(message)
          : undefined;
      const namesModules = lean && "rolldownVersion" in (this as BundleContext).meta;
      const rewritten =
        siteOf && file
          ? rewrite(code, resolve(file), siteOf, {
              watch,
              isCompiled: true,
              warnIfLean,
              namesModules,
            })
          : undefined;
      return rewritten
        ? { code: rewritten.code, map: wantsMap(this) ? rewritten.map() : null }
        : null;
    },
  };
}

/** What a build says if it imports the library and is left alone. */
export const leftAlone = (fix: string): string =>
  `This build imports from-root, but is for the browser, so the plugin leaves it alone. If it runs on a server, ${fix}.`;

/** A site rests on more than its module's text, so Rollup's cache must not keep it. */
export const shouldTransformCachedModule = ({ code }: { code: string }): true | null =>
  WORTH_READING.test(code) || null;

export interface BundleContext {
  meta: { watchMode: boolean };
  warn(message: string): void;
}

export type Bundle = Record<
  string,
  { code?: string; imports?: string[]; modules?: Record<string, { renderedLength: number }> }
>;

/** The end of a build by Rollup or its like. There is no `layout` if it is for the browser. */
export function finishBundle(
  context: BundleContext,
  bundle: Bundle,
  directory: string | undefined,
  how: { layout: Layout | undefined; fix: string; mayMove?: boolean },
): void {
  const chunks = Object.entries(bundle).filter(
    ([name, { code }]) => code !== undefined && isScript(name),
  );
  if (!how.layout) {
    const held = chunks.flatMap(([, { imports = [], modules = {} }]) => [
      ...imports,
      ...Object.keys(modules).filter((id) => isLibrary(id) && modules[id]!.renderedLength > 0),
    ]);
    if (held.some(isLibrary)) context.warn(leftAlone(how.fix));
  } else if (directory !== undefined && !context.meta.watchMode) {
    const outputs = chunks.map(([name, chunk]) => ({
      file: join(directory, name),
      code: chunk.code!,
      replace: (code: string) => void (chunk.code = code),
    }));
    showToTracers(outputs, how.layout, (message) => context.warn(message), how.mayMove);
  }
}

/** Puts what the tracers' lines will say into the hashes of Rollup and its like. */
export class Hashes {
  #chunks: { file: string; code: string }[] = [];
  #digest: string | undefined;

  /** From `renderChunk`, which has run for all chunks before the first is named. */
  note(directory: string | undefined, name: string, code: string): void {
    this.#digest = undefined;
    if (directory !== undefined) this.#chunks.push({ file: resolve(directory, name), code });
  }

  /** For `augmentChunkHash`. */
  digest(context: BundleContext, layout: Layout | undefined): string | undefined {
    if (!layout || context.meta.watchMode) return undefined;
    return (this.#digest ??= digestOfChunks(this.#chunks.splice(0), layout));
  }

  /** From `generateBundle`, since output without a hash never asks for a digest. */
  forget(): void {
    this.#chunks = [];
  }
}
