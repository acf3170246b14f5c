import { readBoolean, readOptions } from "../../shared/values/arguments.js";

/** What each build plugin takes. */
export interface PluginOptions {
  /**
   * Leave the reading of source maps and stack text out of a bundled from-root, which makes it less
   * than half as large. The build names each call that would have needed them.
   * @default false
   */
  lean?: boolean | undefined;
}

export function isLean(options: unknown): boolean {
  return (
    options !== undefined &&
    (readOptions<{ lean?: boolean }>(options, { lean: readBoolean }).lean ?? false)
  );
}
