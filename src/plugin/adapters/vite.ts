import { resolve } from "node:path";
import { layoutOf, unbundled, type SiteMaker } from "../layout.js";
import { transformHook } from "./hooks.js";

interface Config {
  root: string;
  command: "build" | "serve";
  consumer?: "client" | "server";
  build: { outDir: string; lib?: unknown; sourcemap?: unknown };
}

/**
 * The plugin for Vite and the frameworks on it.
 *
 * @example
 * export default { plugins: [fromRoot()] };
 */
export default function fromRoot(): { name: string } {
  let shared: Config | undefined;
  const makers = new WeakMap<Config, SiteMaker>();

  function siteMaker(
    context: { environment?: { config: Config } },
    options?: { ssr?: boolean },
  ): SiteMaker | undefined {
    const config = context.environment?.config ?? shared;
    if (!config) return undefined;
    const { root, command, consumer, build } = config;
    // Vite takes a library for a browser's, though one that calls us cannot be.
    if (consumer !== "server" && !options?.ssr && !(build.lib && command === "build"))
      return undefined;
    if (command === "serve") return unbundled;
    if (!makers.has(config))
      makers.set(config, layoutOf({ directory: root, output: resolve(root, build.outDir) }).siteOf);
    return makers.get(config);
  }

  const plugin = {
    name: "from-root",
    configResolved: (config: Config) => void (shared = config),
    transform: transformHook(siteMaker, (context) => {
      const config = context.environment?.config ?? shared;
      return config?.command !== "build" || Boolean(config.build.sourcemap);
    }),
  };
  return plugin;
}
