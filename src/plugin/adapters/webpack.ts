import { firstEntry } from "./hooks.js";
import { webpackRule } from "./rule.js";

interface Compiler {
  options: {
    context: string;
    entry: unknown;
    output: { path: string };
    externalsPresets?: { node?: boolean };
    module: { rules: unknown[] };
  };
  hooks: { afterEnvironment: { tap(name: string, hook: () => void): void } };
}

function apply(compiler: object): void {
  const { hooks, options } = compiler as Compiler;
  // By then the defaults have been filled in.
  hooks.afterEnvironment.tap("from-root", () => {
    const { context: directory, entry, output, externalsPresets, module } = options;
    if (!externalsPresets?.node) return;
    module.rules.push(
      webpackRule({ directory, entry: firstEntry(entry, directory), output: output.path }),
    );
  });
}

/**
 * The plugin for webpack, Nest and Rspack.
 *
 * @example
 * export default { target: "node", plugins: [fromRoot()] };
 */
export default function fromRoot(): { apply(compiler: object): void } {
  return { apply };
}
