import type { Node } from "@babel/types";
import type { Edit } from "../../analysis/index.js";
import type { Base } from "./bases.js";

/** A segment that is known, and the code that gives it if that is a constant's name. */
export interface Segment {
  readonly text: string;
  readonly code?: string;
}

/** An expression that names a path in an old way. */
export interface OldPath {
  readonly node: Node;
  readonly base: Base;
  readonly segments: readonly Segment[];
  /** What follows at run time, as far as it is known. Missing if nothing does. */
  readonly rest?: string | undefined;
  /** What to change, given the call that names the known part. */
  edits(call: string): Edit[];
  /** Set if its form rules a change out. */
  readonly why?: string | undefined;
}

export const replace = (node: Node, text: string): Edit => ({
  start: node.start!,
  end: node.end!,
  text,
});

export function unmovable(node: Node, base: Base, why: string): OldPath {
  return { node, base, segments: [], edits: () => [], why };
}
