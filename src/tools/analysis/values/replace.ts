// What `replace` and `replaceAll` make of a text.
import type { Node } from "@babel/types";
import { isCall } from "../syntax/parse.js";
import { HOLE, type List } from "./value.js";

const LONGEST_SEARCHED = 512;

/** Only an expression that cannot backtrack far is run. */
const isQuick = (source: string): boolean =>
  source.split(/[*+?{|]/).length <= 3 && !/\)[*+{]/.test(source);

function searchOf({ items }: List, node: Node): string | RegExp | undefined {
  const [written] = isCall(node) ? node.arguments : [];
  if (written?.type === "RegExpLiteral") {
    try {
      return isQuick(written.pattern) ? new RegExp(written.pattern, written.flags) : undefined;
    } catch {
      return undefined; // it is too new for this runtime
    }
  }
  const [only, other] = items[0]?.() ?? [];
  return only?.kind === "text" && !other && !only.text.includes(HOLE) ? only.text : undefined;
}

/** What a call does to a text, given its second argument. Nothing unless it is a `replace` that can be worked out. */
export function replacerOf(
  name: string,
  args: List,
  call: Node,
): ((whole: string, by: string) => string) | undefined {
  const search = /^replace(All)?$/.test(name) && args.items[1] ? searchOf(args, call) : undefined;
  if (search === undefined) return undefined;
  return (whole, by) => {
    if (whole.length > LONGEST_SEARCHED) return HOLE;
    const isAll = typeof search === "string" && name === "replaceAll";
    return isAll ? whole.replaceAll(search, by) : whole.replace(search, by);
  };
}
