// Where a piece of code is, and whether a `from-root-ignore` comment excuses it.
import type { Node } from "@babel/types";
import { anyOf, API } from "../../../shared/formats/library.js";
import { endingIn, SUFFIX } from "../../../shared/layout/suffixes.js";
import type { Module } from "./module.js";
import { isFunction } from "./parse.js";

export interface CodePlace {
  readonly file: string;
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
  readonly isExcused: boolean;
}

export const placeText = ({ file, line, column }: CodePlace): string => `${file}:${line}:${column}`;

/** The lines that end in such a comment, and those that follow one. */
interface Excuses {
  readonly beside: Set<number>;
  readonly below: Set<number>;
}

const known = new WeakMap<Module, Excuses>();

function excusesIn({ scripts, text, operations }: Module): Excuses {
  const excuses: Excuses = { beside: new Set(), below: new Set() };
  const comments = scripts.flatMap((script) => script.comments);
  for (const [index, { value, loc, start }] of comments.entries()) {
    if (!/^[\s*]*from-root-ignore\b/.test(value)) continue;
    let { line } = loc!.end;
    excuses.beside.add(line);
    const followsCode = /[^\s{]/.test(text.slice(start! - loc!.start.column, start));
    if (followsCode && operations.some((each) => each.loc!.end.line === line)) continue;
    // Other tools' comments may stand between it and the code.
    for (const { loc: next, start: at } of comments.slice(index + 1, index + 9))
      if (next!.start.line === line + 1 && !text.slice(at! - next!.start.column, at).trim())
        line = next!.end.line;
    excuses.below.add(line + 1);
  }
  return excuses;
}

function isExcused(node: Node, module: Module): boolean {
  if (!known.has(module)) known.set(module, excusesIn(module));
  const { beside, below } = known.get(module)!;
  if (beside.size === 0) return false;
  const chain = [node, ...module.around(node)];
  const statement = chain.findIndex(({ type }) => /Statement$|Declaration$/.test(type));
  return chain.some(
    ({ loc }, index) =>
      below.has(loc!.start.line) ||
      (index <= statement && (beside.has(loc!.start.line) || beside.has(loc!.end.line))),
  );
}

export function placeOf(node: Node, module: Module): CodePlace {
  const { line, column } = node.loc!.start;
  return { file: module.file, line, column: column + 1, isExcused: isExcused(node, module) };
}

export const functionKey = ({ file }: Module, node: Node): string => `${file}:${node.start}`;

/** A place, with the keys of the functions around it. */
export interface PlaceInFunctions {
  readonly place: CodePlace;
  readonly within: readonly string[];
}

export function siteOf(node: Node, module: Module): PlaceInFunctions {
  const within = [...module.around(node)]
    .filter(isFunction)
    .map((each) => functionKey(module, each));
  return { place: placeOf(node, module), within };
}

/** Where a component seems to call one of our functions outside its scripts. */
export function callsInMarkup({ file, text, scripts }: Module): CodePlace[] {
  const calls = endingIn(SUFFIX.component).test(file)
    ? [...text.matchAll(new RegExp(String.raw`\b${anyOf(API.paths)}\(`, "g"))]
    : [];
  return calls
    .filter(({ index }) => !scripts.some(({ start, end }) => start <= index && index < end))
    .map(({ index }) => {
      const lines = text.slice(0, index).split("\n");
      const isExcused = lines.slice(-2).join().includes("from-root-ignore");
      return { file, line: lines.length, column: lines.at(-1)!.length + 1, isExcused };
    });
}
