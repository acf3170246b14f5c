// Finds and reads the JSON of a file's source map.
import { readFileSync, statSync } from "node:fs";
import { dirname, parse, resolve } from "node:path";
import { isFile } from "../../shared/stat.js";
import { decodeText } from "../../shared/text.js";
import { absolutePathOf, percentDecoded, spellings } from "../script-name.js";

const SIZE_LIMIT_MB = 256;

function checkSize(bytes: number): void {
  if (bytes > SIZE_LIMIT_MB * 2 ** 20)
    throw new Error(`it is over the limit of ${SIZE_LIMIT_MB} MB`);
}

/** The file on this machine that `name` means in `directory`, in any of its spellings. */
export function findLocalFile(name: string, directory: string): string | undefined {
  if (/^(?!file:)[a-z][\w+.-]+:\/\//i.test(name)) return undefined;
  const isOnOtherHost = (path: string): boolean =>
    path.startsWith("\\\\") && parse(path).root !== parse(directory).root;
  // Some tools put "file://" before a path without encoding it.
  const paths = name.startsWith("file:")
    ? [absolutePathOf(name) ?? "", name.replace(/^file:\/\/(\/(?=\w:))?/, "")]
    : spellings(name);
  return paths
    .flatMap((path) => [resolve(directory, path), resolve(directory, path.replaceAll("\\", "/"))])
    .find((path) => !isOnOtherHost(path) && isFile(path));
}

/** The map at `url`, and the directory that its names are relative to. Throws if it is broken. */
export function readMapJson(
  url: string,
  file: string,
): { json: unknown; directory: string } | undefined {
  const isInline = url.startsWith("data:");
  const location = isInline ? file : findLocalFile(url, dirname(file));
  if (location === undefined) return undefined;
  checkSize(isInline ? url.length : statSync(location).size);
  const bytes = isInline ? bytesOfDataUrl(url) : readFileSync(location);
  // The format lets a map start with )]}' so that it cannot be run as a script.
  const text = decodeText(bytes, location, "A map must be in UTF-8").replace(/^\)\]\}'.*/, "");
  return { json: JSON.parse(text), directory: dirname(location) };
}

function bytesOfDataUrl(url: string): Buffer {
  const comma = url.indexOf(",");
  const data = url.slice(comma + 1);
  return url.slice(0, comma).endsWith(";base64")
    ? Buffer.from(data, "base64")
    : Buffer.from(percentDecoded(data));
}
