// Paths that are put together as text: with `+`, in a template, or as one string.
import type { Node } from "@babel/types";
import { HOLE, literalText, type Edit } from "../../analysis/index.js";
import type { OldBase, Bases } from "./bases.js";
import { choicesAfter, replacementOf, unmovable, type OldPath } from "./old-path.js";
import { callTaking } from "./uses.js";

/** The known text at the start of an expression, or after its base. */
interface Opening {
  readonly known: string;
  /** Whether more follows. */
  readonly goesOn: boolean;
  /** Puts `code`, if any, and then `text` in place of all up to the end of the known text. */
  with(code: string | undefined, text: string): Edit;
}

/** The operands of a row of `+`. */
export function operandsOf(node: Node): Node[] {
  const all: Node[] = [];
  let left = node;
  for (
    ;
    left.type === "BinaryExpression" &&
    left.operator === "+" &&
    (left === node || !left.extra?.parenthesized);
    left = left.left
  )
    all.push(left.right);
  return [left, ...all.reverse()];
}

export function quoted(text: string, quote: string): string {
  const body = JSON.stringify(text).slice(1, -1);
  return quote === "'" ? `'${body.replaceAll('\\"', '"').replaceAll("'", "\\'")}'` : `"${body}"`;
}

/** With `hasBase`, the first operand or expression is passed over. */
export function openingOf(
  node: Node,
  meanings: Bases,
  hasBase: boolean,
  quote: string,
): Opening | undefined {
  if (node.type === "TemplateLiteral") {
    const { value, end } = node.quasis[Number(hasBase)]!;
    if (value.cooked !== value.raw) return undefined;
    const put = (code: string | undefined, text: string): Edit => ({
      start: node.start!,
      end: end!,
      text: `\`${code ? `\${${code}}` : ""}${text}`,
    });
    return { known: value.raw, goesOn: node.quasis.length > Number(hasBase) + 1, with: put };
  }
  const operands = operandsOf(node).slice(Number(hasBase));
  const texts = operands.map(
    (each) =>
      literalText(each) ??
      (meanings.module.text.slice(each.start!, each.end!).endsWith("sep")
        ? meanings.textOf(each)
        : undefined),
  );
  const count = texts.includes(undefined) ? texts.indexOf(undefined) : texts.length;
  if (count === 0 || operands.slice(0, count).some((each) => each.extra?.parenthesized))
    return undefined;
  return {
    known: texts.slice(0, count).join(""),
    goesOn: count < texts.length,
    with: (code, text) => ({
      start: node.start!,
      end: operands[count - 1]!.end!,
      text: [code ?? [], quoted(text, quote)].flat().join(" + "),
    }),
  };
}

const FOR_DIRECTORIES =
  /^(fs\.((read|open|mk)dir|mkdir[ps]|(ensure|empty)Dir)(Sync)?|path\.resolve)$/;

/** Whether a slash at the end of a path makes no difference to what takes it. */
export function ignoresSlash(node: Node, meanings: Bases): boolean {
  const [call, at] = callTaking(node, meanings.module) ?? [];
  const name = meanings.calleeOf(call) ?? "";
  return (
    meanings.given().get(node)?.parameter !== undefined ||
    (at === 0 && FOR_DIRECTORIES.test(name)) ||
    (name === "path.join" && at! < call!.arguments.length - 1)
  );
}

/** `start` is the base's own slash, or is missing if the text has no base before it. */
export function textPath(
  node: Node,
  base: OldBase,
  start: "" | "/" | undefined,
  meanings: Bases,
  quote: string,
): OldPath | undefined {
  const opening = openingOf(node, meanings, start !== undefined, quote);
  if (!opening) return undefined;
  const known = (start ?? "/") + opening.known;
  if (!known.startsWith("/")) return unmovable(node, base, "no slash follows the directory");
  if (/[^/.]\/\.\.(\/|$)/.test(known))
    return unmovable(
      node,
      base,
      "it climbs out of a name, which leads elsewhere if that is a link",
    );
  const cut =
    opening.goesOn || (known.endsWith("/") && !ignoresSlash(node, meanings))
      ? known.lastIndexOf("/")
      : known.length;
  const [path, tail] = [known.slice(1, cut), known.slice(cut)];
  const segments = [{ text: path }];
  // A base is a hole at the start of each text.
  const texts = meanings.textsOf(node).map((each) => each.replace(/^\uffff\/+/, ""));
  return {
    node,
    base,
    segments,
    choices: opening.goesOn ? choicesAfter(segments, texts) : undefined,
    rest: opening.goesOn ? (meanings.textOf(node)?.split(opening.known).at(-1) ?? HOLE) : undefined,
    edits: (call) => [tail === "" ? replacementOf(node, call) : opening.with(call, tail)],
  };
}
