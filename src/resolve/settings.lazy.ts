// Checks arguments other than plain segments.
import { dirname } from "node:path";
import { withoutVirtual } from "../shared/layout.js";
import { sourceAt } from "../caller/source.js";
import { readMarkers } from "../root/read-markers.js";
import {
  readAbsolutePath,
  readBoolean,
  readOptions,
  wrongArgument,
  type Readers,
} from "../shared/arguments.js";
import { isPlainObject } from "../shared/plain-object.js";
import { statIfPresent } from "../shared/disk.js";
import type { Settings, Start } from "./options.js";

function readMkdirs(value: unknown, name: string): boolean | "parent" {
  if (typeof value === "boolean" || value === "parent") return value;
  throw wrongArgument(name, 'true, false or "parent"', value);
}

function readFrom(value: unknown, name: string): Start {
  const url = (value as { url?: unknown } | null)?.url;
  if (typeof url === "string") {
    const loadedAs = readAbsolutePath(url, name);
    const file = withoutVirtual(loadedAs);
    return { ...sourceAt(file, file, "given"), loadedAs };
  }
  if (isPlainObject(value)) {
    throw new TypeError(
      `${name} is an object without a url, as import.meta is once a bundler has emptied it. ` +
        `Leave "from" out and add from-root's build plugin, or pass import.meta.url.`,
    );
  }
  const path = withoutVirtual(readAbsolutePath(value, name));
  const isDirectory = statIfPresent(path)?.isDirectory() ?? /[\\/]$/.test(String(value));
  return { ...givenStart(path, isDirectory), overrides: false };
}

export function givenStart(path: string, isDirectory: boolean): Start {
  return { ...sourceAt(path, path, "given"), directory: isDirectory ? path : dirname(path) };
}

const readers: Readers<Settings> = {
  mkdirs: readMkdirs,
  from: readFrom,
  markers: readMarkers,
  stopAt: readAbsolutePath,
  outerFrames: readBoolean,
  fallback: readAbsolutePath,
  confine: readBoolean,
  sourceMaps: readBoolean,
};

export function readSettings(options: unknown): Settings {
  return readOptions(options, readers);
}

export function wrongSegment(index: number, segment: unknown): TypeError {
  return wrongArgument(`Segment ${index + 1}`, "a string without NUL", segment);
}
