import { onDeno } from "./runtime.js";

declare const Deno: {
  permissions: { querySync(asked: { name: "env"; variable: string }): { state: string } };
};

/** A variable that is only a hint: unset if it is empty, or if Deno would have to ask for permission. */
export function hint(variable: string): string | undefined {
  if (onDeno && Deno.permissions.querySync({ name: "env", variable }).state !== "granted")
    return undefined;
  return process.env[variable] || undefined;
}
