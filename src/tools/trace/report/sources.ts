// What the user's sources say: which paths they give to which functions, and from what base.
// Two equal strings cannot be told apart as the program runs, so only this shows that one came from `__dirname`.
import path, { dirname, isAbsolute, join, resolve, sep } from "node:path";
import type { Node } from "@babel/types";
import { projectRootOf } from "../../../library/root/search.js";
import { readCode } from "../../../shared/disk/look.js";
import { API } from "../../../shared/formats/library.js";
import { packageAround } from "../../../shared/layout/manifest.js";
import {
  argumentsFromCwd,
  CwdOrigins,
  HOLE,
  isFunction,
  lastName,
  leavesOf,
  likelyImportsIn,
  literalText,
  Meanings,
  ownModules,
  packageNamedBy,
  placeOf,
  referencesTo,
  text,
  wholePartOf,
  withoutScheme,
  type Call,
  type CodePlace,
  type CwdConstant,
  type Host,
  type Module,
  type OwnModules,
} from "../../analysis/index.js";
import type { StackLine } from "../records.js";

/** A path that the source gives to a function. */
export interface Argument {
  readonly at: CodePlace;
  readonly node: Node;
  /** "relative" is a text such as `data/a`, "from cwd" is made of the working directory, and "fixed" is not. */
  readonly kind: "relative" | "from cwd" | "fixed";
  /** With holes. It counts from the working directory, unless it is fixed. */
  readonly text: string;
  /** The whole names that it starts with. */
  readonly path: string;
  /** Unset if the program may give another value there. */
  readonly isOnlyValue: boolean;
  readonly call: SourceCall;
  /** Set if it stands in an object that the call's module imports. */
  readonly isInOtherModule: boolean;
  /** The constant that it is made from, if that holds the working directory. */
  readonly constant: CwdConstant | undefined;
}

/** A call, a `new` or an `import()`. */
export interface SourceCall {
  readonly node: Node;
  readonly args: readonly Node[];
  /** As in `fs.readFile` or `path.join`. */
  readonly name: string | undefined;
  /** The package whose function it is. */
  readonly library: string | undefined;
  /** Set if the function is the user's own. */
  readonly isOwn?: boolean;
}

/** A text that the expression `node` in `module` may have. */
interface FoundText {
  readonly module: Module;
  readonly node: Node;
  readonly value: string;
  readonly constant: CwdConstant | undefined;
  readonly isOnlyValue: boolean;
}

const MOST_LEVELS = 3;
const MOST_MODULES = 3000;
/** On a line with more calls than this, as in minified code, the column has to tell them apart. */
const MOST_CALLS_OF_A_LINE = 30;
/** Stands for the working directory, deep enough to be climbed out of. */
const CWD = resolve(sep, ...Array<string>(9).fill("\0"));

const isInvocation = (node: Node): boolean =>
  "arguments" in node || node.type === "ImportExpression";

/** What a call of ours gives: a fixed path. */
const resultOfOurs: Host["call"] = (callee, { items }, { context: { module } }) => {
  if (callee.kind !== "ours" || !API.paths.includes(callee.name)) return undefined;
  const here = dirname(module.file);
  const names = items.slice(callee.name === "fromPackage" ? 1 : 0).flatMap((item) => {
    const [first] = item();
    if (first?.kind === "object") return [];
    return first?.kind === "text" ? first.text : HOLE;
  });
  const bases = { fromHere: here, fromPackage: packageAround(here) };
  const base = bases[callee.name as keyof typeof bases] ?? projectRootOf(here) ?? here;
  return text(join(base, ...names));
};

/** One source file. Each call in it is evaluated only when it is asked about. */
export class SourceFile {
  readonly module: Module;
  readonly #meanings: Meanings;
  readonly #calls = new Map<Node, SourceCall>();
  readonly #arguments = new Map<Node, Argument[]>();

  readonly #origins = new CwdOrigins();
  readonly #sourceAt: (file: string) => SourceFile | undefined;

  constructor(module: Module, own: OwnModules, sourceAt: (file: string) => SourceFile | undefined) {
    this.#sourceAt = sourceAt;
    this.module = module;
    const surroundings = { cwd: CWD, origins: this.#origins, path, trustsPwd: true };
    this.#meanings = new Meanings(module, { ...own, surroundings, call: resultOfOurs });
  }

  #callOf(node: Node): SourceCall {
    const known = this.#calls.get(node);
    if (known) return known;
    let call: SourceCall;
    if (node.type === "ImportExpression") {
      call = { node, args: [node.source], name: "import", library: undefined };
    } else {
      const { callee, arguments: args } = node as Node & { callee: Node; arguments: Node[] };
      const [value] = this.#meanings.valueOf(callee);
      const library = value?.kind === "foreign" ? packageNamedBy(value.specifier) : undefined;
      call = {
        node,
        args,
        name: this.#meanings.nameOf(callee),
        library,
        isOwn: value?.kind === "function",
      };
    }
    this.#calls.set(node, call);
    return call;
  }

  allCalls(): SourceCall[] {
    return this.module.operations.filter(isInvocation).map((node) => this.#callOf(node));
  }

  /** The calls that a frame may stand at. A source map's columns are rough, so its line is preferred. */
  callsAt({ line, column }: StackLine): SourceCall[] {
    const onLine = this.module.operations.filter((node) => {
      const head = "callee" in node ? node.callee : node;
      return isInvocation(node) && node.loc!.start.line <= line && line <= head.loc!.end.line;
    });
    const holdsColumn = ({ loc }: Node): boolean =>
      (loc!.start.line < line || loc!.start.column < column) &&
      (loc!.end.line > line || column <= loc!.end.column);
    const near =
      onLine.length > MOST_CALLS_OF_A_LINE ? onLine.filter(holdsColumn).slice(-3) : onLine;
    return near.map((node) => this.#callOf(node));
  }

  /** Each text that an expression may have, also inside a list, or an object that any module writes out. */
  #textsIn(node: Node, depth = 0): FoundText[] {
    const { module } = this;
    const values = this.#meanings.valueOf(node);
    const found = (marked: string, isOnlyValue: boolean): FoundText => {
      const { text: value, constant } = this.#origins.read(marked);
      return { module, node, value, constant, isOnlyValue };
    };
    const inside = (file: string, holder: Node | undefined): FoundText[] => {
      const source = this.#sourceAt(file);
      if (!source || !holder || holder === node || depth >= MOST_LEVELS) return [];
      const parts = leavesOf(holder).filter((part) => part !== holder);
      return parts.flatMap((part) => source.#textsIn(part, depth + 1));
    };
    return values.flatMap((each): FoundText[] => {
      if (each.kind === "text") return [found(withoutScheme(each.text), values.length === 1)];
      if (each.kind === "object") return inside(each.context.module.file, each.node);
      if (each.kind === "module") {
        const whole = this.#sourceAt(each.file)?.module.exports.get("");
        return inside(each.file, whole && "type" in whole ? whole : undefined);
      }
      const items = each.kind === "list" ? this.#meanings.itemsOf(each).flat() : [];
      return items.flatMap((item) => (item.kind === "text" ? found(item.text, false) : []));
    });
  }

  #argumentNodesOf(call: SourceCall): Node[] {
    const { node, args, name } = call;
    // The segments of a path are no paths themselves.
    if (name === "path.join" || name === "path.resolve") return [node];
    if (!("callee" in node)) return [...args];
    if (/^(log|info|warn|error|debug)$/.test(lastName(node.callee) ?? "")) return [];
    if (API.paths.includes(lastName(node.callee) ?? "")) return [];
    return argumentsFromCwd(node as Call, this.#meanings)
      .flatMap(leavesOf)
      .filter((each) => !isFunction(each));
  }

  argumentsOf(call: SourceCall): Argument[] {
    const known = this.#arguments.get(call.node);
    if (known) return known;
    const texts = this.#argumentNodesOf(call).flatMap((node) => this.#textsIn(node));
    const all = texts.flatMap((found) => this.#asArgument(found, call) ?? []);
    this.#arguments.set(call.node, all);
    return all;
  }

  /** A constant of this file, as if it were given to `call` itself. */
  constantAsArgument(node: Node, call: SourceCall): Argument | undefined {
    const [found] = this.#textsIn(node);
    return found && this.#asArgument(found, call);
  }

  #asArgument(
    { module, node, isOnlyValue, value, constant }: FoundText,
    call: SourceCall,
  ): Argument | undefined {
    if (value === "" || value.startsWith(HOLE) || value.includes("\n")) return undefined;
    const base = {
      at: placeOf(node, module),
      node,
      isOnlyValue,
      call,
      isInOtherModule: module !== this.module,
      constant,
    };
    const wholeOf = (given: string): string => wholePartOf(given.replace(/[*{]/, HOLE));
    if (!isAbsolute(value)) return { ...base, kind: "relative", text: value, path: wholeOf(value) };
    if (value.includes("\0")) {
      const fromCwd = path.relative(CWD, value) || ".";
      return { ...base, kind: "from cwd", text: fromCwd, path: wholeOf(fromCwd) };
    }
    // A route such as "/" or "/api" is no base of a path.
    const above = dirname(wholeOf(value));
    const isRoute = literalText(node) !== undefined && above === dirname(above);
    return isRoute ? undefined : { ...base, kind: "fixed", text: value, path: wholeOf(value) };
  }

  /** Whether the function at a frame does nothing with a parameter but hand it to that call, or to `fs`. */
  passesParameterOn(frame: StackLine): boolean {
    const { module } = this;
    const isHandedOn = (use: Node, to: SourceCall): boolean => {
      const taker = module.parentOf(use)!;
      if (!("arguments" in taker) || taker.arguments[0] !== use) return false;
      if (taker === to.node) return true;
      const name = this.#meanings.calleeOf(taker) ?? "";
      // Making the file's directory first is the commonest other use.
      return name === "path.dirname" || (name.startsWith("fs.") && !name.includes("mkdtemp"));
    };
    return this.callsAt(frame).some((call) =>
      call.args.slice(0, 1).some((arg) => {
        const [binding] = arg.type === "Identifier" ? module.bindingsOf(arg.name, arg) : [];
        const owner = binding && module.parentOf(binding);
        if (!owner || !isFunction(owner) || call.name === "path.join") return false;
        return referencesTo(binding, module).every((use) => isHandedOn(use, call));
      }),
    );
  }

  /** Where it imports a package. */
  importsOf(library: string): (CodePlace & { specifier: string })[] {
    return this.module.specifiers.flatMap((node) => {
      const specifier = literalText(node) ?? "";
      return packageNamedBy(specifier) === library
        ? { ...placeOf(node, this.module), specifier }
        : [];
    });
  }
}

/** The user's sources, each read when it is first needed. */
export class Sources {
  readonly #own = ownModules();
  readonly #files = new Map<string, SourceFile | undefined>();
  readonly #onRead: () => void;

  /** `onRead` is called before each file is parsed. */
  constructor(onRead: () => void) {
    this.#onRead = onRead;
  }

  /** Nothing if it cannot be parsed. */
  at(file: string): SourceFile | undefined {
    if (!this.#files.has(file)) {
      this.#onRead();
      const module = this.#own.moduleAt(file);
      this.#files.set(file, module && new SourceFile(module, this.#own, (other) => this.at(other)));
    }
    return this.#files.get(file);
  }

  /** These files and the user's modules that they lead to, each with the packages that it imports. */
  reachedFrom(starts: readonly string[]): Map<string, string[]> {
    const files = new Map<string, string[]>(starts.map((file) => [file, []]));
    let modulesRead = 0;
    for (const [file, packages] of files) {
      modulesRead += 1;
      if (modulesRead > MOST_MODULES) break;
      for (const specifier of likelyImportsIn(readCode(file) ?? "")) {
        const own = this.#own.follow(specifier, file, true);
        if (own === undefined) packages.push(packageNamedBy(specifier) ?? specifier);
        else if (!files.has(own)) files.set(own, []);
      }
    }
    return files;
  }
}
