import { quote } from "../../shared/text/printable.js";

/** A refusal in the form of Node's own file-system errors. */
export function fsError(code: string, path: string, reason: string): Error {
  return Object.assign(new Error(`${code}: ${quote(path)} ${reason}.`), { code, path });
}
