import { dirname } from "node:path";
import { quote } from "../text/printable.js";

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as { code?: string } | undefined)?.code ?? "");
}

/** Whether `error` says that nothing is at a path, rather than that looking failed. */
export function isAbsence(error: unknown): boolean {
  return hasCode(error, "ENOENT", "ENOTDIR");
}

/** Node's permission model names neither the path nor what would allow it. Any other error stays as it is. */
export function withFlag(error: unknown, path: string, access: "read" | "write"): unknown {
  if (!hasCode(error, "ERR_ACCESS_DENIED")) return error;
  const message = `from-root may not ${access} ${quote(path)}. Pass --allow-fs-${access}=${quote(dirname(path))} to Node.`;
  return Object.assign(new Error(message, { cause: error }), error);
}
