// Finds the expressions of a module that name a path in an old way.
import type { Node } from "@babel/types";
import {
  contains,
  HOLE,
  isCall,
  isExported,
  referencesTo,
  isMember,
  literalText,
  type CallNode,
} from "../../analysis/index.js";
import type { Anchor, Base, Bases } from "./bases.js";
import { joinedPath } from "./joins.js";
import { replace, unmovable, type OldPath } from "./old-path.js";
import { ignoresSlash, operandsOf, textPath } from "./texts.js";
import { comesBack, isGivenToFs, variableHolding } from "./uses.js";

const baseOf = (anchor: Anchor | undefined): Base | undefined =>
  anchor === "here/"
    ? "here"
    : anchor === "here" || anchor === "cwd" || anchor === "app"
      ? anchor
      : undefined;

/** Whether a text starts as a path from the working directory does. */
const isRelative = (text: string | undefined): boolean =>
  text !== undefined && text !== "" && !/^([\\/~]|\w+:)/.test(text) && !text.startsWith(HOLE);

function branchesOf(node: Node): Node[] {
  if (node.type === "LogicalExpression") return [node.left, node.right].flatMap(branchesOf);
  return node.type === "ConditionalExpression"
    ? [node.consequent, node.alternate].flatMap(branchesOf)
    : [node];
}

class Finder {
  readonly #meanings: Bases;
  readonly #quote: string;

  constructor(meanings: Bases, quote: string) {
    this.#meanings = meanings;
    this.#quote = quote;
  }

  /** For an operation that starts from a base. */
  fromBase(node: Node): OldPath | undefined {
    const meanings = this.#meanings;
    const outer = meanings.module.parentOf(node)!;
    if (meanings.anchorOf(node)) return undefined;
    if (node.type === "NewExpression")
      return meanings.calleeOf(node) === "URL" ? this.#url(node, node.arguments) : undefined;
    if (isCall(node)) return this.#call(node);
    const isPartOfRow =
      outer.type === "BinaryExpression" &&
      outer.operator === "+" &&
      outer.left === node &&
      node.type === "BinaryExpression" &&
      !node.extra?.parenthesized;
    if (isPartOfRow || outer.type === "TaggedTemplateExpression") return undefined;
    const first =
      node.type === "TemplateLiteral"
        ? node.quasis[0]!.value.raw === "" && node.expressions[0]
        : node.type === "BinaryExpression" && operandsOf(node)[0];
    const anchor = first ? meanings.anchorOf(first) : undefined;
    const base = baseOf(anchor);
    return base && textPath(node, base, anchor === "here/" ? "/" : "", meanings, this.#quote);
  }

  #call(call: CallNode): OldPath | undefined {
    const meanings = this.#meanings;
    const name = meanings.calleeOf(call);
    const [first] = call.arguments;
    if (name === "app-root-path.require")
      return unmovable(call, "app", "it loads a module. Use a relative import");
    if (name === "app-root-path.resolve") {
      const text = first && literalText(first);
      return text === undefined || (text.endsWith("/") && !ignoresSlash(call, meanings))
        ? unmovable(call, "app", "its path is known only at run time, or ends in a slash")
        : { node: call, base: "app", segments: [{ text }], edits: (code) => [replace(call, code)] };
    }
    const base = name?.startsWith("path.") ? baseOf(meanings.anchorOf(first)) : undefined;
    if (name === "path.dirname" && base)
      return {
        node: call,
        base,
        segments: [{ text: ".." }],
        edits: (code) => [replace(call, code)],
      };
    if (name !== "path.join" && name !== "path.resolve") return undefined;
    if (base) return joinedPath(call, base, 1, meanings, this.#quote);
    const isFromCwd =
      isRelative(meanings.textOf(first)) &&
      (name === "path.resolve" || (this.#isOnlyForFs(call) && !this.#comesBack(call)));
    return isFromCwd ? joinedPath(call, "cwd", 0, meanings, this.#quote) : undefined;
  }

  #url(node: Node, [first, second]: Node[]): OldPath | undefined {
    const meanings = this.#meanings;
    if (meanings.anchorOf(second) !== "file's URL") return undefined;
    const outer = meanings.module.parentOf(node)!;
    const whole =
      meanings.calleeOf(outer) === "url.fileURLToPath"
        ? outer
        : isGivenToFs(node, meanings)
          ? node
          : undefined;
    if (!whole) return unmovable(node, "here", "it stays a URL");
    const text = literalText(first!);
    // These mean something else in a URL than in a path.
    if (
      text === undefined ||
      /[%?#:]|^[/\s]|\s$|^$/.test(text) ||
      (/(^|\/)\.{0,2}$/.test(text) &&
        !ignoresSlash(whole, meanings) &&
        whole !== node &&
        !this.#isOnlyJoined(whole))
    )
      return unmovable(whole, "here", "its URL is not the plain name of a file");
    return {
      node: whole,
      base: "here",
      segments: [{ text }],
      edits: (code) => [replace(whole, code)],
    };
  }

  #usesOf(node: Node): Node[] {
    const { module } = this.#meanings;
    const variable = variableHolding(node, module);
    const isOwn =
      variable &&
      !isExported(variable, module) &&
      module.bindingsOf(variable.name, variable).length === 1;
    return isOwn ? referencesTo(variable, module) : [node];
  }

  #isOnlyJoined(node: Node): boolean {
    return this.#usesOf(node).every((use) => ignoresSlash(use, this.#meanings));
  }

  #isOnlyForFs(node: Node): boolean {
    const uses = this.#usesOf(node);
    return uses.length > 0 && uses.every((use) => isGivenToFs(use, this.#meanings));
  }

  #comesBack(node: Node): boolean {
    return this.#usesOf(node).some((use) => comesBack(use, this.#meanings));
  }

  /** For an argument of `fs`: a relative string, or a variable that holds one. */
  givenToFs(argument: Node): OldPath | undefined {
    const meanings = this.#meanings;
    const { module } = meanings;
    const [binding] =
      argument.type === "Identifier" ? module.bindingsOf(argument.name, argument) : [];
    const declarator = binding && module.parentOf(binding);
    const node =
      (declarator?.type === "VariableDeclarator" && declarator.id === binding && declarator.init) ||
      argument;
    if (branchesOf(node).some((each) => each !== node && isRelative(literalText(each))))
      return unmovable(argument, "cwd", "its string is one of several that may be used");
    const isJoin = meanings.calleeOf(node) === "path.join";
    if (!isRelative(meanings.textOf(isJoin && isCall(node) ? node.arguments[0] : node)))
      return undefined;
    if (!this.#isOnlyForFs(node))
      return unmovable(argument, "cwd", "its string is also used in other ways");
    if (this.#comesBack(node))
      return unmovable(argument, "cwd", "fs hands its string back, which would then be absolute");
    if (isJoin) return undefined;
    return (
      textPath(node, "cwd", undefined, meanings, this.#quote) ??
      unmovable(argument, "cwd", "its string is written elsewhere")
    );
  }

  /** For a base that no path was found around. */
  alone(node: Node): OldPath | undefined {
    const meanings = this.#meanings;
    const base = baseOf(meanings.anchorOf(node));
    const outer = meanings.module.parentOf(node)!;
    const variable = variableHolding(node, meanings.module);
    // A shim is judged by its uses.
    const isShim = variable
      ? !isExported(variable, meanings.module) && !!meanings.anchorOf(variable)
      : outer.type === "UnaryExpression";
    if (!base || isShim || meanings.anchorOf(outer) || (isMember(outer) && base === "app"))
      return undefined;
    if (base !== "app")
      return unmovable(
        node,
        base,
        "it names no file, only the directory that others may be joined to",
      );
    const isText =
      node.type !== "Identifier"
        ? !isCall(node) || node.arguments.length === 0
        : !meanings.nameOf(node)?.endsWith("app-root-path");
    return isText && outer.type !== "ObjectProperty"
      ? { node, base, segments: [], edits: (code) => [replace(node, code)] }
      : undefined;
  }
}

/** In the order of the text. `quote` is the one that the file uses. */
export function oldPathsIn(meanings: Bases, quote: string): OldPath[] {
  const { module } = meanings;
  const finder = new Finder(meanings, quote);
  const given = module.operations.filter(isCall).flatMap((call) => call.arguments.slice(0, 2));
  const paths = [
    ...module.operations.flatMap((node) => finder.fromBase(node) ?? []),
    ...given.flatMap((node) => (isGivenToFs(node, meanings) && finder.givenToFs(node)) || []),
  ];
  const names = ["__dirname", "dirname", "path"].flatMap((name) => module.namesLike(name));
  const bases = [
    ...module.operations.filter(isCall),
    ...names.flatMap((name) => useOf(name, meanings) ?? []),
  ];
  const alone = bases
    .flatMap((node) => finder.alone(node) ?? [])
    .filter(({ node }) => !paths.some((path) => contains(path.node, node)));
  const distinct = new Map([...paths, ...alone].map((path) => [path.node, path]));
  return [...distinct.values()].sort((a, b) => a.node.start! - b.node.start!);
}

/** The expression that reads a name: the name itself, or the member that it ends. */
function useOf(name: Node, { module }: Bases): Node | undefined {
  const outer = module.parentOf(name)!;
  if (isMember(outer) && outer.property === name) return outer;
  const isDeclared =
    name.type === "Identifier" && module.bindingsOf(name.name, name).includes(name);
  return isDeclared || ("key" in outer && outer.key === name) || outer.type === "ImportSpecifier"
    ? undefined
    : name;
}
