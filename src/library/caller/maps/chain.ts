// Follows a file's map, then its source's map, to the last source that is on disk.
import { dirname } from "node:path";
import { isDirectory, readCode } from "../../../shared/disk/look.js";
import { installedPackageOf } from "../../../shared/layout/installed.js";
import { isWithin } from "../../../shared/layout/paths.js";
import { isMinified, linesBeforeMap, mapUrlIn } from "../../../shared/text/map-comment.js";
import { quote } from "../../../shared/text/printable.js";
import { warnOfBrokenMap } from "./broken.js";
import { isOwnSource, locateIn, mappingOf } from "./mapping.js";
import type { Position } from "./position.js";
import { readMap } from "./source-map.js";
import type { LazyPosition, Mapping, MapStep, MapResult } from "./types.js";

/** Whether `text` holds our call at a place. */
export type HoldsCall = (text: string, at: Position) => boolean;

/** The mapping that `code`, the text of `file`, points to. */
export function readMapping(file: string, code: string): Mapping | undefined {
  const url = mapUrlIn(code);
  const map = url === undefined ? undefined : readMap(url, file);
  if (!map) return undefined;
  // Lines alone say nothing about a bundle that has only one.
  const isTooCoarse =
    map.lacksColumns && map.sources.length > 1 && /^(\/\*.*\n)?(?!\/\/).*\n\/\/#/.test(code);
  // A compiler may add a line or two, such as `export {};`, which is too little for another module.
  const described = map.lineCount?.();
  const endsEarly = described !== undefined && described + 2 < linesBeforeMap(code);
  return isTooCoarse ? undefined : mappingOf(file, map, isMinified(code), endsEarly);
}

/** Where a map leads from a position, if it covers that. */
export function traceThrough(
  { map, endsEarly }: Mapping,
  position: LazyPosition,
): MapResult | undefined {
  const traced = map.sourceAt(position);
  return endsEarly && position() && !traced?.at() ? undefined : traced;
}

function stepFrom(
  from: Mapping,
  position: LazyPosition,
  holdsCall: HoldsCall,
): MapStep | undefined {
  const mapped = traceThrough(from, position);
  if (!mapped) return undefined;
  const { source, at } = mapped;
  const found = locateIn(from, source, (text) => {
    const place = at();
    return place !== undefined && holdsCall(text, place);
  });
  if (!found) return undefined;
  // A package's map does not lead out of it, nor to what it did not ship.
  const installed = installedPackageOf(dirname(from.file));
  if (installed !== undefined && !isWithin(installed, found.file)) return undefined;
  if (found.problem === "absent" && installedPackageOf(dirname(found.file)) === installed)
    return undefined;
  return { ...found, ...mapped, from };
}

/** Whether a step's file is one that the call can be answered from. */
export function isUsable({ file, problem, source }: MapStep): boolean {
  if (problem === "forbidden" || isOwnSource(source)) return false;
  return problem !== "absent" || isDirectory(installedPackageOf(dirname(file)) ?? "");
}

/** The steps from a position in `first` to the last source. Only the last one may be unusable. */
export function followMaps(
  first: Mapping,
  position: LazyPosition,
  holdsCall: HoldsCall,
): MapStep[] {
  const steps: MapStep[] = [];
  let step = stepFrom(first, position, holdsCall);
  while (step) {
    const { file } = step;
    if (file === first.file || steps.some((each) => each.file === file)) {
      warnOfBrokenMap(first.file, `it leads in a circle back to ${quote(file)}`);
      return [];
    }
    steps.push(step);
    const next = isUsable(step) ? innerMapping(first, step) : undefined;
    step = next && stepFrom(next, step.at, holdsCall);
  }
  return steps;
}

function innerMapping({ inner }: Mapping, { file, source }: MapStep): Mapping | undefined {
  if (!inner.has(file)) {
    const isWritten = source.text !== undefined && !source.text.includes("sourceMappingURL");
    inner.set(file, isWritten ? undefined : readMapping(file, readCode(file) ?? ""));
  }
  return inner.get(file);
}
