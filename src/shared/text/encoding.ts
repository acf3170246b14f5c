// Turns a file's bytes into text, as its byte-order mark says.
import type { TextDecoder } from "node:util";
import { throwIfTemporary } from "../disk/codes.js";
import { isFile, readBytes } from "../disk/look.js";
import { builtin } from "../process/runtime.js";
import { quote } from "./printable.js";

/** The encoding that a byte-order mark at the start of `bytes` declares. */
export function markedEncoding(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" | undefined {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : undefined;
}

/** It is Node's own, since Jest's jsdom environment hides the global. */
export function decoderOf(encoding: string | undefined, fatal = true): TextDecoder {
  return new (builtin("node:util").TextDecoder)(encoding, { fatal });
}

/**
 * Decodes a file's bytes as its byte-order mark says, else as `encoding`, else as UTF-8.
 * Never gives replacement characters. `fix` ends the error's message.
 */
export function decodeText(
  bytes: Uint8Array,
  file: string,
  fix: string,
  encoding?: string,
): string {
  const decoder = decoderOf(markedEncoding(bytes) ?? encoding);
  try {
    // Unless it streams, Node 20 reads this encoding as Latin-1, and loses € and curly quotes.
    return decoder.decode(bytes, { stream: decoder.encoding === "windows-1252" });
  } catch (cause) {
    if ((cause as Error).name !== "TypeError") throw cause;
    const error = new Error(`${quote(file)} is not valid ${decoder.encoding}. ${fix}`, { cause });
    throw Object.assign(error, { code: "ERR_ENCODING_INVALID_ENCODED_DATA" });
  }
}

/** A file that people write. Bytes that are not valid become replacement characters, as they do for Node. */
export function readSource(file: string): string {
  const bytes = readBytes(file);
  return decoderOf(markedEncoding(bytes), false).decode(bytes);
}

/** A file that merely lies near a call. It counts as empty if it is absent or cannot be read, and so never makes the call throw. */
export function readNearby(file: string): string {
  try {
    return isFile(file) ? readSource(file) : "";
  } catch (error) {
    throwIfTemporary(error);
    return "";
  }
}
