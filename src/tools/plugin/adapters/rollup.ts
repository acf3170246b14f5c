import { dirname, resolve } from "node:path";
import { escapeField } from "../../../shared/formats/site.js";
import { edit } from "../edit.js";
import { layoutOf, type Layout } from "../layout.js";
import { isLean, type PluginOptions } from "../options.js";
import { forgetParsed } from "../rewrite.js";
import {
  finishBundle,
  firstEntry,
  Hashes,
  shouldTransformCachedModule,
  transformHook,
  type Bundle,
  type BundleContext,
} from "./hooks.js";

interface Output {
  dir?: string;
  file?: string;
}

/** Rollup may learn of its output only after it has read the modules. */
const LATER = "from-root-output";

function directoryOf({ dir, file }: Output = {}, cwd: string): string | undefined {
  if (dir !== undefined) return resolve(cwd, dir);
  return file ? dirname(resolve(cwd, file)) : undefined;
}

/**
 * The plugin for Rollup, Rolldown and Nitro.
 *
 * @example
 * export default { input: "src/main.js", plugins: [fromRoot()] };
 */
export default function fromRoot(given?: PluginOptions): { name: string } {
  let cwd = process.cwd();
  let layout: Layout | undefined = layoutOf({ directory: cwd });
  const hashes = new Hashes();
  const plugin = {
    name: "from-root",
    options(options: {
      input?: unknown;
      output?: Output | Output[];
      cwd?: string;
      platform?: string;
    }): void {
      cwd = options.cwd ?? process.cwd();
      const output = directoryOf([options.output].flat()[0], cwd);
      const build = { directory: cwd, entry: firstEntry(options.input, cwd), output };
      layout = options.platform === "browser" ? undefined : layoutOf(build);
    },
    buildStart: (): void => void forgetParsed(),
    shouldTransformCachedModule,
    transform: transformHook(
      () => layout && ((source, module) => ({ ...layout!.siteOf(source, module), out: LATER })),
      isLean(given),
    ),
    renderChunk(code: string, { fileName }: { fileName: string }, options: Output): object | null {
      const output = directoryOf(options, cwd);
      hashes.note(output, fileName, code);
      if (!code.includes(LATER)) return null;
      const out = output && layout?.outOf(output);
      const [text, done] = edit(code, fileName);
      text.replaceAll(`&out=${LATER}`, () => (out === undefined ? "" : `&out=${escapeField(out)}`));
      const edited = done();
      return { code: edited.code, map: edited.map() };
    },
    augmentChunkHash(this: BundleContext): string | undefined {
      return hashes.digest(this, layout);
    },
    generateBundle(this: BundleContext, options: Output, bundle: Bundle): void {
      hashes.forget();
      finishBundle(this, bundle, directoryOf(options, cwd), {
        layout,
        fix: 'set platform: "node"',
      });
    },
  };
  return plugin;
}
