// Finds the expressions of a module that name a path in an old way.
import type { Node } from "@babel/types";
import {
  isCall,
  isExported,
  referencesTo,
  isMember,
  lastName,
  literalText,
  type CallNode,
} from "../../analysis/index.js";
import type { Style } from "../edit/style.js";
import type { Package } from "../project.js";
import { IF_OWN_DIRECTORY, ON_CONDITION } from "../refusal.js";
import { isRelativePath, type Anchor, type OldBase, type Bases } from "./bases.js";
import { guessesIn } from "./guesses.js";
import { joinedPath } from "./joins.js";
import { defaultsIn } from "./libraries.js";
import { replacementOf, unmovable, type OldPath } from "./old-path.js";
import { ignoresSlash, operandsOf, textPath } from "./texts.js";
import { callTaking, comesBack, isGiven, variableHolding } from "./uses.js";

function baseOf(anchor: Anchor | undefined): OldBase | undefined {
  if (anchor === "here/") return "here";
  return anchor === "here" || anchor === "cwd" || anchor === "app" ? anchor : undefined;
}

function branchesOf(node: Node): Node[] {
  if (node.type === "LogicalExpression") return [node.left, node.right].flatMap(branchesOf);
  return node.type === "ConditionalExpression"
    ? [node.consequent, node.alternate].flatMap(branchesOf)
    : [node];
}

class Finder {
  readonly #meanings: Bases;
  readonly #quote: string;
  readonly #objections = new Map<Node, string>();

  constructor(meanings: Bases, quote: string) {
    this.#meanings = meanings;
    this.#quote = quote;
  }

  /** For an operation that starts from a base. */
  fromBase(node: Node): OldPath | undefined {
    const meanings = this.#meanings;
    const outer = meanings.module.parentOf(node)!;
    // A row of `+` is looked at once, as a whole.
    const isPartOfRow =
      outer.type === "BinaryExpression" &&
      outer.operator === "+" &&
      outer.left === node &&
      node.type === "BinaryExpression" &&
      !node.extra?.parenthesized;
    if (isPartOfRow || meanings.anchorOf(node)) return undefined;
    if (node.type === "NewExpression")
      return meanings.calleeOf(node) === "URL" ? this.#url(node, node.arguments) : undefined;
    if (isCall(node)) return this.#call(node);
    if (outer.type === "TaggedTemplateExpression") return undefined;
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
        : {
            node: call,
            base: "app",
            segments: [{ text }],
            edits: (code) => [replacementOf(call, code)],
          };
    }
    const base = name?.startsWith("path.") ? baseOf(meanings.anchorOf(first)) : undefined;
    if (name === "path.dirname" && base)
      return {
        node: call,
        base,
        segments: [{ text: ".." }],
        edits: (code) => [replacementOf(call, code)],
      };
    if (name !== "path.join" && name !== "path.resolve") return undefined;
    if (base) return joinedPath(call, base, 1, meanings, this.#quote);
    const isFromCwd =
      name === "path.resolve"
        ? meanings.isSurelyRelative(first)
        : isRelativePath(meanings.textOf(first)) &&
          this.#isOnlyGiven(call) &&
          !this.#comesBack(call);
    return isFromCwd ? joinedPath(call, "cwd", 0, meanings, this.#quote) : undefined;
  }

  #url(node: Node, [first, second]: Node[]): OldPath | undefined {
    const meanings = this.#meanings;
    if (meanings.anchorOf(second) !== "file's URL") return undefined;
    const outer = meanings.module.parentOf(node)!;
    const isPathname = isMember(outer) && lastName(outer) === "pathname";
    if (isPathname && !this.#usesOf(outer).every((use) => this.#isTakenAsPath(use)))
      return unmovable(outer, "here", "its pathname is encoded, and may be meant for a URL");
    const isConverted = isPathname || meanings.calleeOf(outer) === "url.fileURLToPath";
    if (!isConverted && !isGiven(node, meanings)) return unmovable(node, "here", "it stays a URL");
    const whole = isConverted ? outer : node;
    const text = literalText(first!);
    // These mean something else in a URL than in a path.
    if (
      text === undefined ||
      /[%?#:]|^[/\s]|\s$|^$/.test(text) ||
      (/(^|\/)\.{0,2}$/.test(text) && !this.#isOnlyJoined(whole))
    )
      return unmovable(whole, "here", "its URL is not the plain name of a file");
    return {
      node: whole,
      base: "here",
      segments: [{ text }],
      edits: (code) => [replacementOf(whole, code)],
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

  #isTakenAsPath(node: Node): boolean {
    const [call] = callTaking(node, this.#meanings.module) ?? [];
    return isGiven(node, this.#meanings) || !!this.#meanings.calleeOf(call)?.startsWith("path.");
  }

  #isOnlyJoined(node: Node): boolean {
    return this.#usesOf(node).every((use) => ignoresSlash(use, this.#meanings));
  }

  #isOnlyGiven(node: Node): boolean {
    const uses = this.#usesOf(node);
    return uses.length > 0 && uses.every((use) => isGiven(use, this.#meanings));
  }

  #comesBack(node: Node): boolean {
    return this.#usesOf(node).some((use) => comesBack(use, this.#meanings));
  }

  /** For what `fs` or a library takes as a path: a relative string, or a variable that holds one. */
  given(argument: Node): OldPath | undefined {
    const meanings = this.#meanings;
    const { module } = meanings;
    const [binding] =
      argument.type === "Identifier" ? module.bindingsOf(argument.name, argument) : [];
    const declarator = binding && module.parentOf(binding);
    const node =
      (declarator?.type === "VariableDeclarator" && declarator.id === binding && declarator.init) ||
      argument;
    const left = (why: string, text = meanings.textOf(node)): OldPath =>
      unmovable(argument, "cwd", why, text);
    const branch = branchesOf(node).map(literalText).find(isRelativePath);
    if (branchesOf(node).length > 1 && branch !== undefined)
      return { ...left(ON_CONDITION.why, branch), ...ON_CONDITION };
    const isJoin = meanings.calleeOf(node) === "path.join";
    if (!isRelativePath(meanings.textOf(isJoin && isCall(node) ? node.arguments[0] : node)))
      return undefined;
    const why =
      this.#objections.get(node) ??
      this.#objections.set(node, this.#objectionTo(node, argument)).get(node);
    if (why) return left(why);
    if (isJoin) return undefined;
    return (
      textPath(node, "cwd", undefined, meanings, this.#quote) ??
      left("its string is defined elsewhere")
    );
  }

  /** Empty if the string is a path, and nothing else. */
  #objectionTo(node: Node, argument: Node): string {
    if (this.#comesBack(node) || !isGiven(argument, this.#meanings))
      return "fs hands its string back, which would then be absolute";
    return this.#isOnlyGiven(node) ? "" : "its string is also used in other ways";
  }

  /** With the rows of the libraries that get it, also by way of a variable. */
  withParameters(old: OldPath): OldPath {
    const given = this.#meanings.given();
    const parameters = this.#usesOf(old.node).flatMap((use) => given.get(use)?.parameter ?? []);
    return { ...old, parameters };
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
    const isStored = outer.type === "AssignmentExpression" && isMember(outer.left);
    if (!base || isShim) return undefined;
    const isPartOfMore =
      (!isStored && meanings.anchorOf(outer)) || (isMember(outer) && base === "app");
    if (isPartOfMore) return undefined;
    if (base !== "app") {
      const why = "it names no file, only the directory that others may be joined to";
      return { ...unmovable(node, base, why), remedy: IF_OWN_DIRECTORY };
    }
    const isText =
      node.type !== "Identifier"
        ? !isCall(node) || node.arguments.length === 0
        : !meanings.nameOf(node)?.endsWith("app-root-path");
    return isText && outer.type !== "ObjectProperty"
      ? { node, base, segments: [], edits: (code) => [replacementOf(node, code)] }
      : undefined;
  }
}

/** In the order of the text. */
export function oldPathsIn(meanings: Bases, style: Style, own: Package): OldPath[] {
  const { module } = meanings;
  const finder = new Finder(meanings, style.quote);
  const found = [
    ...module.operations.flatMap((node) => finder.fromBase(node) ?? []),
    ...[...meanings.given().keys()].flatMap((node) => finder.given(node) ?? []),
  ];
  const paths = new Map(found.map((each) => [each.node, each]));
  for (const [node, each] of paths) paths.set(node, finder.withParameters(each));
  const names = ["__dirname", "dirname", "path"].flatMap((name) => module.namesLike(name));
  const bases = [
    ...module.operations.filter(isCall),
    ...names.flatMap((name) => expressionReading(name, meanings) ?? []),
  ];
  const others = [
    ...bases.flatMap((node) => finder.alone(node) ?? []),
    ...guessesIn(meanings, own),
  ].filter(({ node }) => ![node, ...module.around(node)].some((each) => paths.has(each)));
  const distinct = new Map(others.map((each) => [each.node, each]));
  return [...paths.values(), ...distinct.values(), ...defaultsIn(meanings, style, own)].sort(
    (a, b) => a.node.start! - b.node.start!,
  );
}

/** The expression that reads a name: the name itself, or the member that it ends. */
function expressionReading(name: Node, { module }: Bases): Node | undefined {
  const outer = module.parentOf(name)!;
  if (isMember(outer) && outer.property === name) return outer;
  const isDeclared =
    name.type === "Identifier" && module.bindingsOf(name.name, name).includes(name);
  return isDeclared || ("key" in outer && outer.key === name) || outer.type === "ImportSpecifier"
    ? undefined
    : name;
}
