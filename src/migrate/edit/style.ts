// How a file is written, so that an edit looks like the rest of it.
import { dirname } from "node:path";
import type { Node } from "@babel/types";
import { isFunction, visit, type Module } from "../../analysis/index.js";
import { manifestAround } from "../../shared/layout/manifest.js";

export interface Style {
  readonly quote: string;
  readonly semicolon: string;
  readonly lineEnd: string;
  readonly isModule: boolean;
}

export const statementsOf = ({ scripts }: Module): Node[] => scripts[0]?.statements ?? [];

function awaitsAtTop(module: Module): boolean {
  let isSeen = false;
  visit(module.scripts, (node) => {
    if (node.type === "AwaitExpression" || (node.type === "ForOfStatement" && node.await))
      isSeen ||= ![...module.around(node)].some(isFunction);
  });
  return isSeen;
}

function isModule(module: Module): boolean {
  const { file, text } = module;
  const isDeclared = statementsOf(module).some(({ type }) => /^(Import|Export)/.test(type));
  if (isDeclared || text.includes("import.meta") || /\.m[jt]s$/.test(file)) return true;
  if (text.includes("await") && awaitsAtTop(module)) return true;
  if (/\.cjs$/.test(file) || /\brequire\(|\bmodule\.exports\b/.test(text)) return false;
  return /\.c?tsx?$/.test(file) || manifestAround(dirname(file))?.type === "module";
}

export function styleOf(module: Module): Style {
  const { text, specifiers } = module;
  const simple = statementsOf(module).filter(({ type }) =>
    /^(Import|Variable)Declaration$|^ExpressionStatement$/.test(type),
  );
  const quote = specifiers.map(({ start }) => text[start!]!).find((each) => each !== "`");
  const count = (mark: string): number => text.split(mark).length;
  return {
    quote: quote === '"' || quote === "'" ? quote : count("'") > count('"') ? "'" : '"',
    semicolon: simple.length === 0 || simple.some(({ end }) => text[end! - 1] === ";") ? ";" : "",
    lineEnd: /\r?\n/.exec(text)?.[0] ?? "\n",
    isModule: isModule(module),
  };
}
