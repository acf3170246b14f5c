// What the plugin does with the output of esbuild and `Bun.build`.
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { entriesOf, isFile, statOfGuess } from "../../../shared/disk/look.js";
import { quote } from "../../../shared/text/printable.js";
import type { Layout } from "../layout.js";
import { digestOfPackage, isScript, type Chunk } from "../tracing.js";
import type { Plugin } from "./others.js";

export interface EsbuildOptions {
  absWorkingDir?: string;
  entryPoints?: unknown;
  entrypoints?: unknown;
  outdir?: string;
  outfile?: string;
  platform?: string;
  target?: unknown;
  bundle?: boolean;
  sourcemap?: unknown;
  logLevel?: string;
  minify?: unknown;
  minifyWhitespace?: boolean;
  splitting?: boolean;
  entryNames?: string;
  naming?: unknown;
  footer?: string | { js?: string };
  metafile?: boolean;
  write?: boolean;
  compile?: unknown;
  bytecode?: boolean;
  loader?: Record<string, string>;
  plugins?: Plugin[];
}

export interface Result {
  errors?: unknown[];
  metafile?: { inputs: object; outputs: Record<string, { bytes: number; inputs: object }> };
  outputFiles?: { path: string; contents: Uint8Array; text: string }[];
  outputs?: { path: string; kind: string }[];
}

/** Neither tool has a hook for its hashes, but a footer goes into them. */
export function addToHashes(options: EsbuildOptions, isBun: boolean, layout: () => Layout): void {
  const names = JSON.stringify([options.entryNames, options.naming]);
  if (!options.splitting && !names.includes("[hash]")) return;
  const { footer } = options;
  const own = typeof footer === "string" ? footer : footer?.js;
  const before = own?.replace(/\n?\/\* from-root \w* \*\/$/, "");
  const js = `${before ? `${before}\n` : ""}/* from-root ${digestOfPackage(layout()).slice(0, 16)} */`;
  options.footer = isBun ? js : { ...(footer as object), js };
}

/** Where a file is now. An earlier plugin may have renamed it, which leaves its size. */
function foundAgain(file: string, bytes: number | undefined): string | undefined {
  if (isFile(file)) return file;
  const [only, another] = entriesOf(dirname(file))
    .map(({ name }) => join(dirname(file), name))
    .filter((each) => isScript(each) && statOfGuess(each)?.size === bytes);
  return another === undefined ? only : undefined;
}

/** `unbound` are the modules whose calls were not bound. */
export function chunksOf(
  { outputFiles, outputs, metafile }: Result,
  { absWorkingDir = ".", outdir }: EsbuildOptions,
  unbound: ReadonlySet<string>,
  warn: (message: string) => void,
): Chunk[] {
  const described = new Map(
    Object.entries((!outputs && metafile?.outputs) || {}).map(([name, output]) => [
      resolve(absWorkingDir, name),
      output,
    ]),
  );
  const unboundIn = (file: string): string[] =>
    Object.keys((unbound.size > 0 && described.get(file)?.inputs) || {})
      .map((name) => resolve(absWorkingDir, name))
      .filter((input) => unbound.has(input));
  if (outputFiles)
    return outputFiles
      .filter(({ path }) => isScript(path))
      .map((each) => ({
        file: each.path,
        code: each.text,
        unbound: unboundIn(each.path),
        replace: (code) => void (each.contents = Buffer.from(code)),
      }));
  const written = outputs
    ? outputs.filter(({ kind }) => outdir && kind !== "asset").map(({ path }) => path)
    : [...described.keys()];
  return written.filter(isScript).flatMap((name) => {
    const file = foundAgain(name, described.get(name)?.bytes);
    if (file === undefined) {
      warn(
        `Another plugin has moved ${quote(name)}, so file tracers will not see the files that from-root's calls name. List from-root's plugin before it.`,
      );
      return [];
    }
    const replace = (code: string): void => writeFileSync(file, code);
    return { file, code: readFileSync(file, "utf8"), unbound: unboundIn(name), replace };
  });
}
