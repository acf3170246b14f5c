import { readFileSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { mapUrlIn, readMapJson } from "../../caller/index.js";
import { lazy } from "../../shared/values/cache.js";
import { composedMap } from "../compose.js";
import { layoutOf, type Layout } from "../layout.js";
import { rewrite, takeParsed, type Edited } from "../rewrite.js";
import { isScript, showToTracers, type Chunk } from "../tracing.js";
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

interface Options {
  absWorkingDir?: string;
  entryPoints?: unknown;
  entrypoints?: unknown;
  outdir?: string;
  outfile?: string;
  platform?: string;
  target?: unknown;
  bundle?: boolean;
  sourcemap?: unknown;
  metafile?: boolean;
  write?: boolean;
  compile?: unknown;
  bytecode?: boolean;
  loader?: Record<string, string>;
  plugins?: Plugin[];
}

interface Result {
  errors?: unknown[];
  metafile?: { outputs: object };
  outputFiles?: { path: string; contents: Uint8Array; text: string }[];
  outputs?: { path: string; kind: string }[];
}

/** What esbuild and `Bun.build` have in common. Only Bun has `config`. */
interface Builder extends Loading {
  config?: Options;
  onStart?(hook: () => object | void): void;
  onEnd?(hook: (result: Result) => object | void): void;
  onResolve(options: { filter: RegExp }, hook: () => object | undefined): void;
}

const CODE = { filter: /\.[cm]?[jt]sx?$/, namespace: "file" };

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

function warnOfBrowser(build: Builder, options: Options): void {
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
  options: Options,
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

function chunksOf({ outputFiles, outputs, metafile }: Result, options: Options): Chunk[] {
  if (outputFiles)
    return outputFiles
      .filter(({ path }) => isScript(path))
      .map((each) => ({
        file: each.path,
        code: each.text,
        replace: (code) => void (each.contents = Buffer.from(code)),
      }));
  const written = outputs
    ? outputs.filter(({ kind }) => options.outdir && kind !== "asset").map(({ path }) => path)
    : Object.keys(metafile?.outputs ?? {}).map((name) =>
        resolve(options.absWorkingDir ?? ".", name),
      );
  return written.filter(isScript).map((file) => ({
    file,
    code: readFileSync(file, "utf8"),
    replace: (code) => writeFileSync(file, code),
  }));
}

function setup(build: Builder, self: object): void {
  const options: Options = optionsOf(build);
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

  const bound = (path: string, code: string, loader: string): Loaded | undefined => {
    const rewritten = /^[jt]sx?$/.test(loader)
      ? rewrite(code, path, (...files) => layout().siteOf(...files))
      : undefined;
    return (
      rewritten && {
        loader,
        contents: rewritten.code + (options.sourcemap ? mapComment(rewritten, code, path) : ""),
      }
    );
  };
  const isPatient = afterOthers(build, {
    later: plugins.slice(plugins.indexOf(self as Plugin) + 1 || plugins.length),
    amend(request, loaded) {
      const { contents = "", loader = isBun ? loaderOf(request, options, isBun) : "js" } = loaded;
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
    takeParsed();
    return isPatient
      ? undefined
      : warning(
          build,
          "List from-root's plugin last, or the plugins after it miss the files that it binds.",
        );
  });

  if (!output || options.compile || options.bytecode) return;
  // Only that says which files were written.
  if (!isBun && options.write !== false) options.metafile = true;
  build.onEnd?.((result) => {
    let fault: string | undefined;
    if (!result.errors?.length)
      showToTracers(chunksOf(result, options), layout(), (message) => (fault = message));
    return fault === undefined ? undefined : warning(build, fault);
  });
}

/**
 * The plugin for esbuild, tsup and `Bun.build`.
 *
 * @example
 * export const options = { bundle: true, platform: "node", plugins: [fromRoot()] };
 */
export default function fromRoot(): { name: string; setup(build: object): void } {
  const plugin = {
    name: "from-root",
    setup: (build: object): void => setup(build as Builder, plugin),
  };
  return plugin;
}
