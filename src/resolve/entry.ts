import type { Entry } from "../caller/stack/frame.js";

/**
 * Gives functions that read the stack their public names, which a minifier would change. Being
 * passed here also keeps a minifier from inlining them, which would map their calls to our own file.
 */
export function publish(entries: Record<string, Entry>): void {
  for (const [name, entry] of Object.entries(entries))
    Object.defineProperty(entry, "name", { value: name });
}
