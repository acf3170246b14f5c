// What `replace` and `replaceAll` make of a path.
import { join } from "node:path";
import { isWithin } from "../../shared/layout/paths.js";
import { isCall } from "../syntax/parse.js";
import type { Step } from "./evaluator.js";
import { derived, joinPattern } from "./paths.js";
import { choices, HOLE, isPath, type List, type PathValue, type Value } from "./value.js";

const LONGEST_SEARCHED = 512;

/** Only an expression that cannot backtrack far is run. */
const isQuick = (source: string): boolean =>
  source.split(/[*+?{|]/).length <= 3 && !/\)[*+{]/.test(source);

function searchOf({ items }: List, { node }: Step): string | RegExp | undefined {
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

/** Nothing if the result is not known, or is no longer below the path's base. */
export function replaced(path: PathValue, name: string, args: List, step: Step): Value | undefined {
  const search = searchOf(args, step);
  const { base, pattern } = path;
  if (search === undefined || !base || !args.items[1] || pattern.length > LONGEST_SEARCHED)
    return undefined;
  const edit = (whole: string, [by = ""]: string[]): string =>
    typeof search === "string" && name === "replaceAll"
      ? whole.replaceAll(search, by)
      : whole.replace(search, by);
  const parts = [args.items[1]()];
  const results = choices(parts).map(({ texts }) => join(edit(pattern, texts)));
  // As when it only turns backslashes into slashes.
  if (!path.endsInSlash && results.every((each) => each === pattern)) return [path];
  const value = derived([path], parts, step, (whole, texts) => joinPattern(edit(whole, texts), []));
  return value.every((each) => isPath(each) && isWithin(base.directory, each.pattern))
    ? value.map((each) => ({ ...each, isEdited: true }))
    : undefined;
}
