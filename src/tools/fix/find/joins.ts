// Paths that `path.join` or `path.resolve` puts together.
import type { Node } from "@babel/types";
import { HOLE, isMember, literalText, type CallNode, type Edit } from "../../analysis/index.js";
import type { OldBase, Bases } from "./bases.js";
import { choicesAfter, replacementOf, unmovable, type OldPath, type Segment } from "./old-path.js";
import { ignoresSlash, openingOf, quoted } from "./texts.js";

/** A literal, or a constant that can be an argument of ours as it is. */
function segmentOf(node: Node, meanings: Bases): Segment | undefined {
  const literal = literalText(node);
  if (literal !== undefined) return { text: literal };
  const text = node.type === "Identifier" || isMember(node) ? meanings.textOf(node) : undefined;
  const isPlain =
    text !== undefined && !text.includes(HOLE) && !/^\/|\/$|(^|\/)\.\.(\/|$)/.test(text);
  return isPlain ? { text, code: meanings.module.text.slice(node.start!, node.end!) } : undefined;
}

/** `first` is the index of the first segment: 1 after a base, and 0 where the working directory is implied. */
export function joinedPath(
  call: CallNode,
  base: OldBase,
  first: number,
  meanings: Bases,
  quote: string,
): OldPath {
  const resolves = meanings.calleeOf(call) === "path.resolve";
  const args = call.arguments.slice(first);
  const all = args.map((each) => segmentOf(each, meanings));
  const count = all.includes(undefined) ? all.indexOf(undefined) : all.length;
  const [segments, later] = [all.slice(0, count) as Segment[], args.slice(count)];
  const startsAfresh = (each: Node): boolean =>
    meanings.textOf(each)?.startsWith("/") ?? meanings.anchorOf(each) !== undefined;
  if (resolves && args.some(startsAfresh))
    return unmovable(call, base, "an absolute segment replaces what comes before it");

  const head = (text: string): Edit =>
    count + first === 0
      ? { start: later[0]!.start!, end: later[0]!.start!, text: `${text}, ` }
      : { start: call.arguments[0]!.start!, end: call.arguments[first + count - 1]!.end!, text };
  if (later.length === 0) {
    const keepsSlash =
      !resolves && !!segments.at(-1)?.text.endsWith("/") && !ignoresSlash(call, meanings);
    return {
      node: call,
      base,
      segments,
      edits: (code) => [
        keepsSlash ? head(`${code}, ${quoted("/", quote)}`) : replacementOf(call, code),
      ],
    };
  }

  // In `views/${name}`, the directory is known too.
  const opening = openingOf(later[0]!, meanings, false, quote);
  const cut = opening ? opening.known.lastIndexOf("/") : -1;
  const rest = later.map((each) => meanings.textOf(each) ?? HOLE).join("/");
  if (!opening || cut < 1) {
    const choices = choicesAfter(segments, meanings.textsOf(later[0]));
    return { node: call, base, segments, rest, choices, edits: (code) => [head(code)] };
  }
  const tail = opening.known.slice(cut + 1);
  const isBare = tail === "" && (resolves || later[0]!.type !== "TemplateLiteral");
  return {
    node: call,
    base,
    segments: [...segments, { text: opening.known.slice(0, cut) }],
    rest: rest.slice(cut + 1),
    edits: (code) => [head(code), opening.with(undefined, isBare ? "./" : tail)],
  };
}
