import { resolve } from "node:path";
import { layoutOf, unbundled, type Layout, type SiteMaker } from "../layout.js";
import { isLean, type PluginOptions } from "../options.js";
import { forgetParsed } from "../rewrite.js";
import {
  finishBundle,
  Hashes,
  shouldTransformCachedModule,
  transformHook,
  type Bundle,
  type BundleContext,
} from "./hooks.js";

interface Config {
  root: string;
  command: "build" | "serve";
  consumer?: "client" | "server";
  build: { outDir: string; lib?: unknown; ssr?: unknown; sourcemap?: unknown };
}

interface Context {
  environment?: { config: Config };
}

/**
 * The plugin for Vite and the frameworks on it.
 *
 * @example
 * export default { plugins: [fromRoot()] };
 */
export default function fromRoot(options?: PluginOptions): { name: string } {
  let shared: Config | undefined;
  const layouts = new WeakMap<Config, Layout>();
  const configOf = (context: Context): Config | undefined => context.environment?.config ?? shared;

  /** Nothing for a browser's build. */
  function layoutFor(config: Config, isServer?: boolean): Layout | undefined {
    const { root, consumer, build } = config;
    // Vite takes a library for a browser's, though one that calls us cannot be.
    if (consumer !== "server" && !isServer && !build.lib) return undefined;
    if (!layouts.has(config))
      layouts.set(config, layoutOf({ directory: root, output: resolve(root, build.outDir) }));
    return layouts.get(config);
  }

  function siteMaker(context: Context, options?: { ssr?: boolean }): SiteMaker | undefined {
    const config = configOf(context);
    if (config?.command !== "serve") return config && layoutFor(config, options?.ssr)?.siteOf;
    return config.consumer === "server" || options?.ssr ? unbundled : undefined;
  }

  const layoutOfOutput = (config: Config): Layout | undefined =>
    layoutFor(config, config.consumer === undefined && Boolean(config.build.ssr));
  const hashes = new Hashes();

  const plugin = {
    name: "from-root",
    configResolved: (config: Config) => void (shared = config),
    buildStart(this: Context): void {
      const config = configOf(this);
      if (config?.command !== "build") return;
      layouts.delete(config);
      forgetParsed();
    },
    shouldTransformCachedModule,
    transform: transformHook(siteMaker, isLean(options), (context) => {
      const config = configOf(context);
      return config?.command !== "build" || Boolean(config.build.sourcemap);
    }),
    renderChunk(code: string, { fileName }: { fileName: string }, { dir }: { dir?: string }): null {
      hashes.note(dir, fileName, code);
      return null;
    },
    augmentChunkHash(this: Context & BundleContext): string | undefined {
      const config = configOf(this);
      return hashes.digest(this, config && layoutOfOutput(config));
    },
    generateBundle(this: Context & BundleContext, { dir }: { dir?: string }, bundle: Bundle): void {
      const config = configOf(this);
      hashes.forget();
      if (!config) return;
      finishBundle(this, bundle, dir && resolve(dir), {
        layout: layoutOfOutput(config),
        fix: "build it with --ssr",
        mayMove: !config.build.lib,
      });
    },
  };
  return plugin;
}
