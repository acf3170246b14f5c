// The directories that a `fromHere` in some file may mean. Working them out reads the disk, so it waits
// until a call needs them. `fromRoot` never does.
import { dirname } from "node:path";
import {
  isCompiledInPlace,
  madeFrom,
  originOf,
  sectionsIn,
  sourceNamed,
  testimonyFor,
  type BuiltOrigin,
  type Section,
  type Testimony,
} from "../../shared/built/index.js";
import { isDirectory, isFile, readCode } from "../../shared/disk/look.js";
import { onRealDisk } from "../../shared/disk/real-fs.js";
import { shippedAround, warnIfStale } from "../../shared/formats/shipped.js";
import { quote } from "../../shared/text/printable.js";
import { lazy } from "../../shared/values/cache.js";
import type { Basis, Doubt, Hints, Source } from "./source.js";

/** A file that the calling code was made from. */
export interface SourcePlace {
  readonly file: string;
  /** Whether the file is on disk, was when `ship` recorded it, or has left only its directory or nothing. */
  readonly presence: "on disk" | "recorded" | "named by a plugin" | "directory only" | "absent";
}

export type Places =
  /** The file is hand-written, or is a source that a map or a plugin names. */
  | { readonly kind: "one" }
  /** Each of the `sources` is that of the one before, since a bundle's module may itself be compiled. */
  | {
      readonly kind: "two";
      readonly built: string;
      readonly sources: readonly SourcePlace[];
      /** In a bundle, the directories of all its modules. They share the output's directory. */
      readonly sharers?: () => readonly string[];
      /** Why the file counts as built. */
      readonly sign: string;
    }
  | { readonly kind: "unknown source"; readonly origin: BuiltOrigin };

const ONE: Places = { kind: "one" };

/** A bundle of a bundle is followed this far. */
const MOST_BUILDS = 5;

function placeOf(file: string, isRecorded: boolean): SourcePlace {
  if (isFile(file)) return { file, presence: "on disk" };
  if (isRecorded) return { file, presence: "recorded" };
  return { file, presence: isDirectory(dirname(file)) ? "directory only" : "absent" };
}

function inferPlaces(file: string, hints: Hints, depth = 1): Places {
  const origin = originOf(file);
  // A map that is only in memory leaves no sign in the file.
  if ((origin.kind === "hand" && !hints.map) || isCompiledInPlace(file)) return ONE;
  const code = readCode(file) ?? "";
  const { line, map, sections = lazy(() => sectionsIn(readCode(file) ?? "")) } = hints;
  const mapped = (): Testimony =>
    map?.kind === "unreliable" ? { kind: "no source" } : testimonyFor(map?.locate() ?? []);
  const { by, origins } = madeFrom({ file, code, origin: () => origin, line, sections, mapped });
  // Without a line, a bundle's comments do not say which module is meant.
  if (origins.length !== 1)
    return origin.kind === "hand" ? ONE : { kind: "unknown source", origin };

  const source = placeOf(origins[0]!.source, by === "record");
  const mayBeOutput = by === "comment" && source.presence === "on disk" && depth < MOST_BUILDS;
  const further = mayBeOutput ? inferPlaces(source.file, {}, depth + 1) : ONE;
  const directoryOf = ({ path }: Section): string[] => {
    const module = path && sourceNamed(path, file);
    return module ? [dirname(module)] : [];
  };
  return {
    kind: "two",
    built: file,
    sharers: lazy(() => (by === "comment" ? sections().flatMap(directoryOf) : [])),
    sources: [source, ...(further.kind === "two" ? further.sources : [])],
    sign: origin.kind === "hand" ? "its source is not on disk" : origin.sign,
  };
}

function findPlaces({ file, running, evidence }: Source, doubt: Doubt): Places {
  if (doubt.kind === "absent") {
    const source: SourcePlace =
      evidence === "build" ? { file, presence: "named by a plugin" } : placeOf(file, false);
    const sign = `its package did not ship ${quote(file)}`;
    return { kind: "two", built: doubt.built, sources: [source], sign };
  }
  if (doubt.kind !== "unmapped") return ONE;
  if (evidence === "file") warnIfStale(shippedAround(running));
  return inferPlaces(file, doubt.hints);
}

/** A source is forgotten with its doubt, so `clearCache` needs no part in this. */
const known = /* @__PURE__ */ new WeakMap<Doubt, Places>();

export function placesOf(source: Source): Places {
  const { doubt } = source;
  if (doubt === undefined) return ONE;
  if (!known.has(doubt))
    known.set(
      doubt,
      onRealDisk(() => findPlaces(source, doubt)),
    );
  return known.get(doubt)!;
}

export function basisOf(source: Source): Basis {
  const { evidence, doubt } = source;
  if (doubt?.kind === "absent") return evidence === "build" ? evidence : "guess";
  const isSure =
    doubt === undefined || (doubt.kind === "unmapped" && placesOf(source).kind === "one");
  return isSure ? evidence : "guess";
}
