// What the calls in some code name.
import { basename, dirname, join } from "node:path";
import { isDirectory, readCode, statOfGuess } from "../../../shared/disk/look.js";
import { mentionsFromApp } from "../../../shared/formats/library.js";
import { installedPackageOf } from "../../../shared/layout/installed.js";
import { ancestorsOf, isWithin } from "../../../shared/layout/paths.js";
import { isBuiltByBun } from "../../../shared/text/map-comment.js";
import { Cache } from "../../../shared/values/cache.js";
import {
  forApplication,
  movedTo,
  placeText,
  readPaths,
  type NamedPath,
  type Unread,
} from "../../analysis/index.js";
import { builtIn, type Order, type PlanNote } from "../plan.js";
import type { Unit } from "./output.js";

/** A named path, and a built file whose call names it. */
export interface Need {
  readonly named: NamedPath;
  readonly unit: Unit;
  readonly about: string;
}

export interface Calls {
  readonly needs: Need[];
  readonly unread: (Unread & { readonly units: Unit[] })[];
  readonly throwing: (PlanNote & { readonly isSure: boolean })[];
}

/** The code that is to be read. */
export interface Readable {
  readonly units: readonly Unit[];
  /** Those of packages that go with all their files, and so lack only what they name of the application. */
  readonly whole: readonly Unit[];
  /** Code that matters only if it imports a path or a way of making one. It is asked for only if there is such a thing. */
  further(): readonly Unit[];
}

/** The same path, from the directory of the file that runs. */
export function besideBuilt(named: NamedPath, { built }: Unit): NamedPath {
  return movedTo(named, dirname(built));
}

export function readCalls(order: Order, code: Readable): Calls {
  const { root, output } = order;
  const unitsOf = new Map<string, Unit[]>();
  const add = (unit: Unit): void =>
    void unitsOf.set(unit.source, [...(unitsOf.get(unit.source) ?? []), unit]);
  [...code.units, ...code.whole].forEach(add);
  const whole = new Set(code.whole.map(({ source }) => source));
  const project = builtIn(order);
  const reading = readPaths([...unitsOf.keys()], {
    isWanted: (file, text) => !whole.has(file) || mentionsFromApp(text),
    others() {
      const fresh = code.further().filter(({ source }) => !unitsOf.has(source));
      fresh.forEach(add);
      return fresh.map(({ source }) => source);
    },
    // The output may have a marker by now, but what it names is the project's.
    standIns: new Map(
      code.units
        .filter(({ by, source }) => by === "nothing" && output !== root && isWithin(output, source))
        .map(({ source }) => [source, join(project, basename(source))]),
    ),
  });

  const unitsFor = (file: string, named?: NamedPath): Unit[] => {
    const origin = named?.base.origin ?? file;
    if (whole.has(origin) && named?.base.by !== "fromApp") return [];
    return unitsOf.get(origin) ?? unitsOf.get(file) ?? [];
  };
  const unparsed = reading.unparsed
    .filter(({ file }) => unitsOf.has(file))
    .map(({ file, why }): Unread => ({
      at: { file, line: 1, column: 1, isExcused: false },
      why: `it cannot be parsed: ${why}`,
    }));
  return {
    needs: reading.named.flatMap((each) => {
      const named = forApplication(each, root);
      return unitsFor(named.at.file, named).map((unit) => ({
        named,
        unit,
        about: placeText(named.at),
      }));
    }),
    unread: [...reading.unread, ...unparsed]
      .filter(({ at }) => !at.isExcused)
      .map((each) => ({
        ...each,
        named: each.named && forApplication(each.named, root),
        units: unitsFor(each.at.file, each.named),
      }))
      .filter((each) => each.units.length > 0),
    throwing: reading.throwing
      .filter(({ at }) => unitsOf.has(at.file) && !whole.has(at.file) && !at.isExcused)
      .map(({ at, why, isSure }) => ({
        about: placeText(at),
        why,
        isSure: isSure && installedPackageOf(dirname(at.file)) === undefined,
      })),
  };
}

/** The file by which a root with its own markers is found again, or why there is none. */
export function markerOf({ base }: NamedPath): { marker: string } | { why: string } | undefined {
  if (!base.markers) return undefined;
  const marker = base.markers.find((name) => statOfGuess(join(base.directory, name)));
  return marker === undefined || marker === ".git"
    ? { why: "the marker of its root cannot be shipped" }
    : { marker };
}

/** Why only the text of its bundle's sources can show where a call is, if that is so. */
export function whyNeedsSources(
  { unit, named }: Need,
  textOf: (file: string) => string,
): string | undefined {
  if (unit.by !== "map" || !unit.isBundled) return undefined;
  const code = textOf(unit.built);
  if (isBuiltByBun(code) && named.base.by === "fromHere")
    return "Bun may drop its frame, which only the sources show";
  // The bundle has its path, and the map lacks its file.
  const isInlined = unit.name === undefined && code.includes(basename(named.path));
  return isInlined ? "a minifier has inlined it, which only the sources show" : undefined;
}

/** Reads a file, and keeps the last one. */
export function textReader(): (file: string) => string {
  const last = new Cache<string, string>(1);
  return (file) => last.get(file) ?? last.keep(file, readCode(file) ?? "");
}

/** The directory that is left of a path which stays behind, or is yet to be made: the nearest that is there. */
export function holderOf({ path, base }: NamedPath): string | undefined {
  const holder = ancestorsOf(path).find(isDirectory);
  return holder === undefined || /[\\/]\.git([\\/]|$)/.test(holder.slice(base.directory.length))
    ? undefined
    : holder;
}
