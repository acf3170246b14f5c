export const onBun: boolean = "Bun" in globalThis;
export const onDeno: boolean = "Deno" in globalThis;

/** Whether something applies source maps to stack text. Tools that compile in memory all do. */
export function hostMapsStacks(): boolean {
  const hook = Reflect.get(Error, "prepareStackTrace") as { name?: string } | undefined;
  const isCustom =
    typeof hook === "function" && (hook as () => void).name !== "ErrorPrepareStackTrace";
  return isCustom || process.sourceMapsEnabled || onDeno;
}
