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

/** Whether it has what only an ES module may have. */
function hasModuleSyntax(module: Module): boolean {
  let isSeen = statementsOf(module).some(({ type }) => /^(Import|Export)/.test(type));
  if (!isSeen && /await|import\.meta/.test(module.text))
    visit(module.scripts, (node) => {
      if (node.type === "MetaProperty") isSeen ||= node.meta.name === "import";
      if (node.type === "AwaitExpression" || (node.type === "ForOfStatement" && node.await))
        isSeen ||= ![...module.around(node)].some(isFunction);
    });
  return isSeen;
}

function isModule(module: Module): boolean {
  const { file } = module;
  if (hasModuleSyntax(module) || /\.m[jt]s$/.test(file)) return true;
  const isCommonJs = ["require", "exports"].some((name) => module.namesLike(name).length > 0);
  if (/\.cjs$/.test(file) || isCommonJs) return false;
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
