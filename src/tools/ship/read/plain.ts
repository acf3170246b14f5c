// The paths that a module names without our functions.
import { dirname, isAbsolute, join } from "node:path";
import type { Node } from "@babel/types";
import { entriesOf } from "../../../shared/disk/look.js";
import { MENTION } from "../../../shared/formats/library.js";
import { escapeRegExp } from "../../../shared/text/printable.js";
import {
  HOLE,
  isRelative,
  lastName,
  pathsGivenBy,
  placeOf,
  useBy,
  visit,
  withPlaceholders,
  withoutScheme,
  type Meanings,
  type Module,
} from "../../analysis/index.js";

export interface PlainPath {
  /** Absolute, and with holes. */
  readonly pattern: string;
  /**
   * What is "read" or "loaded" is needed, and so is what a web server is to hand out. Any other path is a
   * "guess", and so is one that is "written". A "text" has a slash, and may be no path at all.
   */
  readonly use: "read" | "loaded" | "served" | "written" | "guess" | "text";
}

/** Finds a text that starts with the name of something in the working directory, or a command with such a word. */
export function startsOfPaths(cwd: string, output: string): RegExp {
  const names = entriesOf(cwd)
    .filter(({ name }) => name !== "node_modules" && join(cwd, name) !== output)
    .map(({ name }) => escapeRegExp(name));
  return new RegExp(`["'\`}](?:[\\w-]{1,20} ){0,4}[./]{0,30}(?:${names.join("|")})["'\`/ ]`);
}

const argumentsOf = (node: Node | undefined): readonly Node[] =>
  node && "arguments" in node ? node.arguments : [];

const calleeName = (node: Node | undefined): string =>
  (node && "callee" in node && lastName(node.callee)) || "";

const makesText = (node: Node | undefined): boolean =>
  /^(String|Template)Literal$/.test(node?.type ?? "") ||
  (node?.type === "BinaryExpression" && node.operator === "+") ||
  /^(join|resolve|URL)$/.test(calleeName(node));

/** Spares the evaluator the many texts that are messages or code. */
const mayBePathText = ({ start, end }: Node, { text }: Module): boolean =>
  end! - start! < 300 && /\/|\bsep\b|dirname|cwd/.test(text.slice(start!, end!));

/** What the place of an expression says of its text. Nothing if that is no path, or is looked after elsewhere. */
function kindOfUse(node: Node, parent: Node, module: Module): PlainPath["use"] | undefined {
  const args = argumentsOf(parent);
  const name = calleeName(parent);
  const use = args.includes(node) ? useBy(name, args.indexOf(node), args, module) : undefined;
  if (use === "opened" || use === "caught") return "read";
  if (use === "loaded" && name !== "require") return use;
  if (use === "written" || use === "made") return "written";
  if (use === "tested") return "guess";
  if (!makesText(node) || !("callee" in node || mayBePathText(node, module))) return undefined;
  const isOurs =
    "callee" in parent && MENTION.test(module.text.slice(parent.callee.start!, parent.callee.end!));
  const isLabel = "key" in parent ? parent.key === node : parent.type === "BinaryExpression";
  const isPart = makesText(parent) && node.type.endsWith("Literal");
  return isOurs || isLabel || isPart ? undefined : "text";
}

/** Each text that an expression may have, with holes. A file's URL counts as its path. */
export const possibleTexts = (node: Node, meanings: Meanings): string[] =>
  meanings.valueOf(node).flatMap((each) => (each.kind === "text" ? withoutScheme(each.text) : []));

export function plainPathsIn(meanings: Meanings, cwd: string): PlainPath[] {
  const { module } = meanings;
  const found = new Map<string, PlainPath>();
  // Globs and placeholders.
  const withHoles = (path: string): string => withPlaceholders(path.replace(/\*+/g, HOLE), cwd);
  const imports = new Set(module.specifiers);
  const pathsFor = (text: string, use: PlainPath["use"]): PlainPath[] => {
    if (text.startsWith(HOLE)) return [];
    if (isAbsolute(text)) return [{ pattern: text, use: use === "text" ? "guess" : use }];
    if (use !== "text") return [{ pattern: join(cwd, text), use }];
    let bases = text.includes("/") ? [cwd] : [];
    if (isRelative(text)) bases = [cwd, dirname(module.file)];
    return bases.map((base) => ({ pattern: join(base, text), use }));
  };
  const known = new Map<Node, PlainPath["use"]>();
  for (const { node, effect, parameter } of module.operations.flatMap((each) =>
    pathsGivenBy(each, meanings, () => true),
  ))
    if (parameter) known.set(node, effect === "served" || effect === "read" ? effect : "written");
  visit(module.scripts, (node, parent) => {
    // A bundler hides which library a function is from.
    const isStatic = calleeName(parent) === "static" && node === argumentsOf(parent)[0];
    const use =
      known.get(node) ?? (isStatic ? "served" : parent && kindOfUse(node, parent, module));
    if (use === undefined) return;
    const isCommand = /^exec(Sync)?$/.test(calleeName(parent));
    const paths = possibleTexts(node, meanings)
      .filter((text) => isAbsolute(text) || !imports.has(node))
      .flatMap((text) => (isCommand ? text.split(/\s+/) : text))
      .flatMap((text) => pathsFor(text, use));
    if (paths.length > 0 && !placeOf(node, module).isExcused)
      for (const { pattern, use } of paths)
        found.set(`${use} ${pattern}`, { pattern: withHoles(pattern), use });
  });
  return [...found.values()];
}
