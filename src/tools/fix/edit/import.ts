// Adds the one import of our functions, or adds them to the one that is there.
import type { Node } from "@babel/types";
import {
  isCall,
  isMember,
  lastName,
  literalText,
  statementsOf,
  type Edit,
  type Module,
} from "../../analysis/index.js";
import { quoted } from "../find/texts.js";
import type { Style } from "./style.js";

/** The module in `require("m")`, `require("m").a` or `require("m").a.b`. */
function requiredBy(node: Node | null | undefined): string | undefined {
  if (node && isMember(node)) return requiredBy(node.object);
  return node && isCall(node) && lastName(node.callee) === "require" && node.arguments[0]
    ? literalText(node.arguments[0])
    : undefined;
}

/** The modules that a statement loads, if it does nothing else. */
function loadedBy(statement: Node): string[] | undefined {
  if (statement.type === "ImportDeclaration") return [statement.source.value];
  if (statement.type === "TSImportEqualsDeclaration" && "expression" in statement.moduleReference)
    return [statement.moduleReference.expression.value];
  const all =
    statement.type === "VariableDeclaration"
      ? statement.declarations.map(({ init }) => requiredBy(init))
      : [undefined];
  return all.includes(undefined) ? undefined : (all as string[]);
}

/** The items of each list of names that the file takes from the library at its top level. */
function listsIn(module: Module): Node[][] {
  return statementsOf(module).flatMap((statement): Node[][] => {
    if (statement.type === "ImportDeclaration")
      return statement.source.value === "from-root" && statement.importKind !== "type"
        ? [statement.specifiers.filter(({ type }) => type === "ImportSpecifier")]
        : [];
    return statement.type === "VariableDeclaration"
      ? statement.declarations.flatMap(({ id, init }) =>
          id.type === "ObjectPattern" && init && isCall(init) && requiredBy(init) === "from-root"
            ? [id.properties]
            : [],
        )
      : [];
  });
}

/** Whether the file has taken `name` from the library under that name. */
export function importsOurs(name: string, module: Module): boolean {
  return listsIn(module)
    .flat()
    .some((item) => module.text.slice(item.start!, item.end!) === name);
}

/** A comment that has to stay at the top of its file. */
const HEADER =
  /^[/!]|@ts-(no)?check|@flow|@jsx|@license|copyright|eslint(?!-disable-next-line)|-environment|@file|@module/i;

/** Before a statement and the comments that belong to it. */
function offsetBefore(statement: Node, { scripts, text }: Module): number {
  let start = statement.start!;
  for (const comment of scripts[0]!.comments.filter(({ end }) => end! <= start).reverse()) {
    if (
      !/^[ \t]*\r?\n?[ \t]*$/.test(text.slice(comment.end, start)) ||
      HEADER.test(comment.value) ||
      /\S/.test(text.slice(comment.start! - comment.loc!.start.column, comment.start))
    )
      break;
    start = comment.start!;
  }
  return start;
}

/** `firstUse` is the offset of the first call. `removed` are the statements that go. */
export function importEdit(
  names: string[],
  module: Module,
  style: Style,
  firstUse: number,
  removed: ReadonlySet<Node>,
): Edit[] {
  const lacking = names.filter((name) => !importsOurs(name, module)).sort();
  if (lacking.length === 0) return [];
  const [first] =
    listsIn(module).find(
      (list) => list.length > 0 && (style.isModule || list[0]!.start! < firstUse),
    ) ?? [];
  if (first) return [{ start: first.start!, end: first.start!, text: `${lacking.join(", ")}, ` }];

  const { quote, semicolon, lineEnd, isModule } = style;
  const [list, from] = [`{ ${lacking.join(", ")} }`, quoted("from-root", quote)];
  const line =
    (isModule ? `import ${list} from ${from}` : `const ${list} = require(${from})`) + semicolon;
  const statements = statementsOf(module);
  // A module of one's own may call back into this one, so ours comes before it.
  const count = statements.findIndex(
    (each) => !loadedBy(each)?.every((name) => !/^[.#~]|^@\//.test(name)),
  );
  const leading = statements.slice(0, count === -1 ? undefined : count);
  const gone = leading.findLast((each) => removed.has(each));
  const last = leading.at(-1);
  const ending =
    last &&
    /^[ \t]*(\/\/.*|\/\*.*\*\/[ \t]*)?\r?\n/.exec(module.text.slice(last.end!, last.end! + 500));
  const start =
    gone?.start ??
    (last && ending ? last.end! + ending[0].length : offsetBefore(statements[0]!, module));
  // Without semicolons, the next line could carry this one on.
  const end =
    semicolon === "" && /^\s*[([`]/.test(module.text.slice(start, start + 200)) ? ";" : "";
  return [{ start, end: start, text: line + end + lineEnd }];
}
