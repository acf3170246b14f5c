// Whether a module is written with `import` or with `require`.
import { dirname } from "node:path";
import { manifestAround } from "../../../shared/layout/manifest.js";
import { statementsOf, type Module } from "./module.js";
import { isFunction, visit } from "./parse.js";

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

export function isEsModule(module: Module): boolean {
  const { file } = module;
  if (hasModuleSyntax(module) || /\.m[jt]s$/.test(file)) return true;
  const isCommonJs = ["require", "exports"].some((name) => module.namesLike(name).length > 0);
  if (/\.cjs$/.test(file) || isCommonJs) return false;
  return /\.c?tsx?$/.test(file) || manifestAround(dirname(file))?.type === "module";
}
