// Which expression has asked for the working directory that a text was made from. The evaluator knows
// only texts, so each such expression gets a directory with a mark of its own.
import type { Node } from "@babel/types";
import type { Module } from "../syntax/module.js";
import { isCall, lastName } from "../syntax/parse.js";

/** A variable, a property or an export whose value is made from the working directory. */
export interface CwdConstant {
  readonly module: Module;
  /** The expression that makes its path, such as `path.join(process.cwd(), "data")`. */
  readonly node: Node;
}

const MARK = /\0<(\d+)>/;
const MAKES_LONGER_PATH = /^(TemplateLiteral|BinaryExpression|TS\w+Expression)$/;
const CHOOSES = /^(Logical|Conditional)Expression$/;
const HOLDS_VALUE =
  /^(VariableDeclarator|ObjectProperty|Class\w*Property|AssignmentExpression|ExportDefaultDeclaration)$/;

function constantAround(origin: Node, module: Module): CwdConstant | undefined {
  let node = origin;
  for (const outer of module.around(origin)) {
    const isJoin = isCall(outer) && /^(join|resolve|normalize)$/.test(lastName(outer.callee) ?? "");
    if (!isJoin && !MAKES_LONGER_PATH.test(outer.type)) break;
    node = outer;
  }
  const holder = [...module.around(node)].find(({ type }) => !CHOOSES.test(type));
  return holder && HOLDS_VALUE.test(holder.type) ? { module, node } : undefined;
}

export class CwdOrigins {
  readonly #origins: { node: Node; module: Module }[] = [];
  readonly #indexes = new Map<Node, number>();

  /** `cwd` is a made-up directory that holds a NUL. Gives it with the mark of `node`. */
  marked(cwd: string, node: Node, module: Module): string {
    if (!this.#indexes.has(node)) this.#indexes.set(node, this.#origins.push({ node, module }) - 1);
    return cwd.replace("\0", `\0<${this.#indexes.get(node)}>`);
  }

  /** A text without its marks, and the constant that its working directory has come through, if there is one. */
  read(marked: string): { text: string; constant: CwdConstant | undefined } {
    const origin = this.#origins[Number(MARK.exec(marked)?.[1])];
    return {
      text: marked.replace(new RegExp(MARK, "g"), "\0"),
      constant: origin && constantAround(origin.node, origin.module),
    };
  }
}
