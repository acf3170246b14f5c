import { dirname } from "node:path";
import { quote } from "../text/printable.js";

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as { code?: string } | undefined)?.code ?? "");
}

/** Whether `error` says that nothing is at a path, rather than that looking failed. */
export function isAbsence(error: unknown): boolean {
  return hasCode(error, "ENOENT", "ENOTDIR");
}

/**
 * Throws an error that says nothing about the path, such as "too many open files". Taking it for
 * absence would give a wrong answer, which would then be remembered.
 */
export function throwIfTemporary(error: unknown): void {
  const codes = ["EMFILE", "ENFILE", "ENOMEM", "EIO", "EAGAIN", "EINTR", "ESTALE", "ETIMEDOUT"];
  if (hasCode(error, ...codes)) throw error;
}

/** Node's permission model names neither the path nor what would allow it. Any other error stays as it is. */
export function withFlag(error: unknown, path: string, access: "read" | "write"): unknown {
  if (!hasCode(error, "ERR_ACCESS_DENIED")) return error;
  const message = `from-root may not ${access} ${quote(path)}. Pass --allow-fs-${access}=${quote(dirname(path))} to Node.`;
  return Object.assign(new Error(message, { cause: error }), error);
}
