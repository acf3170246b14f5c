import { builtin } from "./builtin.js";

export const onBun: boolean = "Bun" in globalThis;
export const onDeno: boolean = "Deno" in globalThis;

/** The names in `require.cache`, which under Bun holds ES modules too. */
export function loadedModules(): string[] {
  return Object.keys(builtin("node:module").createRequire(process.execPath).cache);
}
