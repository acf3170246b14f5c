import { readBytes } from "../../shared/descriptors.lazy.js";
import { decodeText } from "../../shared/text.js";

/** The text of a map that may have a byte-order mark. `map` is its bytes, or its file. */
export function decodeMap(map: Uint8Array | string, file: string): string {
  return decodeText(typeof map === "string" ? readBytes(map) : map, file, "A map must be in UTF-8");
}
