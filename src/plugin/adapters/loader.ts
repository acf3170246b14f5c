// The loader behind the plugins for webpack and Next.
import { composedMap } from "../compose.js";
import { layoutOf, type Build, type Layout } from "../layout.js";
import { rewrite } from "../rewrite.js";

interface Context {
  resourcePath: string;
  sourceMap?: boolean;
  _module?: { type?: string };
  getOptions(): Build;
  callback(error: null, code: string, map?: unknown, meta?: unknown): void;
}

const layouts = new Map<string, Layout>();

export default function loader(this: Context, code: string, map?: unknown, meta?: unknown): void {
  const layout = (): Layout => {
    const key = JSON.stringify(this.getOptions());
    return layouts.get(key) ?? layouts.set(key, layoutOf(this.getOptions())).get(key)!;
  };
  const isAsset = this._module?.type?.startsWith("asset");
  const rewritten = isAsset
    ? undefined
    : rewrite(code, this.resourcePath, (...files) => layout().siteOf(...files));
  if (!rewritten) return this.callback(null, code, map, meta);
  this.callback(
    null,
    rewritten.code,
    this.sourceMap === false ? undefined : composedMap(rewritten, map),
  );
}
