import { readBytes } from "./disk.js";
import { decodeText, looksLikeUtf16, markedEncoding } from "./text.js";

/** A file that people write, as its byte-order mark says. Other bytes that are not UTF-8 are read as Node would. */
export function readSource(file: string): string {
  const bytes = readBytes(file);
  const encoding = markedEncoding(bytes);
  if (encoding === "utf-8") return bytes.toString("utf8", 3);
  return encoding || looksLikeUtf16(bytes)
    ? decodeText(bytes, file, "Save it as UTF-8.")
    : bytes.toString();
}
