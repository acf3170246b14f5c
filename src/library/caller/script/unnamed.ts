// V8 drops a `sourceURL` that has a space in it. Rspack's `eval-source-map` writes one, and so does Vite
// before version 8. The module then looks like code of the file that ran it, but its text has the name.
import { Cache } from "../../../shared/values/cache.js";
import { codeInMemory } from "./in-memory.js";

const names = /* @__PURE__ */ new Cache<string, string | undefined>();

/** The name that the running code with this hash gives itself. */
export function droppedName(hash: string): string | undefined {
  if (names.has(hash)) return names.get(hash);
  const comments = codeInMemory(hash)?.code.matchAll(/^\/\/# sourceURL=(.+)/gm) ?? [];
  return names.keep(hash, [...comments].at(-1)?.[1]);
}
