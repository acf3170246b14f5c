import type { TextDecoder } from "node:util";
import { readBytes, readUtf8 } from "../disk/look.js";
import { builtin } from "../process/runtime.js";
import { quote } from "./printable.js";

/** The encoding that a byte-order mark at the start of `bytes` declares. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return "utf-8";
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? "utf-32le" : "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  return a === 0 && b === 0 && c === 0xfe && d === 0xff ? "utf-32be" : undefined;
}

/** ASCII text in UTF-16 is valid UTF-8 too, with a zero in every other byte. */
export function looksLikeUtf16(bytes: Uint8Array): boolean {
  const [a, b, c, d] = bytes;
  return (!!a && b === 0 && !!c && d === 0) || (a === 0 && !!b && c === 0 && !!d);
}

export function decoderOf(encoding: string | undefined): TextDecoder {
  // Jest's jsdom environment hides the global.
  const Decoder = globalThis.TextDecoder ?? builtin("node:util").TextDecoder;
  return new Decoder(encoding, { fatal: true });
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
  const refuse = (fault: string, cause?: unknown): never => {
    const error = new Error(`${quote(file)} ${fault}. ${fix}`, { cause });
    throw Object.assign(error, { code: "ERR_ENCODING_INVALID_ENCODED_DATA" });
  };
  const declared = markedEncoding(bytes) ?? encoding;
  if (declared?.startsWith("utf-32")) refuse("is in UTF-32, which is not supported");
  if (!declared && looksLikeUtf16(bytes)) refuse("looks like UTF-16 without a byte-order mark");

  const decoder = decoderOf(declared);
  try {
    if (decoder.encoding === "utf-8") return decoder.decode(bytes);
    // Unless it streams, Node 20 reads windows-1252 as Latin-1 and loses € and curly quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    if ((error as Error).name !== "TypeError") throw error;
    return refuse(`is not valid ${decoder.encoding}`, error);
  }
}

/** A file that people write, as its byte-order mark says. Other bytes that are not UTF-8 are read as Node would. */
export function readSource(file: string): string {
  const text = readUtf8(file);
  // Other encodings start with a zero, or with bytes that are no UTF-8.
  if (!/[\0\ufffd]/.test(text.slice(0, 4))) return text.startsWith("\ufeff") ? text.slice(1) : text;
  const bytes = readBytes(file);
  return markedEncoding(bytes) || looksLikeUtf16(bytes)
    ? decodeText(bytes, file, "Save it as UTF-8.")
    : text;
}
