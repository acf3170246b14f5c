// The runtime that the process is.

declare const Deno: {
  permissions: { querySync(asked: { name: "env"; variable: string }): { state: string } };
};

/**
 * One of Node's own modules, loaded when first asked for. It is the real one, also where a test
 * runner mocks modules, and no bundler has to understand the call.
 */
export const builtin = ((id: string): unknown =>
  // Node 21 and 22.0 to 22.2 lack the function.
  process.getBuiltinModule
    ? process.getBuiltinModule(id)
    : module.require(id)) as typeof process.getBuiltinModule;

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

/** A variable of the environment that we can do without. It counts as unset if it is empty, or if Deno would ask for permission. */
export function optionalVariable(variable: string): string | undefined {
  if (onDeno && Deno.permissions.querySync({ name: "env", variable }).state !== "granted")
    return undefined;
  return process.env[variable] || undefined;
}
