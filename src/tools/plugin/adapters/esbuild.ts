import { readFile } from "node:fs/promises";
import { basename, dirname, relative, resolve } from "node:path";
import { readMapJson } from "../../../library/caller/index.js";
import { readCode } from "../../../shared/disk/look.js";
import { SCRIPT_FILE } from "../../../shared/layout/suffixes.js";
import { mapUrlIn } from "../../../shared/text/map-comment.js";
import { quote } from "../../../shared/text/printable.js";
import { lazy } from "../../../shared/values/cache.js";
import { composedMap } from "../compose.js";
import type { Edited } from "../edit.js";
import { layoutOf, type Layout } from "../layout.js";
import { isLean, type PluginOptions } from "../options.js";
import { forgetParsed, rewrite } from "../rewrite.js";
import { showToTracers } from "../tracing.js";
import { addToHashes, chunksOf, type EsbuildOptions, type Result } from "./esbuild-output.js";
import { firstEntry, leftAlone } from "./hooks.js";
import { defaultLoader } from "./loaders.js";
import {
  afterOthers,
  optionsOf,
  type Loaded,
  type Loading,
  type Plugin,
  type Request,
} from "./others.js";

/** What esbuild and `Bun.build` have in common. Only Bun has `config`. */
interface Builder extends Loading {
  config?: EsbuildOptions;
  onStart?(hook: () => object | void): void;
  onEnd?(hook: (result: Result) => object | void): void;
  onResolve(options: { filter: RegExp }, hook: () => object | undefined): void;
}

const CODE = { filter: SCRIPT_FILE, namespace: "file" };

/** esbuild reads a plugin's map from a comment, and counts its names from the module. */
function mapComment(rewritten: Edited, code: string, file: string): string {
  let map = rewritten.map();
  try {
    const url = mapUrlIn(code);
    const earlier = url === undefined ? undefined : readMapJson(url, file);
    if (earlier) {
      const { sources, ...rest } = composedMap(rewritten, earlier.json);
      map = {
        ...rest,
        sources: sources.map((name) =>
          name.includes("://") ? name : resolve(earlier.directory, name),
        ),
      };
    }
  } catch {
    // The map that the module came with is broken.
  }
  const json = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${["//# sourceMappingURL", "data:application/json;base64"].join("=")},${json}\n`;
}

/** The result by which a hook warns. Bun has none. */
function warning(build: Builder, text: string): object | undefined {
  return build.config ? void console.warn(text) : { warnings: [{ text }] };
}

function warnOfBrowser(build: Builder, options: EsbuildOptions): void {
  let hasWarned = false;
  const once = (): object | undefined => {
    if (hasWarned) return undefined;
    hasWarned = true;
    return warning(build, leftAlone(build.config ? 'set target: "bun"' : 'set platform: "node"'));
  };
  if (options.bundle || build.config) build.onResolve({ filter: /^from-root(\/|$)/ }, once);
  else
    build.onLoad(CODE, async ({ path }) =>
      /["']from-root["'/]/.test(await readFile(path, "utf8")) ? once() : undefined,
    );
}

/** The loader that the tool would pick: that of the longest suffix which has one. */
function loaderOf(
  { path, loader, with: attributes }: Request,
  options: EsbuildOptions,
  isBun: boolean,
): string {
  const parts = basename(path).split(".");
  const given = parts
    .slice(1)
    .map((_, index) => options.loader?.[`.${parts.slice(index + 1).join(".")}`])
    .find(Boolean);
  const own = given === "default" ? undefined : given;
  return (
    attributes?.type ??
    own ??
    (loader && !/^[jt]sx?$/.test(loader) ? loader : defaultLoader(path, isBun))
  );
}

function loadedByOthers(files: string[], directory: string): string {
  const names = files.slice(0, 5).map((file) => quote(relative(directory, file)));
  const more = files.length > names.length ? ` and ${files.length - names.length} more` : "";
  return (
    `An earlier plugin has loaded ${names.join(", ")}${more}, so from-root could not tell the calls there which file they are in. ` +
    "List from-root's plugin first. Where you cannot, as in tsup with emitDecoratorMetadata, turn on source maps and do not minify."
  );
}

function setup(build: Builder, self: object, lean: boolean): void {
  const options: EsbuildOptions = optionsOf(build);
  const isBun = Boolean(build.config);
  // Both build for the browser unless told otherwise.
  if (((isBun ? options.target : options.platform) ?? "browser") === "browser")
    return warnOfBrowser(build, options);
  const { absWorkingDir: directory = process.cwd(), outdir, outfile, plugins = [] } = options;
  const output = outdir
    ? resolve(directory, outdir)
    : outfile && dirname(resolve(directory, outfile));
  const look = (): Layout =>
    layoutOf({
      directory,
      output,
      entry: firstEntry(options.entryPoints ?? options.entrypoints, directory),
    });
  let layout = lazy(look);

  // esbuild does not print the warnings of `onEnd`. A tool that has quietened esbuild prints them itself.
  const isQuiet = !isBun && /^(error|silent)$/.test(options.logLevel ?? "");
  const unsaid: { text: string }[] = [];
  const say = (text: string): void => void (isQuiet ? unsaid.push({ text }) : console.warn(text));
  /** The files that this plugin got to see. */
  const seen = new Set<string>();
  const bound = (path: string, code: string, loader: string): Loaded | undefined => {
    seen.add(path);
    const rewritten = /^[jt]sx?$/.test(loader)
      ? rewrite(code, path, (...files) => layout().siteOf(...files), {
          warnIfLean: lean ? say : undefined,
          namesModules: true,
        })
      : undefined;
    return (
      rewritten && {
        loader,
        contents: `${rewritten.code}\n${options.sourcemap ? mapComment(rewritten, code, path) : ""}`,
      }
    );
  };
  const isPatient = afterOthers(build, {
    later: plugins.slice(plugins.indexOf(self as Plugin) + 1 || plugins.length),
    amend(request, loaded) {
      const { contents = "", loader: given = isBun ? "default" : "js" } = loaded;
      const loader = given === "default" ? loaderOf(request, options, isBun) : given;
      return request.namespace === "file"
        ? { ...loaded, ...bound(request.path, Buffer.from(contents).toString(), loader) }
        : loaded;
    },
    register: (last) =>
      last.onLoad(CODE, async (request) => {
        // A file that only esbuild can read, as in a zip of Yarn's, is left to it.
        const code = await readFile(request.path, "utf8").catch(() => "");
        return bound(request.path, code, loaderOf(request, options, isBun));
      }),
  });
  build.onStart?.(() => {
    layout = lazy(look);
    forgetParsed();
    return isPatient
      ? undefined
      : warning(
          build,
          "List from-root's plugin last, or the plugins after it miss the files that it rewrites.",
        );
  });

  const hasFiles = output && !options.compile && !options.bytecode;
  // Only that says which files were read and written.
  if (hasFiles && !isBun) options.metafile = true;
  if (hasFiles) addToHashes(options, isBun, layout);
  build.onEnd?.((result) => {
    if (hasFiles && !result.errors?.length) {
      const unbound = Object.keys((!isBun && result.metafile?.inputs) || {})
        .map((name) => resolve(directory, name))
        .filter((file) => !seen.has(file) && CODE.filter.test(file))
        .filter((file) => rewrite(readCode(file) ?? "", file, () => ({})));
      // A sound map places these calls just as well.
      const isMapped = options.sourcemap && !options.minify && !options.minifyWhitespace && !lean;
      if (unbound.length > 0 && !isMapped) say(loadedByOthers(unbound, directory));
      showToTracers(chunksOf(result, options, new Set(unbound), say), layout(), say);
    }
    return unsaid.length > 0 ? { warnings: unsaid.splice(0) } : undefined;
  });
}

/**
 * The plugin for esbuild, tsup and `Bun.build`.
 *
 * @example
 * export const options = { bundle: true, platform: "node", plugins: [fromRoot()] };
 */
export default function fromRoot(options?: PluginOptions): {
  name: string;
  setup(build: object): void;
} {
  const lean = isLean(options);
  const plugin = {
    name: "from-root",
    setup: (build: object): void => setup(build as Builder, plugin, lean),
  };
  return plugin;
}
