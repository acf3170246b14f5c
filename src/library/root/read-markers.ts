// Turns the option `markers` into criteria.
import { DEFAULT_MARKERS } from "../../shared/layout/edges.js";
import { quote } from "../../shared/text/printable.js";
import { isPlainObject, readAnswer, wrongArgument } from "../../shared/values/arguments.js";
import {
  DEFAULT_CRITERIA,
  pathCriterion,
  refinedPresets,
  type Criterion,
  type Marker,
} from "./markers.js";

/** Gives `DEFAULT_CRITERIA` itself for any list that says the same. */
export function readMarkers(value: unknown, name: string): readonly Criterion[] {
  const markers: unknown[] = Array.isArray(value) ? value : [value];
  if (markers.length === 0) throw new TypeError(`${name} must hold at least one marker.`);
  const isDefault =
    new Set(markers).size === DEFAULT_MARKERS.length &&
    DEFAULT_MARKERS.every((each) => markers.includes(each));
  if (isDefault) return DEFAULT_CRITERIA;
  const included = refinedPresets.filter(([all]) => all.every((each) => markers.includes(each)));
  return Array.from(markers, (marker) => {
    const criterion = criterionOf(marker, name);
    const [, refine] = included.find(([all]) => all.includes(marker as Marker)) ?? [];
    const refined = refine?.(marker as Marker);
    return refined ? { ...criterion, ...refined, key: `refined ${criterion.key}` } : criterion;
  });
}

function criterionOf(marker: unknown, name: string): Criterion {
  if (typeof marker === "function") return testCriterion(marker as (directory: string) => unknown);
  if (!isPlainObject(marker)) return pathCriterion(readMarkerPath(marker, name));
  const { path, type, ...others } = marker;
  const [other] = Object.keys(others);
  if (other !== undefined)
    throw new TypeError(`${name} has a marker with the unknown key ${quote(other)}.`);
  if (type !== "file" && type !== "directory")
    throw wrongArgument(`${name}: a marker's type`, '"file" or "directory"', type);
  return pathCriterion(readMarkerPath(path, name), type);
}

function readMarkerPath(path: unknown, name: string): string {
  if (typeof path === "string" && !/^\.?$|^([a-z]:)?[\\/]|(^|[\\/])\.\.([\\/]|$)|\0/i.test(path))
    return path;
  throw wrongArgument(
    `${name}: each marker`,
    'a relative path without "..", { path, type } or a function',
    path,
  );
}

const testNumbers = new WeakMap<object, number>();
let testCount = 0;

function testCriterion(test: (directory: string) => unknown): Criterion {
  if (!testNumbers.has(test)) testNumbers.set(test, ++testCount);
  return {
    // A function written in place is named after the option.
    name: test.name && test.name !== "markers" ? `${test.name}()` : "a function",
    key: `test ${testNumbers.get(test)}`,
    files: [],
    holds: (directory) => readAnswer(test(directory), "A marker function's result"),
  };
}
