// Reads a source, and turns a new text into bytes as that source was saved.
import { readBytes } from "../../shared/disk/look.js";
import { decodeText, markedEncoding } from "../../shared/text/encoding.js";

export interface Saved {
  readonly bytes: Buffer;
  /** Without a byte-order mark. */
  readonly text: string;
  encode(text: string): Buffer;
}

export function readSaved(file: string): Saved {
  const bytes = readBytes(file);
  const marked = markedEncoding(bytes);
  if (marked === undefined) {
    // Whatever the code page is, Latin-1 gives each byte back as it was.
    const encoding = Buffer.from(bytes.toString()).equals(bytes) ? "utf8" : "latin1";
    return { bytes, text: bytes.toString(encoding), encode: (text) => Buffer.from(text, encoding) };
  }
  const encode = (text: string): Buffer => {
    const made = Buffer.from(`\ufeff${text}`, marked === "utf-8" ? "utf8" : "utf16le");
    return marked === "utf-16be" ? made.swap16() : made;
  };
  return { bytes, text: decodeText(bytes, file, "Save it as UTF-8."), encode };
}
