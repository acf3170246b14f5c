// A file with its map, and where that map's sources are.
import { dirname } from "node:path";
import { readCode } from "../../../shared/disk/look.js";
import { recordedSource } from "../../../shared/formats/shipped.js";
import { edgeAround } from "../../../shared/layout/edges.js";
import { isLibraryFile } from "../../../shared/layout/own-files.js";
import { lazy } from "../../../shared/values/cache.js";
import { locateSource } from "./locate.js";
import type { Located, Mapping, MapSource, SourceMap } from "./types.js";
import { directoriesNear } from "./upward.js";

export function mappingOf(
  file: string,
  map: SourceMap,
  isMinified = false,
  endsEarly = false,
): Mapping {
  const edge = lazy(() => edgeAround(dirname(file)));
  const nearby = lazy(() => directoriesNear(file, edge()));
  return { file, map, isMinified, endsEarly, edge, nearby, located: new Map(), inner: new Map() };
}

let lastRead: WeakRef<{ mapping: Mapping; code: string }> | undefined;

/** The text of a mapping's own file. The last one is kept until memory is collected. */
export function codeOf(mapping: Mapping): string {
  const last = lastRead?.deref();
  if (last?.mapping === mapping) return last.code;
  const code = readCode(mapping.file) ?? "";
  lastRead = new WeakRef({ mapping, code });
  return code;
}

/** Whether a map's source is one of this library's own files. */
export function isOwnSource({ name, text }: MapSource): boolean {
  return isLibraryFile(name, text);
}

export function locateIn(
  from: Mapping,
  source: MapSource,
  holdsCall: (text: string) => boolean,
): Located | undefined {
  if (from.located.has(source)) return from.located.get(source);
  const onDisk = locateSource({ source, siblings: from.map.sources, compiled: from, holdsCall });
  const file =
    onDisk && !onDisk.problem ? undefined : recordedSource("leftBehind", from.file, source.name);
  const found: Located | undefined = file === undefined ? onDisk : { file, isLeftBehind: true };
  from.located.set(source, found);
  return found;
}
