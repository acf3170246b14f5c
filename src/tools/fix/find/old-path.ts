import { posix } from "node:path";
import type { Node } from "@babel/types";
import { toPosix } from "../../../shared/layout/paths.js";
import { HOLE, wholePartOf, type Edit, type PathParameter } from "../../analysis/index.js";
import type { OldBase } from "./bases.js";

/** A segment that is known, and the code that gives it if that is a constant's name. */
export interface Segment {
  readonly text: string;
  readonly code?: string;
}

/** An expression that names a path in an old way. */
export interface OldPath {
  readonly node: Node;
  readonly base: OldBase;
  readonly segments: readonly Segment[];
  /** What follows at run time, as far as it is known. Missing if nothing does. */
  readonly rest?: string | undefined;
  /** Where no segment is known: each path that may follow the base, with a hole for what only a run would show. */
  readonly choices?: readonly string[] | undefined;
  /** What to change, given the call that names the known part. */
  edits(call: string): Edit[];
  /** The rows of the table for the libraries that get it. */
  readonly parameters?: readonly PathParameter[];
  /** Set if its form rules a change out. */
  readonly why?: string | undefined;
  /** With `why`: what the user can do, if that is not the usual. */
  readonly remedy?: string | undefined;
  /** With `why`: what a person can do about it, given the call. */
  readonly byHand?: ((call: string) => string) | undefined;
  /** Set if it only may be a path. */
  readonly isGuess?: boolean;
}

export const replacementOf = (node: Node, text: string): Edit => ({
  start: node.start!,
  end: node.end!,
  text,
});

/** `text` is what it names from its base, as far as that is known. */
export function unmovable(node: Node, base: OldBase, why: string, text?: string): OldPath {
  return { node, base, segments: text === undefined ? [] : [{ text }], edits: () => [], why };
}

/** The whole names that a path starts with: `d` for `./d/*.txt`. */
export const knownPartOf = (text: string): string =>
  posix.join(".", toPosix(wholePartOf(text.replace(/[*{]/, HOLE)))).replace(/\/$/, "");

export const pathOf = ({ segments }: OldPath): string =>
  knownPartOf(segments.map(({ text }) => text).join("/"));

/** The whole names that it may start with: one, or one for each of its choices. */
export const pathsOf = (old: OldPath): string[] => old.choices?.map(knownPartOf) ?? [pathOf(old)];

/** The `choices` of a path whose known segments are followed by one of the `texts`. */
export function choicesAfter(
  segments: readonly Segment[],
  texts: readonly string[],
): string[] | undefined {
  if (posix.join(".", ...segments.map(({ text }) => text), ".") !== ".") return undefined;
  // An absolute text would start the path afresh, so it is as good as unknown.
  return texts.map((text) => (text.startsWith("/") ? HOLE : posix.join(".", text)));
}
