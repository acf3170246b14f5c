// What `replace` and `replaceAll` make of a text or a path.
import { isAbsolute, join } from "node:path";
import type { Node } from "@babel/types";
import { isWithin } from "../../shared/layout/paths.js";
import { isCall } from "../syntax/parse.js";
import type { Step } from "./evaluator.js";
import { derived, joinPattern } from "./paths.js";
import { choices, HOLE, isPath, type List, type PathValue, type Value } from "./value.js";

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

/** Nothing if the result is not known, or is no longer below the path's base. */
export function replaced(path: PathValue, name: string, args: List, step: Step): Value | undefined {
  const { base, pattern } = path;
  const replace = replacerOf(name, args, step.node);
  if (!replace || !base) return undefined;
  const edit = (whole: string, [by = ""]: string[]): string => replace(whole, by);
  const parts = [args.items[1]!()];
  const results = choices(parts).map(({ texts }) => join(edit(pattern, texts)));
  // As when it only turns backslashes into slashes.
  if (!path.endsInSlash && results.every((each) => each === pattern)) return [path];
  const value = derived([path], parts, step, (whole, texts) => joinPattern(edit(whole, texts), []));
  return value.every(
    (each) => isPath(each) && isAbsolute(each.pattern) && isWithin(base.directory, each.pattern),
  )
    ? value.map((each) => ({ ...each, isEdited: true }))
    : undefined;
}
