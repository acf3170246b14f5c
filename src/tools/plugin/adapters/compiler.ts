// What the plugins for webpack and Next do with a compiler's output.
import { join } from "node:path";
import { lazy } from "../../../shared/values/cache.js";
import type { Layout } from "../layout.js";
import { digestOfPackage, isScript, showToTracers } from "../tracing.js";

interface Hook<Argument> {
  tap(name: string | { name: string; stage: number }, hook: (argument: Argument) => void): void;
}

interface Compilation {
  hooks: { processAssets: Hook<unknown>; finishModules: Hook<Iterable<{ identifier(): string }>> };
  getAssets(): {
    name: string;
    info: { sourceFilename?: string };
    source: { source(): string | Buffer };
  }[];
  updateAsset(name: string, source: object): void;
}

interface ScriptHooks {
  chunkHash: {
    tap(name: string, hook: (chunk: unknown, hash: { update(data: Buffer): void }) => void): void;
  };
}

export interface Compiler {
  options: {
    context: string;
    entry: unknown;
    target?: unknown;
    devtool?: unknown;
    output: { path: string; filename?: unknown; chunkFilename?: unknown };
    externalsPresets?: { node?: boolean };
    module: { rules: unknown[] };
  };
  watchMode?: boolean;
  platform?: { node?: boolean | null };
  webpack: {
    sources: { RawSource: new (code: string) => object };
    javascript: { JavascriptModulesPlugin: { getCompilationHooks(of: Compilation): ScriptHooks } };
  };
  hooks: { afterEnvironment: Hook<unknown>; thisCompilation: Hook<Compilation> };
  getInfrastructureLogger(name: string): { warn(message: string): void };
}

/** After minifying and after source maps. */
const SUMMARIZE = 1000;

/** Not a warning of the compilation's, which some tools take for an error. */
export function warnThroughCompiler(compiler: Compiler, message: string): void {
  compiler.getInfrastructureLogger("from-root").warn(message);
}

export function traceOutput(compiler: Compiler, layout: Layout): void {
  compiler.hooks.thisCompilation.tap("from-root", (compilation) => {
    if (compiler.watchMode) return;
    const { filename, chunkFilename } = compiler.options.output;
    const digest = lazy(() => Buffer.from(digestOfPackage(layout)));
    if (/hash/i.test([filename, chunkFilename].join()))
      compiler.webpack.javascript.JavascriptModulesPlugin.getCompilationHooks(
        compilation,
      ).chunkHash.tap("from-root", (_, hash) => hash.update(digest()));
    compilation.hooks.processAssets.tap({ name: "from-root", stage: SUMMARIZE }, () => {
      const chunks = compilation
        .getAssets()
        .filter(({ name, info }) => isScript(name) && !info.sourceFilename)
        .map(({ name, source }) => ({
          file: join(compiler.options.output.path, name),
          code: source.source().toString(),
          replace: (code: string) =>
            compilation.updateAsset(name, new compiler.webpack.sources.RawSource(code)),
        }));
      showToTracers(chunks, layout, (message) => warnThroughCompiler(compiler, message));
    });
  });
}
