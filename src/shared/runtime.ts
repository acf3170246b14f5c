import { builtin } from "./builtin.js";

export const onBun: boolean = "Bun" in globalThis;
export const onDeno: boolean = "Deno" in globalThis;

/** Whether this is Node, and surely no single-file executable, whose own name would be where the script's is. */
export function isPlainNode(): boolean {
  const script = process.argv[1];
  return (
    !onBun &&
    !onDeno &&
    !("pkg" in process) &&
    script !== process.execPath &&
    script !== process.argv0
  );
}

/** The names in `require.cache`, which under Bun holds ES modules too. */
export function loadedModules(): string[] {
  return Object.keys(builtin("node:module").createRequire(process.execPath).cache);
}
