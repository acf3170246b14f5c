// What the calls in some output name, and which of that is missing. Both forms of `ship` plan from this.
import { basename, dirname, join } from "node:path";
import { describeFault } from "../analysis/fault.js";
import { forApplication, movedTo, type Named, type Unread } from "../analysis/reading.js";
import { pathsNamedBy } from "../analysis/patterns.js";
import { readPaths } from "../analysis/read.js";
import { placeText } from "../analysis/syntax/place.js";
import { Judge } from "../analysis/verdict.js";
import { isBuiltByBun } from "../caller/index.js";
import { readCode, statOfGuess } from "../shared/disk/look.js";
import { installedPackageOf } from "../shared/layout/installed.js";
import { isWithin } from "../shared/layout/paths.js";
import { quote } from "../shared/text/printable.js";
import { Cache } from "../shared/values/cache.js";
import type { Unit } from "./output.js";
import type { Order, Plan } from "./plan.js";
import type { Policy } from "./policy.js";
import { sourcesAround } from "./sources.js";

/** A named path, and a built file whose call names it. */
export interface Need {
  readonly named: Named;
  readonly unit: Unit;
  readonly about: string;
}

/** The same path, from the directory of the file that runs. */
export function besideBuilt(named: Named, { built }: Unit): Named {
  return movedTo(named, dirname(built));
}

/** `whole` are the units of packages that go with all their files, and so lack only what they name of the application. */
export function needsOf(
  plan: Plan,
  { root, output }: Order,
  units: readonly Unit[],
  whole: readonly Unit[],
): { needs: Need[]; unread: (Unread & { units: Unit[] })[] } {
  const unitsOf = new Map<string, Unit[]>();
  for (const unit of [...units, ...whole])
    unitsOf.set(unit.source, [...(unitsOf.get(unit.source) ?? []), unit]);
  const own = new Set(units.map(({ source }) => source));
  const project = isWithin(root, output) ? dirname(output) : root;
  const reading = readPaths([...unitsOf.keys()], {
    isWanted: (file, text) => own.has(file) || !unitsOf.has(file) || text.includes("fromApp"),
    // The plugin's output names only the modules that call us, and not those that build on their paths.
    others: () =>
      sourcesAround(
        units.filter(({ by }) => by === "plugin").map(({ source }) => source),
        root,
        output,
      ),
    // The output may have a marker by now, but what it names is the project's.
    standIns: new Map(
      units
        .filter(({ by, source }) => by === "nothing" && isWithin(output, source))
        .map(({ source }) => [source, join(project, basename(source))]),
    ),
  });

  const unitsFor = (file: string, named?: Named): Unit[] => {
    const origin = named?.base.origin ?? file;
    const isWhole = !own.has(origin) && unitsOf.has(origin);
    return isWhole && named?.base.by !== "fromApp"
      ? []
      : (unitsOf.get(origin) ?? unitsOf.get(file) ?? []);
  };
  for (const { at, why, isSure } of reading.throwing)
    if (own.has(at.file) && !at.isExcused)
      (isSure && installedPackageOf(dirname(at.file)) === undefined
        ? plan.problems
        : plan.notes
      ).push({ about: placeText(at), why });
  for (const { file, why } of reading.unparsed)
    if (unitsOf.has(file))
      reading.unread.push({
        at: { file, line: 1, column: 1, isExcused: false },
        why: `it cannot be parsed: ${why}`,
      });
  return {
    needs: reading.named.flatMap((each) => {
      const named = forApplication(each, root);
      return unitsFor(named.at.file, named).map((unit) => ({
        named,
        unit,
        about: placeText(named.at),
      }));
    }),
    unread: reading.unread
      .filter(({ at }) => !at.isExcused)
      .map((each) => ({
        ...each,
        named: each.named && forApplication(each.named, root),
        units: unitsFor(each.at.file, each.named),
      }))
      .filter((each) => each.units.length > 0),
  };
}

/** Gives the function that reports a path which is missing, or which `check` would otherwise object to. */
export function faultReporter(plan: Plan, root: string, policy: Policy): (need: Need) => void {
  const judge = new Judge(root, policy.ignores);
  return ({ named, about }) => {
    const verdict = judge.verdictOn(named);
    const isLibrarys = installedPackageOf(dirname(named.at.file)) !== undefined;
    if (verdict)
      (verdict.isSure && !isLibrarys ? plan.problems : plan.notes).push({
        about,
        why: describeFault(verdict.fault),
      });
    else if (
      named.use === "read" &&
      policy.isIgnored(named.path) &&
      pathsNamedBy(named).length === 0
    )
      plan.leftOut.push({ about, why: `${quote(named.path)} does not exist` });
  };
}

/** The file by which a root with its own markers is found again, or why there is none. */
export function markerOf({ base }: Named): { marker: string } | { why: string } | undefined {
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
