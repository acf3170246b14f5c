import { dirname, resolve } from "node:path";
import { escapeField } from "../../shared/formats/site.js";
import { layoutOf, type Layout } from "../layout.js";
import { edit, takeParsed } from "../rewrite.js";
import {
  finishBundle,
  firstEntry,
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
  return dir !== undefined ? resolve(cwd, dir) : file ? dirname(resolve(cwd, file)) : undefined;
}

/**
 * The plugin for Rollup, Rolldown and Nitro.
 *
 * @example
 * export default { input: "src/main.js", plugins: [fromRoot()] };
 */
export default function fromRoot(): { name: string } {
  let cwd = process.cwd();
  let layout: Layout | undefined = layoutOf({ directory: cwd });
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
    buildStart: (): void => void takeParsed(),
    shouldTransformCachedModule,
    transform: transformHook(
      () => layout && ((source, module) => ({ ...layout!.siteOf(source, module), out: LATER })),
    ),
    renderChunk(code: string, { fileName }: { fileName: string }, options: Output): object | null {
      if (!code.includes(LATER)) return null;
      const output = directoryOf(options, cwd);
      const out = output && layout?.outOf(output);
      const [text, done] = edit(code, fileName);
      text.replaceAll(`&out=${LATER}`, () => (out === undefined ? "" : `&out=${escapeField(out)}`));
      const edited = done();
      return { code: edited.code, map: edited.map() };
    },
    generateBundle(this: BundleContext, options: Output, bundle: Bundle): void {
      finishBundle(this, bundle, directoryOf(options, cwd), {
        layout,
        mend: 'set platform: "node"',
      });
    },
  };
  return plugin;
}
