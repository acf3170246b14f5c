import { basename, dirname, resolve } from "node:path";
import { absolutePathOf } from "../../caller/names.js";
import { framesAbove } from "../../caller/stack/capture.js";
import { findPackage } from "../../root/package.js";
import { MENTION } from "../../shared/entries.js";
import { manifestIn } from "../../shared/manifest.js";
import { loaderFor, MODULE_FILE, webpackRule } from "./rule.js";

type WebpackConfig = { module: { rules: unknown[] } };
type WebpackContext = { isServer: boolean; nextRuntime?: string };

interface NextConfig {
  distDir?: string;
  webpack?: ((config: WebpackConfig, context: WebpackContext) => WebpackConfig) | null;
  turbopack?: { rules?: Record<string, unknown> };
}

/** `next build some/app` does not change the working directory. */
function directoryOfConfig(): string {
  const files = framesAbove(directoryOfConfig, 30).map(
    (frame) => absolutePathOf(frame.getFileName() ?? "") ?? "",
  );
  const config = files.find((file) => basename(file).startsWith("next.config."));
  return config === undefined ? process.cwd() : dirname(config);
}

/** Earlier versions of Turbopack have no conditions, and Next would warn of them. */
function hasConditions(directory: string): boolean {
  const next = findPackage("next", resolve(directory, "next.config.js"));
  return !(parseInt(String(next && manifestIn(next)?.version)) < 16);
}

function extend(config: NextConfig, directory: string): NextConfig {
  const build = { directory, output: resolve(directory, config.distDir ?? ".next") };
  const rules = config.turbopack?.rules;
  const condition = {
    all: [{ not: "browser" }, { not: "edge-light" }, { path: MODULE_FILE }, { content: MENTION }],
  };
  const forAll = [rules?.["*"] ?? [], { condition, loaders: [loaderFor(build)] }].flat();
  return {
    ...config,
    ...(hasConditions(directory) && {
      turbopack: { ...config.turbopack, rules: { ...rules, "*": forAll } },
    }),
    webpack(given, context) {
      const own = config.webpack?.(given, context) ?? given;
      if (context.isServer && context.nextRuntime !== "edge")
        own.module.rules.push(webpackRule(build));
      return own;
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
): Config {
  const directory = directoryOfConfig();
  const extended = (value: unknown): unknown =>
    value instanceof Promise ? value.then(extended) : extend(value as NextConfig, directory);
  if (typeof config !== "function") return extended(config) as Config;
  return ((...args: unknown[]) =>
    extended((config as (...args: unknown[]) => unknown)(...args))) as Config;
}
