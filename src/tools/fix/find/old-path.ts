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
  /** What to change, given the call that names the known part. */
  edits(call: string): Edit[];
  /** The rows of the table for the libraries that get it. */
  readonly parameters?: readonly PathParameter[];
  /** Set if its form rules a change out. */
  readonly why?: string | undefined;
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
