import { readFile } from "node:fs/promises";
import { dirname, extname, resolve } from "node:path";
import { mapUrlIn, readMapJson } from "../../caller/index.js";
import { composedMap } from "../compose.js";
import { layoutOf } from "../layout.js";
import { rewrite, type Edited } from "../rewrite.js";
import { defaultLoader, firstEntry } from "./hooks.js";

interface Options {
  absWorkingDir?: string;
  entryPoints?: unknown;
  entrypoints?: unknown;
  outdir?: string;
  outfile?: string;
  platform?: string;
  target?: unknown;
  sourcemap?: unknown;
  loader?: Record<string, string>;
}

/** What esbuild and `Bun.build` have in common. Only Bun has `config`. */
interface Builder {
  initialOptions: Options;
  config?: Options;
  onLoad(
    options: { filter: RegExp; namespace: string },
    hook: (module: { path: string }) => Promise<object | undefined>,
  ): void;
}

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

function setup(builder: object): void {
  const build = builder as Builder;
  const options = build.config ?? build.initialOptions;
  // Both build for the browser unless told otherwise.
  if (((build.config ? options.target : options.platform) ?? "browser") === "browser") return;
  const { absWorkingDir: directory = process.cwd(), outdir, outfile } = options;
  const { siteOf } = layoutOf({
    directory,
    entry: firstEntry(options.entryPoints ?? options.entrypoints, directory),
    output: outdir ? resolve(directory, outdir) : outfile && dirname(resolve(directory, outfile)),
  });

  build.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: "file" }, async ({ path }) => {
    const loader = options.loader?.[extname(path)] ?? defaultLoader(path, Boolean(build.config));
    // A file that only esbuild can read, as in a zip of Yarn's, is left to it.
    const code = /^[jt]sx?$/.test(loader) ? await readFile(path, "utf8").catch(() => "") : "";
    const rewritten = rewrite(code, path, siteOf);
    if (!rewritten) return undefined;
    return {
      loader,
      contents: rewritten.code + (options.sourcemap ? mapComment(rewritten, code, path) : ""),
    };
  });
}

/**
 * The plugin for esbuild, tsup and `Bun.build`.
 *
 * @example
 * export const options = { bundle: true, platform: "node", plugins: [fromRoot()] };
 */
export default function fromRoot(): { name: string; setup(build: object): void } {
  return { name: "from-root", setup };
}
