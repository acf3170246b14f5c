import { basename, dirname, relative, resolve } from "node:path";
import { filesOnStack } from "../../caller/index.js";
import { findPackage } from "../../root/package.js";
import { projectRootOf } from "../../root/search.js";
import { MENTION } from "../../shared/formats/library.js";
import { manifestIn } from "../../shared/layout/manifest.js";
import { isWithin, toPosix } from "../../shared/layout/paths.js";
import { Policy } from "../../ship/policy.js";
import { readApplication, tracedIn } from "../../ship/trace.js";
import { loaderFor, MODULE_FILE, webpackRule } from "./rule.js";

type WebpackConfig = { module: { rules: unknown[] } };
type WebpackContext = { isServer: boolean; nextRuntime?: string };

interface NextConfig {
  distDir?: string;
  outputFileTracingRoot?: string;
  outputFileTracingIncludes?: Record<string, string[]>;
  webpack?: ((config: WebpackConfig, context: WebpackContext) => WebpackConfig) | null;
  turbopack?: { root?: string; rules?: Record<string, unknown> };
}

/** `next build some/app` does not change the working directory. */
function directoryOfConfig(): string {
  const files = filesOnStack({ entry: directoryOfConfig, args: [] }, false).map(({ file }) => file);
  const config = files.find((file) => basename(file).startsWith("next.config."));
  return config === undefined ? process.cwd() : dirname(config);
}

/** Earlier versions of Turbopack have no conditions, and Next would warn of them. */
function hasConditions(directory: string): boolean {
  const next = findPackage("next", directory);
  return !(parseInt(String(next && manifestIn(next)?.version)) < 16);
}

/** Adds the files that the calls name to what Next copies into its standalone output. */
function tracing(config: NextConfig, directory: string, output: string): NextConfig {
  const isServing =
    process.env.NODE_ENV === "development" || ["dev", "start"].includes(process.argv[2] ?? "");
  if (isServing) return {};
  const root = projectRootOf(directory) ?? directory;
  const traced = tracedIn(readApplication(directory, output), root, new Policy(root, output));
  const files = [...new Set(traced.flatMap((each) => each.files))];
  const bases = traced.map(({ named }) => named.base.directory);
  // Turbopack and webpack escape in different ways, but both know "?".
  const globs = files.map((file) =>
    toPosix(relative(directory, file)).replace(/[*[\]{}()!\\]/g, "?"),
  );
  const includes = config.outputFileTracingIncludes;
  // Next copies nothing from above its tracing root, which by default may be the application's directory.
  const needsRoot =
    bases.some((base) => !isWithin(directory, base) && isWithin(root, base)) &&
    !config.outputFileTracingRoot &&
    !config.turbopack?.root;
  return {
    ...(globs.length > 0 && {
      outputFileTracingIncludes: { ...includes, "/**": [...(includes?.["/**"] ?? []), ...globs] },
    }),
    ...(needsRoot && { outputFileTracingRoot: root }),
  };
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
    ...tracing(config, directory, build.output),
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
