// Removes the imports and the shims that the edits have left without a use.
import type { Identifier, Node } from "@babel/types";
import { isExported, referencesTo, type Edit, type Module } from "../../analysis/index.js";
import type { Bases } from "../find/bases.js";

/** A name that can go, with the item that declares it and all that only this item needs. */
interface Removable {
  readonly name: Identifier;
  readonly item: Node;
}

const HARMLESS = /^(path|url|URL|process|app-root-path)(\.|$)/;

function removablesIn(meanings: Bases): Removable[] {
  const { module } = meanings;
  // A type in a comment, or a component, is a use that the parser does not show as one.
  const hidden = new Set(module.text.match(/(?<=(?<!\$)\{)[\w$]+(?=\.)|(?<=<)[\w$]+/g));
  return module.declared().flatMap((name): Removable[] => {
    const item = module.parentOf(name)!;
    const isListed =
      /^Import\w*Specifier$|^VariableDeclarator$|^TSImportEqualsDeclaration$/.test(item.type) ||
      (item.type === "ObjectProperty" &&
        module.parentOf(module.parentOf(item)!)?.type === "VariableDeclarator");
    if (!isListed || isExported(name, module) || module.bindingsOf(name.name, name).length > 1)
      return [];
    const statement = [item, ...module.around(item)].find(({ type }) =>
      type.endsWith("Declaration"),
    )!;
    const isInBlock = [undefined, "BlockStatement"].includes(module.parentOf(statement)?.type);
    const isOurs =
      meanings.anchorOf(name) !== undefined || HARMLESS.test(meanings.nameOf(name) ?? "");
    return isInBlock && isOurs && !hidden.has(name.name) ? [{ name, item }] : [];
  });
}

/** With its line, if it has that to itself. */
function removal(node: Node, { text }: Module): Edit {
  const before = text.slice(node.start! - node.loc!.start.column, node.start!);
  const after = /^[ \t]*(\r?\n)?/.exec(text.slice(node.end!, node.end! + 200))!;
  const isAlone = after[1] !== undefined && before.trim() === "";
  // Without semicolons, one that starts the next line counts as this statement's.
  const lent = /\s*\n\s*;$/.exec(text.slice(node.start!, node.end!))?.[0];
  if (lent) return { start: node.start!, end: node.end! - 1, text: "" };
  const end = node.end! + after[0].length - (isAlone ? 0 : (after[1]?.length ?? 0));
  return { start: node.start! - (isAlone ? before.length : 0), end, text: "" };
}

function childrenOfList(list: Node): Node[] {
  if (list.type === "ImportDeclaration") return list.specifiers;
  if (list.type === "VariableDeclaration") return list.declarations;
  return list.type === "ObjectPattern" ? list.properties : [];
}

/** Takes some items out of a list that keeps others. */
function withoutItems(list: Node, gone: ReadonlySet<Node>, text: string): Edit[] {
  const items = childrenOfList(list);
  const kept = items.filter((item) => !gone.has(item));
  const isBraced = ({ type }: Node): boolean => type === "ImportSpecifier";
  const [first] = items;
  if (list.type === "ImportDeclaration" && first && !isBraced(first)) {
    const next = items[1]!;
    if (gone.has(first) && !isBraced(next))
      return [{ start: first.start!, end: next.start!, text: "" }];
    if (!kept.some(isBraced) && isBraced(next))
      return [{ start: first.end!, end: text.indexOf("}", items.at(-1)!.end!) + 1, text: "" }];
    const rest = { ...list, specifiers: list.specifiers.slice(1) };
    const own = gone.has(first)
      ? [{ start: first.start!, end: text.indexOf("{", first.end!), text: "" }]
      : [];
    return [
      ...own,
      ...(isBraced(next)
        ? withoutItems(rest, gone, text)
        : [{ start: first.end!, end: next.end!, text: "" }]),
    ];
  }
  const lastKept = items.indexOf(kept.at(-1)!);
  return items.flatMap((item, at) =>
    gone.has(item)
      ? {
          start: at < lastKept ? item.start! : items[at - 1]!.end!,
          end: at < lastKept ? items[at + 1]!.start! : item.end!,
          text: "",
        }
      : [],
  );
}

/** Gives the edits, and the statements that go whole. */
export function unusedAfter(
  edits: readonly Edit[],
  meanings: Bases,
): { edits: Edit[]; statements: Set<Node> } {
  const { module } = meanings;
  const gone = new Set<Node>();
  const replaced = new Uint8Array(module.text.length);
  for (const { start, end } of edits) replaced.fill(1, start, end);
  const isGone = (use: Node): boolean =>
    replaced[use.start!] === 1 || [use, ...module.around(use)].some((each) => gone.has(each));
  const ahead = new Map(
    removablesIn(meanings).map((each) => [each, referencesTo(each.name, module)]),
  );
  for (let count = -1; count !== gone.size;) {
    count = gone.size;
    for (const [{ item }, uses] of ahead) if (uses.length > 0 && uses.every(isGone)) gone.add(item);
  }
  // A list that has lost all its items goes too.
  for (const item of gone) {
    const list = module.parentOf(item);
    if (
      list &&
      childrenOfList(list).length > 0 &&
      childrenOfList(list).every((each) => gone.has(each))
    )
      gone.add(list.type === "ObjectPattern" ? module.parentOf(list)! : list);
  }
  const statements = new Set([...gone].filter(({ type }) => type.endsWith("Declaration")));
  const thinned = new Set(
    [...gone].filter((each) => !statements.has(each)).map((each) => module.parentOf(each)!),
  );
  const lists = [...thinned].filter((list) => childrenOfList(list).some((item) => !gone.has(item)));
  return {
    statements,
    edits: [
      ...[...statements].map((each) => removal(each, module)),
      ...lists.flatMap((list) => withoutItems(list, gone, module.text)),
    ],
  };
}
