import { basename, dirname, resolve } from "node:path";
import { filesOnStack } from "../../../library/caller/index.js";
import { findPackage } from "../../../library/root/package.js";
import { MENTION } from "../../../shared/formats/library.js";
import { manifestIn } from "../../../shared/layout/manifest.js";
import { SCRIPT_FILE } from "../../../shared/layout/suffixes.js";
import { layoutOf } from "../layout.js";
import { WORTH_READING } from "../lean.js";
import { isLean, type PluginOptions } from "../options.js";
import { traceOutput, type Compiler } from "./compiler.js";
import { tracingFor, type Tracing } from "./next-tracing.js";
import { loaderFor, webpackRule } from "./rule.js";

type WebpackConfig = { module: { rules: unknown[] }; plugins?: unknown[] };
type WebpackContext = { isServer: boolean; nextRuntime?: string };

interface NextConfig extends Tracing {
  distDir?: string;
  experimental?: Tracing;
  webpack?: ((config: WebpackConfig, context: WebpackContext) => WebpackConfig) | null;
  turbopack?: { root?: string; rules?: Record<string, unknown> };
}

/** `next build some/app` does not change the working directory. */
function directoryOfConfig(): string {
  const files = filesOnStack({ entry: directoryOfConfig, args: [] }, false).map(({ file }) => file);
  const config = files.find((file) => basename(file).startsWith("next.config."));
  return config === undefined ? process.cwd() : dirname(config);
}

function versionOfNext(directory: string): number {
  const next = findPackage("next", directory);
  return parseInt(String(next && manifestIn(next)?.version)) || Infinity;
}

function extend(config: NextConfig, directory: string, wantsLean: boolean): NextConfig {
  const output = resolve(directory, config.distDir ?? ".next");
  const layout = layoutOf({ directory, output });
  const { facts } = layout;
  const version = versionOfNext(directory);
  const isServing =
    process.env.NODE_ENV === "development" || ["dev", "start"].includes(process.argv[2] ?? "");
  const lean = wantsLean && !isServing;
  const own = version < 15 ? (config.experimental ?? {}) : config;
  const [lists, hasLinks] = isServing
    ? [{}, false]
    : tracingFor(own, Boolean(config.turbopack?.root), { directory, root: facts.root, output });

  const rules = config.turbopack?.rules;
  // A rule would take a file of any other kind, such as MDX, from its own loader.
  const condition = {
    all: [
      { not: "browser" },
      { not: "edge-light" },
      { path: SCRIPT_FILE },
      { content: lean ? WORTH_READING : MENTION },
    ],
  };
  const forAll = [rules?.["*"] ?? [], { condition, loaders: [loaderFor({ facts, lean })] }].flat();
  if (version < 16 && process.env.TURBOPACK)
    console.warn(
      "from-root cannot tell calls which file they are in under Turbopack before Next 16, whose rules have no conditions. Use webpack.",
    );
  return {
    ...config,
    ...(version < 15 ? { experimental: { ...own, ...lists } } : lists),
    ...(version >= 16 && { turbopack: { ...config.turbopack, rules: { ...rules, "*": forAll } } }),
    webpack(given, context) {
      const result = config.webpack?.(given, context) ?? given;
      if (!context.isServer || context.nextRuntime === "edge") return result;
      result.module.rules.push(webpackRule(facts, lean));
      // Under webpack, Next takes a link from its tracer but not from a list.
      if (hasLinks)
        result.plugins?.push({ apply: (compiler: Compiler) => traceOutput(compiler, layout) });
      return result;
    },
  };
}

/**
 * Binds calls under Turbopack and webpack. It takes a config object or function, and gives the same kind.
 *
 * @example
 * export default withFromRoot({ output: "standalone" });
 */
export default function withFromRoot<Config extends object = object>(
  config: Config = {} as Config,
  options?: PluginOptions,
): Config {
  const lean = isLean(options);
  const directory = directoryOfConfig();
  const extended = (value: unknown): unknown =>
    value instanceof Promise ? value.then(extended) : extend(value as NextConfig, directory, lean);
  if (typeof config !== "function") return extended(config) as Config;
  return ((...args: unknown[]) =>
    extended((config as (...args: unknown[]) => unknown)(...args))) as Config;
}
