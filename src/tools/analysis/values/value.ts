// What an expression may stand for: a few alternatives, each as far as the source shows it.
import { join } from "node:path";
import type { Function as FunctionNode, Node } from "@babel/types";
import { HOLE } from "../../../shared/text/imports.js";
import type { Module } from "../syntax/module.js";
import type { CodePlace, PlaceInFunctions } from "../syntax/place.js";

export { HOLE };

/** Past these, a value is unknown. */
const MOST_ALTERNATIVES = 64;
const LONGEST_TEXT = 4096;

export interface Text {
  readonly kind: "text";
  readonly text: string;
  /** Unset if the program may never come to this alternative. */
  readonly isSure: boolean;
}

/** The directory that a call starts from, and how it comes by it. */
export interface CallBase {
  readonly directory: string;
  readonly by: "fromHere" | "fromRoot" | "fromApp" | "fromPackage";
  /** The file whose place counts: the calling one, or the one that made the resolver. */
  readonly origin: string;
  /** That file, or its own source if it is compiled. */
  readonly source: string;
  /** The files in `directory` that may have made it the root, unless the default markers did. */
  readonly markers?: readonly string[] | undefined;
  readonly packageName?: string | undefined;
  /** Set if it is the running file's directory that is meant, and not the source's. */
  readonly isRunning?: boolean;
}

/** What a call of ours gives, or what is made of that. It holds no syntax, so it may be kept. */
export interface PathValue {
  readonly kind: "path";
  /** Absolute, with holes. Empty where there is a `fault`. */
  readonly pattern: string;
  readonly base?: CallBase;
  readonly fault?: { readonly kind: "unread" | "throws"; readonly why: string };
  readonly isSure: boolean;
  /** Set if its text has a slash after `pattern`, so that a name may be added to it. */
  readonly endsInSlash?: boolean;
  /** Set if `replace` made it of another path, as the name of an output often is. */
  readonly isEdited?: boolean;
  /** Set if no segment was given. */
  readonly isBare?: boolean;
  readonly mkdirs?: boolean | "parent" | undefined;
  /** The expression that made it, and where that was come upon: there, or at a call that leads there. */
  readonly made: CodePlace;
  readonly site: PlaceInFunctions;
  /** The path that it was made from. */
  readonly from?: PathValue;
  /** How many such steps lead back to the call. */
  readonly depth?: number;
}

export type Lazy = () => Value;

export interface List {
  readonly kind: "list";
  readonly items: readonly Lazy[];
  /** What any number of further items may be. */
  readonly rest?: Lazy | undefined;
}

/** A call of one of the program's own functions, which is being followed. */
export interface FollowedCall {
  readonly owner: FunctionNode;
  readonly args: List;
  /** That of the function which `owner` was written in. */
  readonly outer: FollowedCall | undefined;
  /** The outermost call on the way here. */
  readonly site: PlaceInFunctions;
  readonly depth: number;
}

export interface Context {
  readonly module: Module;
  readonly frame?: FollowedCall | undefined;
}

/** An object, a class or an enum, or a function, as it is written. */
export interface Written<Kind, Type extends Node = Node> {
  readonly kind: Kind;
  readonly node: Type;
  readonly context: Context;
}
export type Closure = Written<"function", FunctionNode>;

/** What `keys` lead to in a module that was not read, or among the globals if `specifier` is empty. */
export interface Foreign {
  readonly kind: "foreign";
  readonly specifier: string;
  readonly keys: readonly string[];
}

/** The result of `createResolver`. */
export interface ResolverValue extends Written<"resolver"> {
  readonly options: Lazy | undefined;
}

export type Alternative =
  | Text
  | PathValue
  | List
  | Written<"object">
  | Closure
  | Foreign
  | ResolverValue
  | { readonly kind: "constant"; readonly value: unknown }
  | { readonly kind: "module"; readonly file: string }
  /** An entry of the library, or the class `Path`. */
  | { readonly kind: "library" }
  | { readonly kind: "ours"; readonly name: string; readonly resolver?: ResolverValue }
  | { readonly kind: "method"; readonly of: Text | PathValue | List; readonly name: string }
  | { readonly kind: "unknown" };

export type Value = readonly Alternative[];

export const UNKNOWN: Value = [{ kind: "unknown" }];
export const constant = (value: unknown): Value => [{ kind: "constant", value }];
export const text = (value: string): Text[] => [{ kind: "text", text: value, isSure: true }];

export const isPath = (each: Alternative): each is PathValue => each.kind === "path";

export function union(values: readonly Value[]): Value {
  if (values.length === 1 && values[0]!.length <= 1) return values[0]!;
  const distinct = new Map<unknown, Alternative>();
  for (const each of values.flat()) distinct.set(each.kind === "text" ? each.text : each, each);
  if (distinct.size <= MOST_ALTERNATIVES) return [...distinct.values()];
  // A path must not get lost, or nobody would learn that it was not read.
  const paths = [...distinct.values()].filter(isPath);
  const bases = new Map(paths.map((each) => [each.base?.directory, each]));
  return [
    ...UNKNOWN,
    ...[...bases.values()].map((each) =>
      each.base ? { ...each, pattern: join(each.base.directory, HOLE) } : each,
    ),
  ];
}

export function unsure(value: Value): Value {
  return value.map((each) => (each.kind === "text" ? { ...each, isSure: false } : each));
}

/** For an object or a list that code which is not seen may change. */
export function changeable(value: Value): Value {
  const isOpen = value.some(({ kind }) => kind === "object" || kind === "list");
  return isOpen ? union([value, UNKNOWN]) : value;
}

/** The items of a list, and then the one that stands for any further ones. */
export function itemsOf({ items, rest }: List): readonly Lazy[] {
  return rest ? [...items, rest] : items;
}

export function elementsOf(list: List): Value {
  return union(itemsOf(list).map((item) => item()));
}

export function textsOf(value: Value): Text[] {
  const asText = (each: Alternative): Text[] =>
    each.kind === "text"
      ? [each]
      : text(each.kind === "constant" && typeof each.value === "number" ? `${each.value}` : HOLE);
  return union(value.length > 0 ? value.map(asText) : [text(HOLE)]) as Text[];
}

/** Each way of choosing one text from each part. Past the limits, a part counts as a hole. */
export function choices(parts: readonly Value[]): { texts: string[]; isSure: boolean }[] {
  let rows = [{ texts: [] as string[], isSure: true }];
  let length = 0;
  for (const part of parts) {
    let all = textsOf(part);
    length += Math.max(...all.map((each) => each.text.length));
    if (rows.length * all.length > MOST_ALTERNATIVES || length > LONGEST_TEXT) all = text(HOLE);
    // Two choices may hang on one condition.
    const isFree = rows.length === 1 || all.length === 1;
    rows = rows.flatMap(({ texts, isSure }) =>
      all.map((each) => ({
        texts: [...texts, each.text],
        isSure: isSure && isFree && each.isSure,
      })),
    );
  }
  return rows;
}

export function concatenated(parts: readonly Value[], separator = ""): Text[] {
  return choices(parts).map(({ texts, isSure }) => ({
    kind: "text",
    text: texts.join(separator).replace(/\uffff+/g, HOLE),
    isSure,
  }));
}

/** Whether a value counts as true, if that is known. */
export function truthOf(value: Value): boolean | undefined {
  const truths = value.map((each) => {
    if (each.kind === "constant") return Boolean(each.value);
    if (each.kind === "text") return each.text === HOLE || !each.isSure ? undefined : !!each.text;
    return ["unknown", "foreign", "method"].includes(each.kind) ? undefined : true;
  });
  return new Set(truths).size === 1 ? truths[0] : undefined;
}

/** `value`, or `fallback` where that may be missing. */
export function orElse(value: Value, fallback: Lazy): Value {
  if (truthOf(value)) return value;
  return union([value.filter((each) => each.kind !== "constant" || each.value), fallback()]);
}
