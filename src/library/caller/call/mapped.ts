// Puts the test of judge.ts to the place that a source map gives.
import { dirname } from "node:path";
import { readCode, statOfGuess } from "../../../shared/disk/look.js";
import { MENTION } from "../../../shared/formats/library.js";
import { codeOf } from "../maps/mapping.js";
import type { Position } from "../maps/position.js";
import type { LazyPosition, Mapping, MapStep } from "../maps/types.js";
import type { Received } from "../stack/frame.js";
import { declarationOf, importsOf } from "./bindings.js";
import { importedCallee, callersImportedBy } from "./imports.js";
import { hasOtherArguments, readPlace, type CallAtPosition, type ImportLookup } from "./judge.js";
import { mergedWith } from "./merged.js";
import { callAt, offsetIn, type CallText } from "./text.js";

/** That a mapped place is not the call. */
export interface Objection {
  readonly at: Position;
  /** The files that the call may be in instead. */
  readonly others: string[] | "any";
}

function callIn(text: string, { line, column }: Position): CallText | undefined {
  const offset = offsetIn(text, line, column);
  return offset === undefined ? undefined : callAt(text, offset);
}

/** The test for a file that was found by its name. Without `received`, any call will do. */
export function holdsCall(text: string, at: Position, received: Received | undefined): boolean {
  const call = callIn(text, at);
  if (!call || !received) return call !== undefined;
  const name = call.callee.at(-1)!;
  const isOurs =
    name === received.entry.name || importsOf(text, name)[0]?.keys[0] === received.entry.name;
  return isOurs && !hasOtherArguments(call, received.args);
}

/** The source's text as it was built. A file that was edited since says nothing about the map. */
function textWhenBuilt({ source, file, from }: MapStep): string | undefined {
  if (source.text !== undefined) return source.text;
  const text = readCode(file);
  if (source.length !== undefined) return text?.length === source.length ? text : undefined;
  const [edited, built] = [file, from.file].map((each) => statOfGuess(each)?.mtimeMs ?? 0);
  return edited! <= built! || !MENTION.test(text ?? "") ? text : undefined;
}

function textOfLine(text: string, { line }: Position): string {
  return /.*/.exec(text.slice(offsetIn(text, line, 0) ?? text.length))![0];
}

/**
 * Whether a step's map is that of some other code. Without a minifier a call stays as it was
 * written, so a sound map leads to a call like it, or at least to a line that shows something of it.
 */
export function leadsAstray(
  step: MapStep,
  running: LazyPosition,
  { entry, args }: Received,
): boolean {
  const at = step.at();
  const text = at && textWhenBuilt(step);
  if (!at || !text || !showsArguments(step.from, running(), args)) return false;
  const line = textOfLine(text, at);
  const columns = Array.from(line.matchAll(new RegExp(entry.name, "g")), ({ index }) => index);
  const callAtColumn = (column: number): "alike" | "another" | "none" => {
    const call = callIn(text, { line: at.line, column });
    if (!call) return "none";
    return hasOtherArguments(call, args) ? "another" : "alike";
  };
  if (callAtColumn(at.column) === "alike") return false;
  const showsName = columns.length > 0 && line.includes("(");
  if (showsName) return columns.every((column) => callAtColumn(column) === "another");
  const showsSegment = args.some((each) => typeof each === "string" && line.includes(each));
  return !showsSegment;
}

/** `running` is the call's position in the file that the step starts from. */
export function objectionTo(
  step: MapStep,
  running: LazyPosition,
  { entry, args }: Received,
): Objection | undefined {
  const at = step.at();
  const text = at && textWhenBuilt(step);
  if (!at || !text) return undefined;
  const around: ImportLookup = {
    imported: (specifier, keys) => importedCallee(step.file, specifier, keys, entry.name),
    users: () => [],
  };
  const isOurs = (place: CallAtPosition): boolean =>
    place.callee === "ours" ||
    (place.callee === "unknown" &&
      place.names?.at(-1) === entry.name &&
      !hasOtherArguments(place, args));
  const place = readPlace(text, at, entry.name, around);
  if (isOurs(place)) {
    const merged = mergedWith(step, running(), entry.name, callIn(text, at)?.args);
    const isElsewhere = merged.some(
      (file) => entry.name === "thisFile" || dirname(file) !== dirname(step.file),
    );
    return isElsewhere ? { at, others: [step.file, ...merged] } : undefined;
  }

  // Some maps know only the line.
  const line = textOfLine(text, at);
  if (at.column <= line.search(/\S|$/)) {
    const columns = Array.from(line.slice(0, 2000).matchAll(/[\w$]+\(/g), ({ index }) => index);
    const holdsOurs = columns.some((column) =>
      isOurs(readPlace(text, { line: at.line, column }, entry.name, around)),
    );
    if (holdsOurs) return undefined;
  }

  const isContradicted = place.names
    ? place.callee === "other" ||
      isOtherByAlias(place.names, text, around) ||
      (hasOtherArguments(place, args) && showsArguments(step.from, running(), args))
    : !line.includes("(") && !MENTION.test(text);
  if (!isContradicted) return undefined;

  const imported = (place.names?.[0] ? importsOf(text, place.names[0]) : []).map(
    ({ specifier }) => specifier,
  );
  const specifiers =
    imported.length > 0 ? imported : importsUsedBy(line.slice(at.column), text, around);
  const others = callersImportedBy(step.file, specifiers);
  // A function that was inlined within its own file has not moved the call.
  const isOwnAllTheSame = imported.length === 0 && others?.length === 0 && MENTION.test(text);
  return isOwnAllTheSame ? undefined : { at, others: others?.length ? others : "any" };
}

/** Whether names lead, by way of plain aliases such as `const g = a`, to another module's own function. */
function isOtherByAlias(
  [name = "", ...members]: readonly string[],
  text: string,
  around: ImportLookup,
  steps = 5,
): boolean {
  if (name === "" || steps === 0 || /^(call|apply)$/.test(members.at(-1) ?? "")) return false;
  const [from] = importsOf(text, name);
  if (from) return around.imported(from.specifier, [...from.keys, ...members]) === "other";
  const alias = /^[^=]*=\s*([\w$.]+)\s*(;|$)/m.exec(declarationOf(text, name) ?? "")?.[1];
  return (
    alias !== undefined &&
    isOtherByAlias([...alias.split("."), ...members], text, around, steps - 1)
  );
}

const MOST_NAMES = 100;

/** The modules whose own functions some code uses, also by way of what its file declares. */
function importsUsedBy(code: string, text: string, around: ImportLookup): string[] {
  const wordsIn = (part = ""): string[] =>
    part.slice(0, 2000).match(/(?<![\w$.])[a-z_$][\w$]*/gi) ?? [];
  const names = new Set(wordsIn(code));
  const specifiers: string[] = [];
  for (const name of names) {
    const [from] = importsOf(text, name);
    if (from && around.imported(from.specifier, from.keys) !== "ours")
      specifiers.push(from.specifier);
    if (!from && names.size < MOST_NAMES)
      for (const each of wordsIn(declarationOf(text, name))) names.add(each);
  }
  return specifiers;
}

/** A bound function gets arguments that no text shows, so they count only if the running code shows them. */
function showsArguments(
  running: Mapping,
  at: Position | undefined,
  args: readonly unknown[],
): boolean {
  const call = at && callIn(codeOf(running), at);
  return call !== undefined && !hasOtherArguments(call, args);
}
