// A constant that holds the working directory may be used on many lines. It makes one entry, at the constant.
import type { Node } from "@babel/types";
import { add, HOLE } from "../../analysis/index.js";
import type { Finding } from "./findings.js";
import type { Sources } from "./sources.js";

function atConstant(uses: Finding[], sources: Sources): Finding[] {
  const [first] = uses;
  const { constant, call } = first!.argument!;
  const argument = sources.at(constant!.module.file)?.constantAsArgument(constant!.node, call);
  const isFixed =
    argument?.kind === "from cwd" && argument.isOnlyValue && !argument.text.includes(HOLE);
  if (uses.length === 1 || !isFixed) return uses;
  return argument.at.isExcused ? [] : [{ ...first!, at: argument.at, argument, helpers: [], uses }];
}

/** `entries` are one for each line. */
export function gatherAtConstants(entries: readonly Finding[], sources: Sources): Finding[] {
  const byConstant = new Map<Node, Finding[]>();
  const others: Finding[] = [];
  for (const entry of entries) {
    const constant = entry.argument?.constant;
    if (constant) add(byConstant, constant.node, entry);
    else others.push(entry);
  }
  return [...others, ...[...byConstant.values()].flatMap((uses) => atConstant(uses, sources))];
}
