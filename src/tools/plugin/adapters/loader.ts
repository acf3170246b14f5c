// The loader behind the plugins for webpack and Next. It takes bytes, so that an asset keeps them.
import { isFile } from "../../../shared/disk/look.js";
import { composedMap } from "../compose.js";
import { siteMakerOf } from "../layout.js";
import { rewrite } from "../rewrite.js";
import type { LoaderOptions } from "./rule.js";

interface Context {
  resourcePath: string;
  sourceMap?: boolean;
  _module?: { type?: string };
  getOptions(): LoaderOptions;
  addDependency(file: string): void;
  addMissingDependency?(file: string): void;
  callback(error: null, code: string | Buffer, map?: unknown, meta?: unknown): void;
}

export default function loader(this: Context, bytes: Buffer, map?: unknown, meta?: unknown): void {
  const isCode = this._module?.type?.startsWith("javascript") ?? true;
  const watch = (file: string): void =>
    isFile(file) ? this.addDependency(file) : this.addMissingDependency?.(file);
  const code = isCode ? bytes.toString().replace(/^\ufeff/, "") : "";
  const { facts, lean } = this.getOptions();
  // Not a warning of the compilation's, which some tools take for an error.
  const warnIfLean = lean ? console.warn : undefined;
  const rewritten = rewrite(code, this.resourcePath, siteMakerOf(facts), {
    watch,
    warnIfLean,
  });
  if (!rewritten) return this.callback(null, bytes, map, meta);
  this.callback(
    null,
    rewritten.code,
    this.sourceMap === false ? undefined : composedMap(rewritten, map),
  );
}
loader.raw = true;
