import type { Node } from "@babel/types";
import type { Edit, PathParameter } from "../../analysis/index.js";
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
}

export const replace = (node: Node, text: string): Edit => ({
  start: node.start!,
  end: node.end!,
  text,
});

/** `text` is what it names from its base, as far as that is known. */
export function unmovable(node: Node, base: OldBase, why: string, text?: string): OldPath {
  return { node, base, segments: text === undefined ? [] : [{ text }], edits: () => [], why };
}
