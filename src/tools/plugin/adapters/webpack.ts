import { layoutOf } from "../layout.js";
import { isLean, type PluginOptions } from "../options.js";
import { traceOutput, warnThroughCompiler, type Compiler } from "./compiler.js";
import { firstEntry, leftAlone } from "./hooks.js";
import { webpackRule } from "./rule.js";

function isForServer({ options: { target, externalsPresets }, platform }: Compiler): boolean {
  const isServers = (each: unknown): boolean =>
    /^(async-)?node|^electron[\d.]*-(main|preload)|^(bun|deno)/.test(String(each));
  return Boolean(externalsPresets?.node || platform?.node) || [target].flat().some(isServers);
}

const LIBRARY =
  /[\\/]from-root(-[^\\/]+[\\/]package)?[\\/]dist[\\/][^!]*$|^external.*"from-root["/]/;

function warnOfBrowser(compiler: Compiler): void {
  compiler.hooks.thisCompilation.tap("from-root", ({ hooks }) =>
    hooks.finishModules.tap("from-root", (modules) => {
      if ([...modules].some((each) => LIBRARY.test(each.identifier())))
        warnThroughCompiler(compiler, leftAlone('set target: "node"'));
    }),
  );
}

function apply(given: object, lean: boolean): void {
  const compiler = given as Compiler;
  // By then the defaults have been filled in.
  compiler.hooks.afterEnvironment.tap("from-root", () => {
    if (!isForServer(compiler)) return warnOfBrowser(compiler);
    const { context: directory, entry, output, module } = compiler.options;
    const layout = layoutOf({
      directory,
      entry: firstEntry(entry, directory),
      output: output.path,
    });
    // With such a devtool, even a bound call needs the whole library to find the file that runs.
    const isEvaluated = String(compiler.options.devtool).includes("eval");
    module.rules.push(webpackRule(layout.facts, lean && !isEvaluated));
    traceOutput(compiler, layout);
  });
}

/**
 * The plugin for webpack, Nest and Rspack.
 *
 * @example
 * export default { target: "node", plugins: [fromRoot()] };
 */
export default function fromRoot(options?: PluginOptions): { apply(compiler: object): void } {
  const lean = isLean(options);
  return { apply: (compiler) => apply(compiler, lean) };
}
