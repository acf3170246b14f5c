// Finds and reads the JSON of a file's source map.
import { dirname } from "node:path";
import { isFile, readBytes, readUtf8, statIfPresent } from "../../../shared/disk/look.js";
import { decodeText } from "../../../shared/text/encoding.js";
import { percentDecoded } from "../spellings.js";
import { localPaths } from "./local-file.js";

const SIZE_LIMIT_MB = 256;

/** The map at `url`, and the directory that its names are relative to. Throws if it is broken. */
export function readMapJson(
  url: string,
  file: string,
): { json: unknown; directory: string } | undefined {
  const isInline = url.startsWith("data:");
  const location = isInline ? file : localPaths(url, dirname(file)).find(isFile);
  if (location === undefined) return undefined;
  if ((isInline ? url.length : statIfPresent(location)!.size) > SIZE_LIMIT_MB * 2 ** 20)
    throw new Error(`it is over the limit of ${SIZE_LIMIT_MB} MB`);
  const bytes = isInline ? bytesOfDataUrl(url) : undefined;
  const plain = bytes?.toString() ?? readUtf8(location);
  // Nearly every map is plain UTF-8, for which no decoder has to be loaded.
  const isPlain = plain.startsWith('{"') || plain.startsWith("{\n");
  const text = isPlain
    ? plain
    : decodeText(bytes ?? readBytes(location), location, "A map must be in UTF-8");
  // The format lets a map start with )]}' so that it cannot be run as a script.
  const json: unknown = JSON.parse(text.startsWith(")") ? text.replace(/^\)\]\}'.*/, "") : text);
  return { json, directory: dirname(location) };
}

function bytesOfDataUrl(url: string): Buffer {
  const comma = url.indexOf(",");
  const data = url.slice(comma + 1);
  return url.slice(0, comma).endsWith(";base64")
    ? Buffer.from(data, "base64")
    : percentDecoded(data);
}
